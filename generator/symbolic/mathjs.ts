// From mathjs into the graph. mathjs differentiates small formulas; whole chains are composed in the graph.
import type { MathNode } from 'mathjs';
import { mathjs } from '../support/mathjs.js';
import type { Expr } from './graph.js';
import * as operations from './operations.js';

export type Scope = Readonly<Record<string, Expr>>;

const { add, sub, mul, div, neg, pow, sqrt, abs, floor, min, max, sin, cos, atan2, exp, log } = operations;

const FUNCTIONS = new Map<string, (a: Expr, b: Expr) => Expr>(
  Object.entries({
    ...{ add, subtract: sub, multiply: mul, divide: div, unaryMinus: neg, pow },
    ...{ sqrt, abs, floor, min, max, sin, cos, atan2, exp, log },
  }),
);

/** Arithmetic and the graph's own functions, with each symbol taken from the scope. */
export function fromMathjs(node: MathNode, scope: Scope): Expr {
  const math = mathjs();
  const call = (name: string, operands: MathNode[]) => {
    const operation = FUNCTIONS.get(name);
    if (!operation) throw new Error(`The graph has no operation ${name}`);
    const [a, b] = operands.map((operand) => fromMathjs(operand, scope));
    return operation(a, b);
  };
  if (math.isConstantNode(node)) return Number(node.value);
  if (math.isParenthesisNode(node)) return fromMathjs(node.content, scope);
  if (math.isOperatorNode(node)) return call(node.fn, node.args);
  if (math.isFunctionNode(node)) return call(node.fn.name, node.args);
  if (math.isSymbolNode(node) && Object.hasOwn(scope, node.name)) return scope[node.name];
  throw new Error(`The graph has no value for ${node.toString()}`);
}

/** A small formula to be used on any values. It is parsed, and differentiated by a variable, once and on demand. */
export class Piece {
  private parsed: MathNode | undefined;
  private readonly partials = new Map<string, MathNode>();

  constructor(private readonly formula: string) {}

  private get node(): MathNode {
    return (this.parsed ??= mathjs().parse(this.formula));
  }

  value(scope: Scope): Expr {
    return fromMathjs(this.node, scope);
  }

  partial(variable: string, scope: Scope): Expr {
    const math = mathjs();
    if (this.node.filter((node) => math.isSymbolNode(node) && node.name === variable).length === 0) return 0;
    // The graph simplifies, in a fraction of the time.
    const partial = this.partials.get(variable) ?? math.derivative(this.node, variable, { simplify: false });
    this.partials.set(variable, partial);
    return fromMathjs(partial, scope);
  }
}
