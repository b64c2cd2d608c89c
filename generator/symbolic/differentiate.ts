import { type Expr, isNode, type Node, nodesOf } from './graph.js';
import { add, cos, div, ge, log, mul, neg, pow, select, signOf, sin, square, sub } from './operations.js';

/** The roots' rates of change, given the rates of some inputs (forward mode). Masks have rate zero. */
export function differentiate(roots: readonly Expr[], rates: ReadonlyMap<Expr, Expr>): Expr[] {
  const known = new Map(rates);
  const rateOf = (value: Expr): Expr => (isNode(value) ? (known.get(value) ?? 0) : 0);
  for (const node of nodesOf(roots)) {
    const [da = 0, db = 0] = node.operands.map(rateOf);
    if (!known.has(node) && (da !== 0 || db !== 0)) known.set(node, chainRule(node, da, db));
  }
  return roots.map(rateOf);
}

/** The matrix of the roots' partial derivatives, one row for each root. */
export function jacobian(roots: readonly Expr[], variables: readonly Expr[]): Expr[][] {
  const columns = variables.map((variable) => differentiate(roots, new Map([[variable, 1]])));
  return roots.map((_, row) => columns.map((column) => column[row]));
}

function chainRule(node: Node, da: Expr, db: Expr): Expr {
  const [a, b] = node.operands;
  switch (node.op) {
    case 'input':
    case 'floor':
      return 0;
    case 'add':
      return add(da, db);
    case 'sub':
      return sub(da, db);
    case 'mul':
      return add(mul(da, b), mul(a, db));
    case 'div':
      return div(sub(da, mul(node, db)), b);
    case 'neg':
      return neg(da);
    case 'sqrt':
      return div(da, mul(2, node));
    case 'abs':
      return mul(signOf(a), da);
    case 'min':
      return select(ge(b, a), da, db);
    case 'max':
      return select(ge(a, b), da, db);
    case 'sin':
      return mul(cos(a), da);
    case 'cos':
      return neg(mul(sin(a), da));
    case 'atan2':
      return div(sub(mul(b, da), mul(a, db)), add(square(a), square(b)));
    case 'pow':
      return add(mul(mul(b, pow(a, sub(b, 1))), da), db === 0 ? 0 : mul(mul(node, log(a)), db));
    case 'exp':
      return mul(node, da);
    case 'log':
      return div(da, a);
  }
}
