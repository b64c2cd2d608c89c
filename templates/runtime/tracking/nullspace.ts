// The free motions as coordinates: any rate of the joints splits into amounts of them and a part that the task needs.
import type { Freedom } from '../freedom.js';
import { multiply, orthonormalise } from '../linear.js';
import type { Machine } from '../machine.js';
import { doubles } from '../memory.js';
import type { TrackerSettings } from './settings.js';

/** Keeps the basis finite where a free motion moves no actuator. */
const PASSIVE_WEIGHT = 1e-6;

export class Nullspace {
  /** For each of the freedom's values: 1 for a turn, and 1 / size for a slide. */
  readonly weights: Float64Array;
  private readonly metric: Float64Array;
  /** Takes a rate to its amounts. */
  private readonly dual: Float64Array;
  private readonly amounts: Float64Array;

  constructor(
    machine: Machine,
    private readonly freedom: Freedom,
    space: TrackerSettings['space'],
  ) {
    const { model, size } = machine.blueprint;
    this.weights = Float64Array.of(...machine.weights, 1 / size, 1);
    this.metric = machine.weights.map((weight, i) =>
      space === 'joints' || model.joints[i].actuated ? weight : PASSIVE_WEIGHT * weight,
    );
    this.dual = doubles(freedom.basis.length);
    this.amounts = doubles(freedom.size);
  }

  /** Makes the freedom's basis orthogonal in the chosen space, and as long in one space as in the other. */
  update(): void {
    const { metric, weights, dual } = this;
    const { basis, size, width, joints } = this.freedom;
    this.freedom.update();
    for (let k = 0; k < size; k++) for (let i = 0; i < joints; i++) basis[k * width + i] *= metric[i];
    orthonormalise(basis, width, joints, 0, size, size, size);
    let squared = 0;
    for (let i = 0; i < joints; i++) {
      const rate = (basis[i] * weights[i]) / metric[i];
      squared += rate * rate;
    }
    const length = Math.sqrt(squared);
    for (let at = 0; at < basis.length; at += width) {
      for (let i = 0; i < joints; i++) {
        dual[at + i] = basis[at + i] * metric[i] * length;
        basis[at + i] /= metric[i] * length;
      }
      for (let i = joints; i < width; i++) basis[at + i] /= length;
    }
  }

  amountsOf(rates: Float64Array, out: Float64Array): void {
    multiply(this.dual, rates, out, this.freedom.size, this.freedom.width, 1);
  }

  /** `out` = `rates` plus the free motions times `amounts`. */
  add(rates: Float64Array, amounts: Float64Array, out: Float64Array): void {
    const { basis, size, width } = this.freedom;
    for (let i = 0; i < width; i++) {
      let sum = rates[i];
      for (let k = 0; k < size; k++) sum += amounts[k] * basis[k * width + i];
      out[i] = sum;
    }
  }

  /** Leaves the least rates that do the same for the task. */
  remove(rates: Float64Array): void {
    const { amounts } = this;
    this.amountsOf(rates, amounts);
    for (let k = 0; k < amounts.length; k++) amounts[k] = -amounts[k];
    this.add(rates, amounts, rates);
  }
}
