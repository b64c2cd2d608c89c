import { type Expr, isNode, named, type Node, nodesOf } from './graph.js';
import { rebuild } from './operations.js';

/** Rebuilds the roots bottom up. `replace` gives a node's replacement, or undefined to keep its operation. */
export function substitute(
  roots: readonly Expr[],
  replace: (node: Node, operands: Expr[]) => Expr | undefined,
): Expr[] {
  const images = new Map<Node, Expr>();
  const imageOf = (value: Expr): Expr => (isNode(value) ? (images.get(value) as Expr) : value);
  for (const node of nodesOf(roots)) {
    const operands = node.operands.map(imageOf);
    const image = replace(node, operands) ?? rebuild(node, operands);
    images.set(node, node.label ? named(node.label, image) : image);
  }
  return roots.map(imageOf);
}

/** The roots' values, given the inputs' values by name. */
export function evaluate(roots: readonly Expr[], inputs: Readonly<Record<string, number>>): number[] {
  return substitute(roots, ({ op, label = '' }) => {
    if (op !== 'input') return undefined;
    if (!Object.hasOwn(inputs, label)) throw new Error(`No value for the input ${label}`);
    return inputs[label];
  }) as number[];
}
