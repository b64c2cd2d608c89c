// The amounts of the free motions that are nearest to the wanted ones, within bounds on the values that they move: a
// quadratic programme, solved by an active-set method. The bounds are stiff springs, so that the answer stays unique
// and continuous where they contradict each other, or where the free motions hardly move a value.
import { eliminate } from '../core/linear.js';
import { doubles } from '../core/memory.js';
import type { NullspaceBasis } from './nullspace-basis.js';

/** A round adds one bound or drops some. Random problems need up to about four for each free motion. */
const MOST_ROUNDS = 40;
const MOST_ROUNDS_EACH = 5;

export class BoundedStep {
  /** Inputs, for each value: the least and the most that the free motions may add, and the stiffness of both bounds. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly stiffness: Float64Array;
  /** For each value: -1 while its lower bound is active, and 1 while its upper one is. */
  private readonly active: Int8Array;
  private readonly added: Float64Array;
  private readonly wanted: Float64Array;
  private readonly system: Float64Array;

  /** `bounded` lists the values that have bounds. `responses` is the inverse Hessian of the distance, times the basis. */
  constructor(
    private readonly nullspace: Pick<NullspaceBasis, 'basis' | 'size' | 'width'>,
    private readonly bounded: Int32Array,
    private readonly responses = nullspace.basis,
  ) {
    const { size, width } = nullspace;
    this.low = doubles(width);
    this.high = doubles(width);
    this.stiffness = doubles(width);
    this.active = new Int8Array(width);
    this.added = doubles(width);
    this.wanted = doubles(size);
    this.system = doubles(size * (size + 1));
  }

  /** Changes `amounts` in place. False if they kept all bounds already. */
  apply(amounts: Float64Array): boolean {
    const { basis, size, width } = this.nullspace;
    const { low, high, active, added } = this;
    let isAnyActive = false;
    for (let n = 0; n < this.bounded.length; n++) {
      const i = this.bounded[n];
      let sum = 0;
      for (let k = 0; k < size; k++) sum += amounts[k] * basis[k * width + i];
      added[i] = sum;
      active[i] = sum > high[i] ? 1 : sum < low[i] ? -1 : 0;
      isAnyActive ||= active[i] !== 0;
    }
    if (!isAnyActive) return false;
    for (let k = 0; k < size; k++) this.wanted[k] = amounts[k];
    for (let round = 0; round < MOST_ROUNDS + MOST_ROUNDS_EACH * size; round++) {
      this.findStep(amounts);
      if (this.takeStep(amounts) && !this.release()) break;
    }
    return true;
  }

  /** After `apply`: the Lagrange multiplier of each value's bounds, positive at the lower one. */
  multipliers(out: Float64Array): void {
    const { low, high, active, added, stiffness } = this;
    for (let i = 0; i < out.length; i++)
      out[i] = active[i] === 0 ? 0 : stiffness[i] * ((active[i] > 0 ? high[i] : low[i]) - added[i]);
  }

  /** Leaves the step to the active springs' equilibrium in the last column of `system`. */
  private findStep(amounts: Float64Array): void {
    const { basis, size, width } = this.nullspace;
    const { system, active, responses } = this;
    for (let k = 0; k < size; k++) {
      for (let j = 0; j < size; j++) system[k * (size + 1) + j] = j === k ? 1 : 0;
      system[k * (size + 1) + size] = this.wanted[k] - amounts[k];
    }
    for (let n = 0; n < this.bounded.length; n++) {
      const i = this.bounded[n];
      if (active[i] === 0) continue;
      const gap = (active[i] > 0 ? this.high[i] : this.low[i]) - this.added[i];
      for (let k = 0; k < size; k++) {
        const response = this.stiffness[i] * responses[k * width + i];
        for (let j = 0; j < size; j++) system[k * (size + 1) + j] += response * basis[j * width + i];
        system[k * (size + 1) + size] += response * gap;
      }
    }
    eliminate(system, size, size + 1);
  }

  /** Goes as far as the first further bound. True if there was none. */
  private takeStep(amounts: Float64Array): boolean {
    const { basis, size, width } = this.nullspace;
    const { system, active, added } = this;
    let share = 1;
    let met = -1;
    let side = 0;
    for (let n = 0; n < this.bounded.length; n++) {
      const i = this.bounded[n];
      if (active[i] !== 0) continue;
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
    if (met >= 0) active[met] = side;
    return met < 0;
  }

  /** Drops the bounds that are kept without any force. True if there were any. */
  private release(): boolean {
    const { active, added } = this;
    let released = false;
    for (let i = 0; i < active.length; i++) {
      if (active[i] === 0 || (active[i] > 0 ? added[i] >= this.high[i] : added[i] <= this.low[i])) continue;
      active[i] = 0;
      released = true;
    }
    return released;
  }
}
