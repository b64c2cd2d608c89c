// One kernel as the body of a WebAssembly function, in the text format. A value holds a double for each of two lanes.
import { type Expr, isNode, type Node } from '../symbolic/graph.js';
import { type Kernel, programOf, type Slot } from '../symbolic/kernel.js';

/** The operations that are instructions. They round as JavaScript does, so a lane gives the very same bits. */
const INSTRUCTIONS = ['add', 'sub', 'mul', 'div', 'neg', 'sqrt', 'abs', 'floor', 'min', 'max'];

/** False if the value refers to a kernel that keeps `Math.sin` or its kin. */
export const fitsLanes = (value: unknown): boolean =>
  programOf(value).kernels.every(({ nodes, loads }) =>
    nodes.every((node) => loads.has(node) || INSTRUCTIONS.includes(node.op)),
  );

/** Instructions that reach memory. `store` takes those that give the value, and may use them more than once. */
export interface Access {
  load(slot: Slot): string;
  number(value: number): string;
  store(slot: Slot, value: string): string;
}

export function kernelBody(kernel: Kernel, access: Access): { locals: number; lines: string[] } {
  const lines: string[] = [];
  const values = new Map<Expr, string>();
  let locals = 0;
  const keep = (value: Expr, code: string): string => {
    lines.push(`${code} local.set $v${++locals}`);
    values.set(value, `local.get $v${locals}`);
    return `local.get $v${locals}`;
  };
  // Inputs are read at their first use. So are numbers: V8 builds a vector literal with four instructions.
  const print = (value: Expr): string =>
    values.get(value) ??
    keep(value, isNode(value) ? access.load(kernel.loads.get(value) as Slot) : access.number(value));

  const computed = kernel.nodes.filter((node) => !kernel.loads.has(node));
  const stored = new Set(kernel.stores.map(({ value }) => value));
  const shared = repeated(computed.flatMap(({ operands }) => operands));
  // A store right after its value frees a register, but it must wait if the kernel has another use for the slot.
  const contested = repeated(kernel.slots.map(keyOf));
  const early = new Map<Expr, Slot[]>();
  const late = kernel.stores.filter(({ slot, value }) => {
    if (!isNode(value) || kernel.loads.has(value) || contested.has(keyOf(slot))) return true;
    return !early.set(value, [...(early.get(value) ?? []), slot]);
  });
  for (const node of computed) {
    const code = operationCode(node, print);
    if (shared.has(node) || stored.has(node)) keep(node, code);
    else values.set(node, code);
    for (const slot of early.get(node) ?? []) lines.push(access.store(slot, print(node)));
  }
  // Printing a value may add a load, so all of these are printed before the first is stored.
  const last = late.map(({ slot, value }) => access.store(slot, print(value)));
  return { locals, lines: [...lines, ...last] };
}

/** A leg's own field may also be reached by that leg's index. */
const keyOf = ({ owner, name, index }: Slot): string =>
  `${owner === 'robot' ? owner : 'leg'}.${name}[${index}]`;

function repeated<Item>(items: readonly Item[]): Set<Item> {
  const seen = new Set<Item>();
  return new Set(items.filter((item) => seen.has(item) || !seen.add(item)));
}

function operationCode({ op, operands }: Node, print: (value: Expr) => string): string {
  if (!INSTRUCTIONS.includes(op)) throw new Error(`WebAssembly has no instruction for ${op}`);
  const [a, b] = operands;
  // These are one machine instruction in place of eight, and differ only for two zeros or a second operand of NaN.
  if ((op === 'min' || op === 'max') && !isNode(a) && Math.abs(a) > 0)
    return `${print(b)} ${print(a)} f64x2.p${op}`;
  return `${operands.map(print).join(' ')} f64x2.${op}`;
}
