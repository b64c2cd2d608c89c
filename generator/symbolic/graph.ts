/** What each operation computes. It is also the list of operations that every back end must print. */
export const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  neg: (a: number) => -a,
  sqrt: Math.sqrt,
  abs: Math.abs,
  floor: Math.floor,
  min: Math.min,
  max: Math.max,
  sin: Math.sin,
  cos: Math.cos,
  atan2: Math.atan2,
  pow: Math.pow,
  exp: Math.exp,
  log: Math.log,
} satisfies Record<string, (a: number, b: number) => number>;

export type Operation = keyof typeof OPERATIONS;

/**
 * Constants are plain numbers, and operations on numbers give numbers. So a formula written over `Expr`
 * is both the source of a kernel and, called with numbers, an ordinary numeric function.
 */
export type Expr = number | Node;

export class Node {
  /** What the value means, as an identifier. Printers use it in place of a serial number. */
  label?: string;

  constructor(
    readonly graph: Graph,
    readonly id: number,
    readonly op: Operation | 'input',
    readonly operands: readonly Expr[],
  ) {}
}

export const isNode = (value: Expr): value is Node => typeof value !== 'number';

/** A hash-consed store: equal expressions are one node, and operands are always older than their users. */
export class Graph {
  private readonly nodes = new Map<string, Node>();

  /** The variable of that name. */
  input(name: string): Node {
    const node = this.find(`input ${name}`, 'input', []);
    node.label = name;
    return node;
  }

  /** The node for an operation, without simplification. Formulas use the functions of operations.ts. */
  intern(op: Operation, operands: readonly Expr[]): Node {
    let key: string = op;
    for (const operand of operands) key += isNode(operand) ? `#${operand.id}` : ` ${operand}`;
    return this.find(key, op, operands);
  }

  private find(key: string, op: Node['op'], operands: readonly Expr[]): Node {
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = new Node(this, this.nodes.size, op, operands)));
    return node;
  }
}

/** Names a value for the printers, unless it is a constant or has a name. */
export function named(label: string, value: Expr): Expr {
  if (!isNode(value)) return value;
  // Users of a negation take its operand and fold the sign, so the operand is what gets printed.
  if (value.op === 'neg') named(`${label}Neg`, value.operands[0]);
  else value.label ??= label;
  return value;
}

/** Every node that the roots depend on, operands first. It does not look behind the `given` nodes. */
export function nodesOf(roots: Iterable<Expr>, given?: { has(node: Node): boolean }): Node[] {
  const seen = new Set<Node>();
  const pending = [...roots];
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (!isNode(value) || seen.has(value)) continue;
    seen.add(value);
    if (!given?.has(value)) pending.push(...value.operands);
  }
  return [...seen].sort((a, b) => a.id - b.id);
}

export const countOperations = (roots: Iterable<Expr>): number =>
  nodesOf(roots).filter((node) => node.op !== 'input').length;
