// One kernel as the body of a WebAssembly function.
import type Binaryen from 'binaryen';
import { type Expr, isNode, type Node } from '../symbolic/graph.js';
import { type Field, type Kernel, programOf, type Slot } from '../symbolic/kernel.js';
import { CELL_BYTES, type CellLayout } from './wasm-layout.js';

type Code = Binaryen.ExpressionRef;

/** The operations that are instructions. They round as JavaScript does, so a lane gives the very same bits. */
const INSTRUCTIONS = ['add', 'sub', 'mul', 'div', 'neg', 'sqrt', 'abs', 'floor', 'min', 'max'] as const;

const instructionOf = ({ op }: Node) => INSTRUCTIONS.find((name) => name === op);

/** False if the value refers to a kernel that keeps `Math.sin` or its kin. */
export const fitsLanes = (value: unknown): boolean =>
  programOf(value).kernels.every(({ nodes, loads }) =>
    nodes.every((node) => loads.has(node) || instructionOf(node)),
  );

/** The parameters of every function: the leg's index, and a bit for each lane that the masked fields change in. */
export const [LEG_PARAMETER, LANES_PARAMETER] = [0, 1];

export interface Target {
  binaryen: typeof Binaryen;
  module: Binaryen.Module;
  layout: CellLayout;
  masked: readonly Field[];
}

export function kernelBody(kernel: Kernel, target: Target): { locals: number; body: Code[] } {
  const { binaryen, module, layout, masked } = target;
  const { i32, local, v128 } = module;
  const parameter = (index: number) => local.get(index, binaryen.i32);
  const times = (index: number, cells: number) => i32.mul(parameter(index), i32.const(cells * CELL_BYTES));
  const offsetOf = (slot: Slot) => (layout.startOf(slot) + slot.index) * CELL_BYTES;
  const baseOf = ({ owner }: Slot) => (owner === 'leg' ? parameter(LEG_PARAMETER) : i32.const(0));
  const load = (slot: Slot) => v128.load(offsetOf(slot), CELL_BYTES, baseOf(slot));
  const store = (slot: Slot, code: Code) => v128.store(offsetOf(slot), CELL_BYTES, baseOf(slot), code);

  const body = [local.set(LEG_PARAMETER, times(LEG_PARAMETER, layout.stride))];
  let locals = 0;
  const keep = (code: Code): (() => Code) => {
    const index = LANES_PARAMETER + ++locals;
    body.push(local.set(index, code));
    return () => local.get(index, binaryen.v128);
  };
  // Inputs are read at their first use. So are numbers: V8 builds a vector literal with four instructions.
  const values = new Map<Expr, () => Code>();
  const print = (value: Expr): Code => {
    const known =
      values.get(value) ??
      keep(
        isNode(value)
          ? load(kernel.loads.get(value) as Slot)
          : v128.load(layout.cellOf(value) * CELL_BYTES, CELL_BYTES, i32.const(0)),
      );
    values.set(value, known);
    return known();
  };

  const computed = kernel.nodes.filter((node) => !kernel.loads.has(node));
  const shared = repeated([
    ...computed.flatMap(({ operands }) => operands),
    ...kernel.stores.map(({ value }) => value),
  ]);
  const isMasked = (slot: Slot) =>
    masked.some(({ owner, name }) => owner === slot.owner && name === slot.name);
  // A store right after its value frees a register, but it must wait if the kernel has another use for the slot.
  const contested = repeated(kernel.slots.map(offsetOf));
  const early = kernel.stores.filter(
    ({ slot, value }) =>
      isNode(value) && !kernel.loads.has(value) && !isMasked(slot) && !contested.has(offsetOf(slot)),
  );
  for (const node of computed) {
    const code = operationCode(node, module, print);
    values.set(node, shared.has(node) ? keep(code) : () => code);
    for (const { slot, value } of early) if (value === node) body.push(store(slot, print(value)));
  }

  // Printing a value may add a load to the body, so all of these are printed before the first is stored.
  let mask: (() => Code) | undefined;
  const late = kernel.stores
    .filter((candidate) => !early.includes(candidate))
    .map(({ slot, value }) => {
      if (!isMasked(slot)) return store(slot, print(value));
      mask ??= keep(v128.load(0, CELL_BYTES, times(LANES_PARAMETER, 1)));
      return store(slot, v128.bitselect(print(value), load(slot), mask()));
    });
  return { locals, body: [...body, ...late] };
}

function repeated<Item>(items: readonly Item[]): Set<Item> {
  const seen = new Set<Item>();
  return new Set(items.filter((item) => seen.has(item) || !seen.add(item)));
}

function operationCode(node: Node, { f64x2 }: Binaryen.Module, print: (value: Expr) => Code): Code {
  const instruction = instructionOf(node);
  if (!instruction) throw new Error(`WebAssembly has no instruction for ${node.op}`);
  const [a, b] = node.operands;
  // These are one machine instruction in place of eight, and differ only for two zeros or a second operand of NaN.
  if ((instruction === 'min' || instruction === 'max') && !isNode(a) && Math.abs(a) > 0) {
    return f64x2[`p${instruction}`](print(b), print(a));
  }
  return f64x2[instruction](...(node.operands.map(print) as [Code, Code]));
}
