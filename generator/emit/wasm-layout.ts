// Where values lie in a WebAssembly memory. A cell holds one double for each of the two lanes, side by side.
import { isNode } from '../symbolic/graph.js';
import type { Field, Kernel, Slot } from '../symbolic/kernel.js';

export const CELL_BYTES = 16;

/** For each set of lanes, as bits, a cell that is all ones in those lanes. */
const MASKS = [0, 1, 2, 3];

const keyOf = ({ owner, name }: Field): string => `${owner === 'robot' ? owner : 'leg'}.${name}`;

/** The masks, the kernels' numbers, the robot's fields, and then the fields of each leg. Counted in cells. */
export class CellLayout {
  /** From a leg's fields to those of the next. */
  readonly stride: number;
  readonly end: number;
  private readonly numbers = new Map<number, number>();
  private readonly starts = new Map<string, number>();
  private readonly lengths = new Map<string, number>();

  /** The `reserved` slots get a place even if no kernel uses them. */
  constructor(kernels: readonly Kernel[], legCount: number, reserved: readonly Slot[]) {
    let next = MASKS.length;
    for (const { nodes, stores } of kernels) {
      for (const value of [
        ...nodes.flatMap(({ operands }) => operands),
        ...stores.map(({ value }) => value),
      ]) {
        if (!isNode(value) && !this.numbers.has(value)) this.numbers.set(value, next++);
      }
    }
    for (const slot of [...reserved, ...kernels.flatMap(({ slots }) => slots)]) {
      this.lengths.set(keyOf(slot), Math.max(this.lengthOf(slot), slot.index + 1));
    }
    const place = (owner: string) => {
      for (const [key, length] of this.lengths) {
        if (!key.startsWith(`${owner}.`)) continue;
        this.starts.set(key, next);
        next += length;
      }
      return next;
    };
    const firstLeg = place('robot');
    this.stride = place('leg') - firstLeg;
    this.end = firstLeg + legCount * this.stride;
  }

  /** For a leg's field, that of the first leg. A field without a length may start anywhere. */
  startOf(field: Field): number {
    return this.starts.get(keyOf(field)) ?? this.end;
  }

  lengthOf(field: Field): number {
    return this.lengths.get(keyOf(field)) ?? 0;
  }

  cellOf(value: number): number {
    return this.numbers.get(value) as number;
  }

  /** What the memory starts with. */
  get data(): Uint8Array {
    const view = new DataView(new ArrayBuffer((MASKS.length + this.numbers.size) * CELL_BYTES));
    for (const lane of [0, 1]) {
      const at = (cell: number) => cell * CELL_BYTES + 8 * lane;
      for (const mask of MASKS) view.setBigInt64(at(mask), (mask >> lane) & 1 ? -1n : 0n);
      for (const [value, cell] of this.numbers) view.setFloat64(at(cell), value, true);
    }
    return new Uint8Array(view.buffer);
  }
}
