// The nearest amounts of the free motions that keep bounds on what they move. The bounds are stiff springs, so that
// the answer stays unique and continuous where they contradict each other or the free motions have no hold on one.
import type { NullspaceBasis } from '../redundancy/nullspace-basis.js';
import { eliminate } from '../core/linear.js';
import { doubles } from '../core/memory.js';

const MOST_ROUNDS = 40;

export class SoftBounds {
  /** Inputs: for each of the freedom's values, the least and the most that the free motions may add. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  stiffness = 0.5;
  /** For each value: -1 or 1 while a bound pulls on it. */
  private readonly pulled: Int8Array;
  private readonly added: Float64Array;
  private readonly wanted: Float64Array;
  private readonly system: Float64Array;

  constructor(
    private readonly nullspace: NullspaceBasis,
    private readonly weights: Float64Array,
    /** The indices of the values that have bounds. */
    private readonly bounded: Int32Array,
  ) {
    const { size, width } = nullspace;
    this.low = doubles(width);
    this.high = doubles(width);
    this.pulled = new Int8Array(width);
    this.added = doubles(width);
    this.wanted = doubles(size);
    this.system = doubles(size * (size + 1));
  }

  /** Changes `amounts` in place, by an active-set method. False if they kept all bounds already. */
  apply(amounts: Float64Array): boolean {
    const { basis, size, width } = this.nullspace;
    const { low, high, pulled, added } = this;
    let isPulled = false;
    for (let n = 0; n < this.bounded.length; n++) {
      const i = this.bounded[n];
      let sum = 0;
      for (let k = 0; k < size; k++) sum += amounts[k] * basis[k * width + i];
      added[i] = sum;
      pulled[i] = sum > high[i] ? 1 : sum < low[i] ? -1 : 0;
      isPulled ||= pulled[i] !== 0;
    }
    if (!isPulled) return false;
    for (let k = 0; k < size; k++) this.wanted[k] = amounts[k];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.findStep(amounts);
      if (this.takeStep(amounts) && !this.release()) break;
    }
    return true;
  }

  /** Leaves the step to the springs' rest in the last column of `system`. */
  private findStep(amounts: Float64Array): void {
    const { basis, size, width } = this.nullspace;
    const { system, pulled, weights } = this;
    for (let k = 0; k < size; k++) {
      for (let j = 0; j < size; j++) system[k * (size + 1) + j] = j === k ? 1 : 0;
      system[k * (size + 1) + size] = this.wanted[k] - amounts[k];
    }
    for (let n = 0; n < this.bounded.length; n++) {
      const i = this.bounded[n];
      if (pulled[i] === 0) continue;
      const gap = (pulled[i] > 0 ? this.high[i] : this.low[i]) - this.added[i];
      for (let k = 0; k < size; k++) {
        const pull = this.stiffness * weights[i] * weights[i] * basis[k * width + i];
        for (let j = 0; j < size; j++) system[k * (size + 1) + j] += pull * basis[j * width + i];
        system[k * (size + 1) + size] += pull * gap;
      }
    }
    eliminate(system, size, size + 1);
  }

  /** Goes as far as the first further bound. True if there was none. */
  private takeStep(amounts: Float64Array): boolean {
    const { basis, size, width } = this.nullspace;
    const { system, pulled, added } = this;
    let share = 1;
    let met = -1;
    let side = 0;
    for (let n = 0; n < this.bounded.length; n++) {
      const i = this.bounded[n];
      if (pulled[i] !== 0) continue;
      let move = 0;
      for (let k = 0; k < size; k++) move += system[k * (size + 1) + size] * basis[k * width + i];
      const room = move > 0 ? this.high[i] - added[i] : added[i] - this.low[i];
      if (!(move !== 0 && room < share * Math.abs(move))) continue;
      share = Math.max(0, room / Math.abs(move));
      met = i;
      side = move > 0 ? 1 : -1;
    }
    for (let k = 0; k < size; k++) {
      const step = share * system[k * (size + 1) + size];
      amounts[k] += step;
      for (let i = 0; i < width; i++) added[i] += step * basis[k * width + i];
    }
    if (met >= 0) pulled[met] = side;
    return met < 0;
  }

  /** Lets go of the bounds that are kept without a pull. True if there were any. */
  private release(): boolean {
    const { pulled, added } = this;
    let released = false;
    for (let i = 0; i < pulled.length; i++) {
      if (pulled[i] === 0 || (pulled[i] > 0 ? added[i] >= this.high[i] : added[i] <= this.low[i])) continue;
      pulled[i] = 0;
      released = true;
    }
    return released;
  }
}
