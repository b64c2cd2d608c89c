// From the graph to mathjs trees, which print as text and as LaTeX.
import type { MathNode } from 'mathjs';
import { mathjs } from '../support/mathjs.js';
import { type Expr, isNode, type Node } from './graph.js';

/** A name that stands for a node, or for its negative. */
export interface Alias {
  name: string;
  negated: boolean;
}

interface Signed {
  size: MathNode;
  negative: boolean;
}

/** The scale that `ge` puts on its difference. */
const MASK_SCALE = 1e-100;

interface Mask {
  /** It is tested for being at least 0, or if `flipped` at most 0. */
  tested: Expr;
  flipped: boolean;
  /** Whether the node is `1 - 2 * mask`, the negative of a sign from `signOf`. */
  isSign?: boolean;
}

/** If the node is a mask from `ge`, what it tests. */
export function maskOf({ op, operands: [one, step] }: Node): Mask | undefined {
  if (one !== 1 || !isNode(step)) return undefined;
  if (op === 'sub' && step.op === 'mul' && step.operands[0] === 2) {
    const mask = maskOf(step.operands[1] as Node);
    return mask && !mask.isSign ? { ...mask, isSign: true } : undefined;
  }
  if (op !== 'add' || step.op !== 'floor') return undefined;
  const signed = step.operands[0] as Node;
  const flipped = signed.op === 'neg';
  const scaled = flipped ? (signed.operands[0] as Node) : signed;
  return scaled.op === 'mul' && scaled.operands[0] === MASK_SCALE
    ? { tested: scaled.operands[1], flipped }
    : undefined;
}

const constant = (value: number): MathNode => new (mathjs().ConstantNode)(value);
const times = (a: MathNode, b: MathNode): MathNode => new (mathjs().OperatorNode)('*', 'multiply', [a, b]);
const over = (a: MathNode, b: MathNode): MathNode => new (mathjs().OperatorNode)('/', 'divide', [a, b]);
const power = (a: MathNode, b: MathNode): MathNode => new (mathjs().OperatorNode)('^', 'pow', [a, b]);

/** Puts the sign on a product's first factor, where it needs no brackets. */
function negative(node: MathNode): MathNode {
  if (!mathjs().isOperatorNode(node) || (node.op !== '*' && node.op !== '/'))
    return new (mathjs().OperatorNode)('-', 'unaryMinus', [node]);
  return (node.op === '*' ? times : over)(negative(node.args[0]), node.args[1]);
}

const withSign = (term: Signed): MathNode => (term.negative ? negative(term.size) : term.size);

function sumOf(terms: Signed[]): MathNode {
  const first = terms.find((term) => !term.negative) ?? terms[0];
  return terms
    .filter((term) => term !== first)
    .reduce(
      (total, { size, negative }) =>
        negative
          ? new (mathjs().OperatorNode)('-', 'subtract', [total, size])
          : new (mathjs().OperatorNode)('+', 'add', [total, size]),
      withSign(first),
    );
}

/**
 * The value as a person would write it, down to the nodes that have an alias, as every input must.
 * Sums and products are regrouped, so the result can differ from the graph's by rounding.
 */
export function toMathjs(root: Expr, aliasOf: (node: Node) => Alias | undefined): MathNode {
  const whole = (value: Expr): MathNode => sumOf(terms(value, false));
  const isOpen = (value: Expr): value is Node => isNode(value) && !aliasOf(value) && !maskOf(value);
  const isSum = (value: Expr) => isOpen(value) && (value.op === 'add' || value.op === 'sub');

  function terms(value: Expr, negative: boolean): Signed[] {
    if (isOpen(value) && value.op === 'neg') return terms(value.operands[0], !negative);
    if (isOpen(value) && isSum(value)) {
      const [a, b] = value.operands;
      return [...terms(a, negative), ...terms(b, negative !== (value.op === 'sub'))];
    }
    return [product(value, negative)];
  }

  function product(value: Expr, negative: boolean): Signed {
    let coefficient = negative ? -1 : 1;
    let difference: { node: Node; place: number } | undefined;
    const [above, below]: MathNode[][] = [[], []];
    const collect = (factor: Expr, side: MathNode[]): void => {
      if (!isNode(factor)) return void (coefficient *= side === above ? factor : 1 / factor);
      const alias = aliasOf(factor);
      const [a, b] = factor.operands;
      if (alias) {
        if (alias.negated) coefficient = -coefficient;
        side.push(new (mathjs().SymbolNode)(alias.name));
      } else if (factor.op === 'neg') {
        coefficient = -coefficient;
        collect(a, side);
      } else if (factor.op === 'mul' && a === b) side.push(power(unsigned(a), constant(2)));
      else if (factor.op === 'mul') [a, b].forEach((operand) => collect(operand, side));
      else if (factor.op === 'div' && side === above)
        [above, below].forEach((to, i) => collect([a, b][i], to));
      else {
        if (maskOf(factor)?.isSign) coefficient = -coefficient;
        else if (factor.op === 'sub' && side === above) difference = { node: factor, place: above.length };
        side.push(single(factor));
      }
    };
    collect(value, above);
    if (coefficient < 0 && difference) {
      above[difference.place] = sumOf(terms(difference.node, true));
      coefficient = -coefficient;
    }
    if (Math.abs(coefficient) !== 1 || above.length === 0) above.unshift(constant(Math.abs(coefficient)));
    const numerator = above.reduce(times);
    return {
      size: below.length ? over(numerator, below.reduce(times)) : numerator,
      negative: coefficient < 0,
    };
  }

  const unsigned = (value: Expr): MathNode => (isSum(value) ? whole(value) : product(value, false).size);

  function single(node: Node): MathNode {
    const mask = maskOf(node);
    if (mask) {
      // mathjs rounds before it floors, so a mask must be written as a comparison.
      const tested = sumOf(terms(mask.tested, mask.flipped));
      const test = new (mathjs().OperatorNode)('>=', 'largerEq', [tested, constant(0)]);
      return new (mathjs().ConditionalNode)(
        test,
        constant(1),
        mask.isSign ? negative(constant(1)) : constant(0),
      );
    }
    if (node.op === 'input') throw new Error(`The input ${node.label} has no name`);
    if (node.op === 'div' || isSum(node)) return whole(node);
    const operands = node.operands.map(node.op === 'abs' ? unsigned : whole);
    return node.op === 'pow'
      ? power(operands[0], operands[1])
      : new (mathjs().FunctionNode)(node.op, operands);
  }

  return whole(root);
}

/** With `digits`, numbers are rounded. Without, they read back exactly. */
export const numberText = (value: number, digits?: number): string =>
  String((digits ? Number(value.toPrecision(digits)) : value) + 0);

export const numberTex = (value: number, digits?: number): string =>
  numberText(value, digits)
    .replace(/e\+?(.+)/, '\\times 10^{$1}')
    .replace('Infinity', '\\infty');

export const printText = (node: MathNode, digits?: number): string =>
  node.toString({
    parenthesis: 'auto',
    handler: (part: MathNode) =>
      mathjs().isConstantNode(part) ? numberText(Number(part.value), digits) : undefined,
  });

export function printTex(node: MathNode, texOf: (name: string) => string, digits?: number): string {
  const handler = (part: MathNode) => {
    if (mathjs().isConstantNode(part)) return numberTex(Number(part.value), digits);
    return mathjs().isSymbolNode(part) ? ` ${texOf(part.name)}` : undefined;
  };
  return node
    .toTex({ parenthesis: 'auto', handler })
    .replaceAll('\\cdot ', '\\,')
    .replaceAll('\\cdot', '\\,')
    .trim();
}
