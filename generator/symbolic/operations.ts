// The simplifying constructors. Signs move outwards, so that `a * -b` and `-a * b` share one product.
import { type Expr, isNode, type Node, type Operation, OPERATIONS } from './graph.js';

function build(op: Operation, ...operands: Expr[]): Expr {
  const node = operands.find(isNode);
  return node ? node.graph.intern(op, operands) : OPERATIONS[op](...(operands as [number, number]));
}

const isNegative = (a: Expr): boolean => (isNode(a) ? a.op === 'neg' : a < 0);
const isConstant = (a: Expr, b: Expr): boolean => !isNode(a) && !isNode(b);
const age = (a: Expr): number => (isNode(a) ? a.id : -1);
const commuted = (op: Operation, a: Expr, b: Expr) => (age(a) <= age(b) ? build(op, a, b) : build(op, b, a));

export function neg(a: Expr): Expr {
  if (!isNode(a)) return 0 - a;
  return a.op === 'neg' ? a.operands[0] : build('neg', a);
}

export function add(a: Expr, b: Expr): Expr {
  if (isConstant(a, b)) return (a as number) + (b as number);
  if (a === 0) return b;
  if (b === 0) return a;
  if (isNegative(a) && isNegative(b)) return neg(add(neg(a), neg(b)));
  if (isNegative(b)) return difference(a, neg(b));
  if (isNegative(a)) return difference(b, neg(a));
  return commuted('add', a, b);
}

function difference(a: Expr, b: Expr): Expr {
  if (a === b) return 0;
  return age(a) <= age(b) ? build('sub', a, b) : neg(build('sub', b, a));
}

export const sub = (a: Expr, b: Expr): Expr => add(a, neg(b));

export function mul(a: Expr, b: Expr): Expr {
  if (isConstant(a, b)) return (a as number) * (b as number);
  if (a === 0 || b === 0) return 0;
  if (a === 1) return b;
  if (b === 1) return a;
  if (isNegative(a)) return neg(mul(neg(a), b));
  if (isNegative(b)) return neg(mul(a, neg(b)));
  return commuted('mul', a, b);
}

export function div(a: Expr, b: Expr): Expr {
  if (isConstant(a, b)) return (a as number) / (b as number);
  if (a === 0) return 0;
  if (!isNode(b)) return mul(a, 1 / b);
  if (isNegative(a)) return neg(div(neg(a), b));
  if (isNegative(b)) return neg(div(a, neg(b)));
  return build('div', a, b);
}

const unsigned = (a: Expr): Expr => (isNegative(a) ? neg(a) : a);

export const sqrt = (a: Expr): Expr => build('sqrt', a);
export const abs = (a: Expr): Expr => build('abs', unsigned(a));
export const floor = (a: Expr): Expr => build('floor', a);
export const min = (a: Expr, b: Expr): Expr => (a === b ? a : commuted('min', a, b));
export const max = (a: Expr, b: Expr): Expr => (a === b ? a : commuted('max', a, b));
export const sin = (a: Expr): Expr => (isNegative(a) ? neg(sin(neg(a))) : build('sin', a));
export const cos = (a: Expr): Expr => build('cos', unsigned(a));
export const atan2 = (y: Expr, x: Expr): Expr => build('atan2', y, x);
export const pow = (a: Expr, b: Expr): Expr => (b === 1 ? a : b === 2 ? mul(a, a) : build('pow', a, b));
export const exp = (a: Expr): Expr => build('exp', a);
export const log = (a: Expr): Expr => build('log', a);

export const square = (a: Expr): Expr => mul(a, a);
export const sum = (terms: readonly Expr[]): Expr => terms.reduce(add, 0);
export const product = (...factors: Expr[]): Expr => factors.reduce(mul, 1);
export const tan = (a: Expr): Expr => div(sin(a), cos(a));
export const atan = (a: Expr): Expr => atan2(a, 1);
const cathetus = (a: Expr): Expr => sqrt(mul(sub(1, a), add(1, a)));
export const asin = (a: Expr): Expr => atan2(a, cathetus(a));
export const acos = (a: Expr): Expr => atan2(cathetus(a), a);
export const clamp = (a: Expr, low: Expr, high: Expr): Expr => min(max(a, low), high);

/**
 * The mask 1 where `a >= b`, else 0. The scaled difference floors to 0 or -1 with no branch in the machine
 * code, which `Math.sign` has. Holds for differences of zero or between 1e-220 and 1e100 in size.
 */
export function ge(a: Expr, b: Expr): Expr {
  if (isConstant(a, b)) return a >= b ? 1 : 0;
  return add(1, floor(mul(sub(a, b), 1e-100)));
}

/** +1 for `a >= 0`, else -1. */
export const signOf = (a: Expr): Expr => sub(mul(2, ge(a, 0)), 1);

/** `ifOne` or `ifZero`, exactly, by a 0/1 mask. Both must be finite: mask before dividing. */
export const select = (mask: Expr, ifOne: Expr, ifZero: Expr): Expr =>
  add(mul(mask, ifOne), mul(sub(1, mask), ifZero));

const CONSTRUCTORS: Record<Operation, (a: Expr, b: Expr) => Expr> = {
  ...{ add, sub, mul, div, neg, sqrt, abs, floor, min, max },
  ...{ sin, cos, atan2, pow, exp, log },
};

/** The node's operation on other operands. */
export const rebuild = (node: Node, [a, b]: readonly Expr[]): Expr =>
  node.op === 'input' ? node : CONSTRUCTORS[node.op](a, b);
