// From mathjs into the graph. mathjs differentiates small formulas; whole chains are composed in the graph.
import * as mathjs from 'mathjs/number';
import type { Expr } from './graph.js';
import * as operations from './operations.js';

// `derivative` folds constants with the arithmetic functions, but does not list them as its dependencies.
export const math = mathjs.create({
  ...mathjs.derivativeDependencies,
  ...mathjs.addDependencies,
  ...mathjs.subtractDependencies,
  ...mathjs.multiplyDependencies,
  ...mathjs.divideDependencies,
  ...mathjs.powDependencies,
  ...mathjs.unaryMinusDependencies,
});

export type Scope = Readonly<Record<string, Expr>>;

const { add, sub, mul, div, neg, pow, sqrt, abs, floor, min, max, sin, cos, atan2, exp, log } = operations;

const FUNCTIONS = new Map<string, (a: Expr, b: Expr) => Expr>(
  Object.entries({
    ...{ add, subtract: sub, multiply: mul, divide: div, unaryMinus: neg, pow },
    ...{ sqrt, abs, floor, min, max, sin, cos, atan2, exp, log },
  }),
);

/** Arithmetic and the graph's own functions, with each symbol taken from the scope. */
export function fromMathjs(node: mathjs.MathNode, scope: Scope): Expr {
  const call = (name: string, operands: mathjs.MathNode[]) => {
    const operation = FUNCTIONS.get(name);
    if (!operation) throw new Error(`The graph has no operation ${name}`);
    const [a, b] = operands.map((operand) => fromMathjs(operand, scope));
    return operation(a, b);
  };
  if (mathjs.isConstantNode(node)) return Number(node.value);
  if (mathjs.isParenthesisNode(node)) return fromMathjs(node.content, scope);
  if (mathjs.isOperatorNode(node)) return call(node.fn, node.args);
  if (mathjs.isFunctionNode(node)) return call(node.fn.name, node.args);
  if (mathjs.isSymbolNode(node) && Object.hasOwn(scope, node.name)) return scope[node.name];
  throw new Error(`The graph has no value for ${node.toString()}`);
}

/** A small formula, parsed once and differentiated once by each variable, to be used on any values. */
export class Piece {
  private readonly node: mathjs.MathNode;
  private readonly partials = new Map<string, mathjs.MathNode>();

  constructor(formula: string) {
    this.node = math.parse(formula);
  }

  value(scope: Scope): Expr {
    return fromMathjs(this.node, scope);
  }

  partial(variable: string, scope: Scope): Expr {
    if (this.node.filter((node) => mathjs.isSymbolNode(node) && node.name === variable).length === 0)
      return 0;
    const partial = this.partials.get(variable) ?? math.derivative(this.node, variable);
    this.partials.set(variable, partial);
    return fromMathjs(partial, scope);
  }
}
