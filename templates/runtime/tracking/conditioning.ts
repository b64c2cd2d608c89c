// The manipulator Jacobian's condition number and its slope, for postures that follow each other closely: each
// decomposition starts from the last one's singular vectors, and the slope needs no further one.
import type { NullspaceBasis } from '../redundancy/nullspace-basis.js';
import { orthonormalise, setIdentity } from '../core/linear.js';
import { SolverState } from '../core/state.js';
import { copy, doubles } from '../core/memory.js';
import { Rates } from '../jacobian/rates.js';
import { manipulatorJacobian } from './manipulator-jacobian.js';
import type { MovingRobot, TrackingKernels } from './memory.js';

/** Beyond this condition number a posture counts as singular. */
export const SINGULAR = 1e6;
const DIFFERENCE_STEP = 1e-7;
const ACCURACY = 1e-9;
const MOST_SWEEPS = 20;
/** Singular values within a few parts in this many of an extreme one share its slope, which rounds the kinks. */
const SHARPNESS = 64;
const LEAST_SHARE = 1e-5;

export class Conditioning {
  /** The results of `measure`. The side changes across a singularity, and is 0 if the Jacobian is not square. */
  condition = 0.5;
  side = 0;
  private readonly drivers: number;
  /** How much each singular value counts in the slope, and the matrix at a neighbouring posture. */
  private readonly weights = doubles(6);
  private readonly shares = doubles(6);
  private readonly neighbour: Float64Array;
  /** A second robot for those postures, so that the first one's frames stay as they are. */
  private readonly probe: SolverState;
  private readonly probeRates: Rates;
  private least = 0;
  private most = 0;
  private age = 0;

  constructor(
    private readonly state: SolverState,
    private readonly rates: Rates,
    private readonly kernels: TrackingKernels,
    private readonly moving: MovingRobot,
  ) {
    this.drivers = moving.matrix.length / moving.values.length || 0;
    this.neighbour = doubles(moving.matrix.length);
    this.probe = new SolverState(state.definition, state.settings);
    this.probeRates = new Rates(this.probe);
    this.reset();
  }

  reset(): void {
    setIdentity(this.moving.right, this.moving.values.length);
    this.age = 0;
  }

  /** Needs the frames. With several legs it leaves their inverses. */
  measure(): void {
    const { moving, kernels } = this;
    const { values, determinant } = moving;
    const count = values.length;
    manipulatorJacobian(this.state, this.rates, moving.matrix);
    // Rounding would pile up in the vectors.
    this.age = (this.age + 1) % 256;
    if (this.age === 0) orthonormalise(moving.right, count, count, 0, count, count, count);
    kernels.project(moving);
    for (let sweep = 0; sweep === 0 || (moving.doubt[0] > ACCURACY && sweep < MOST_SWEEPS); sweep++)
      kernels.sweep(moving);
    this.least = this.most = 0;
    for (let i = 1; i < count; i++) {
      if (values[i] < values[this.least]) this.least = i;
      if (values[i] > values[this.most]) this.most = i;
    }
    this.side = determinant[0] > 0 ? 1 : determinant[0] < 0 ? -1 : 0;
    this.condition = values[this.most] / values[this.least];
    if (this.condition < Infinity && this.drivers >= count) return;
    this.condition = Infinity;
    this.reset();
  }

  /** After `measure`: the joint that takes most part in the Jacobian's weakest direction. */
  weakest(): number {
    const { drivers, state } = this;
    const { left } = this.moving;
    const start = this.least * drivers;
    let found = 0;
    for (let j = 1; j < drivers; j++)
      if (Math.abs(left[start + j]) > Math.abs(left[start + found])) found = j;
    return state.memory.legs.length === 1 || drivers === 0 ? found : state.actuated[found];
  }

  /**
   * After `measure`: the rates of the condition number's logarithm along the basis. A singular value changes by
   * `u^T dM v`, with its own vectors u and v.
   */
  slope({ basis, size, width }: NullspaceBasis, out: Float64Array): void {
    const { memory, definition } = this.state;
    const { probe, neighbour, weights, drivers } = this;
    const { matrix, left, right, values } = this.moving;
    const { q, pose } = probe.memory;
    const count = values.length;
    this.weigh();
    copy(memory.pose, pose);
    for (let k = 0; k < size; k++) {
      for (let i = 0; i < q.length; i++) q[i] = memory.q[i] + DIFFERENCE_STEP * basis[k * width + i];
      definition.frames(probe.memory);
      manipulatorJacobian(probe, this.probeRates, neighbour);
      let sum = 0;
      for (let i = 0; i < count; i++) {
        for (let row = 0; row < drivers && weights[i] !== 0; row++) {
          let change = 0;
          for (let j = 0, at = row * count; j < count; j++, at++)
            change += (neighbour[at] - matrix[at]) * right[i * count + j];
          sum += weights[i] * left[i * drivers + row] * change;
        }
      }
      out[k] = sum / DIFFERENCE_STEP;
    }
  }

  private weigh(): void {
    const { weights, shares } = this;
    const { values } = this.moving;
    for (let i = 0; i < values.length; i++) weights[i] = 0;
    for (let sign = -1; sign <= 1 && this.condition < Infinity; sign += 2) {
      const extreme = values[sign < 0 ? this.least : this.most];
      let total = 0;
      for (let i = 0; i < values.length; i++) {
        let share = sign < 0 ? extreme / values[i] : values[i] / extreme;
        for (let power = 1; power < SHARPNESS && share > LEAST_SHARE; power *= 2) share *= share;
        shares[i] = Math.max(0, share - LEAST_SHARE);
        total += shares[i];
      }
      for (let i = 0; i < values.length; i++)
        weights[i] += (sign * shares[i]) / (total * values[i] * values[i]);
    }
  }
}
