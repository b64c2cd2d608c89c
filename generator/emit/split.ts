// V8 stops optimising a function whose bytecode passes 60 kB, and it then runs about 15 times slower.
import { type Expr, isNode, type Node } from '../symbolic/graph.js';
import { type Field, Kernel, type Slot, type Store } from '../symbolic/kernel.js';

/** In operations, with each load and store counted as one. */
export const LONGEST_FUNCTION = 2400;

export const SPILL: Field = { owner: 'robot', name: 'spill' };

export const lengthOf = (kernel: Kernel): number =>
  kernel.operations + kernel.loads.size + kernel.stores.length;

const keyOf = ({ owner, name, index }: Slot) => `${owner === 'robot' ? owner : 'leg'}.${name}[${index}]`;

/**
 * Parts that, run in order, do what the kernel does. A part's `loads` hold the values of earlier parts, which
 * pass through the spill field.
 */
export function splitKernel(kernel: Kernel, longest = LONGEST_FUNCTION): Kernel[] {
  if (lengthOf(kernel) <= longest) return [kernel];
  for (let count = Math.ceil(lengthOf(kernel) / longest); count <= kernel.operations; count++) {
    const parts = cut(kernel, count);
    if (parts.every((part) => lengthOf(part) <= longest)) return parts;
  }
  throw new Error(`${kernel.name} cannot be split into functions of ${longest} operations`);
}

function cut(kernel: Kernel, count: number): Kernel[] {
  const computed = kernel.nodes.filter((node) => !kernel.loads.has(node));
  const partOf = new Map<Expr, number>(
    computed.map((node, i) => [node, Math.floor((i * count) / computed.length)]),
  );
  const stores = Array.from({ length: count }, (): Store[] => []);
  const loads = stores.map(() => new Map(kernel.loads));
  const spilled = new Map<Node, Slot>();
  const need = (value: Expr, part: number) => {
    const source = partOf.get(value) ?? part;
    if (!isNode(value) || source === part) return;
    if (!spilled.has(value)) {
      spilled.set(value, { ...SPILL, index: spilled.size });
      stores[source].push({ slot: spilled.get(value) as Slot, value });
    }
    loads[part].set(value, spilled.get(value) as Slot);
  };
  for (const node of computed) node.operands.forEach((operand) => need(operand, partOf.get(node) as number));
  const read = new Set([...kernel.loads.values()].map(keyOf));
  kernel.stores.forEach((store, i) => {
    // A slot that the kernel also reads keeps its old value until the last part.
    const part = read.has(keyOf(store.slot)) ? count - 1 : (partOf.get(store.value) ?? i % count);
    need(store.value, part);
    stores[part].push(store);
  });
  return stores.map((own, i) => {
    const summary = `Part ${i + 1} of ${kernel.name}.`;
    return new Kernel(`${kernel.name}_${i + 1}`, summary, kernel.module, loads[i], own);
  });
}
