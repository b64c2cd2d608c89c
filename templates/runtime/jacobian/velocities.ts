// The manipulator Jacobian both ways, and how near a singularity is. Every method needs the frames.
import { singularValues } from '../core/linear.js';
import type { SolverState } from '../core/state.js';
import { doubles } from '../core/memory.js';
import type { Rates } from './rates.js';
import type { Numbers } from '../core/types.js';

export class Velocities {
  private readonly matrix: Float64Array;
  private readonly work: Float64Array;
  private readonly forward: Float64Array;
  private readonly given: Float64Array;
  private readonly lengths = doubles(6);

  constructor(
    private readonly state: SolverState,
    private readonly rates: Rates,
  ) {
    const joints = state.seed.length;
    this.matrix = doubles(6 * joints);
    this.work = doubles(6 * (joints + 6));
    this.forward = doubles(6 * state.actuated.length);
    this.given = doubles(joints + 6);
  }

  jacobian(out: Numbers): void {
    this.findForward();
    for (let i = 0; i < out.length; i++) out[i] = this.forward[i];
  }

  inverseJacobian(out: Numbers): void {
    this.rates.update();
    this.rates.jointRates(this.matrix, true);
    for (let i = 0; i < out.length; i++) out[i] = this.matrix[i];
  }

  jointRates(poseRates: ArrayLike<number>, out: Numbers): void {
    const { coordinates } = this.state.definition.model;
    this.rates.update();
    this.rates.jointRates(this.matrix, false);
    for (let i = 0; i < coordinates.length; i++) this.given[i] = poseRates[coordinates[i]];
    this.map(this.matrix, coordinates.length, out);
  }

  poseRates(actuatedRates: ArrayLike<number>, out: Numbers): void {
    this.findForward();
    for (let i = 0; i < actuatedRates.length; i++) this.given[i] = actuatedRates[i];
    this.map(this.forward, actuatedRates.length, out);
  }

  /** The reciprocal condition numbers of the worst leg, and of the drives. */
  singularity(out: Numbers): void {
    const { memory, definition } = this.state;
    const { work, lengths } = this;
    let worst = 1;
    for (let i = 0; i < memory.legs.length; i++) {
      const { size, rank } = definition.legs[i];
      for (let j = 0; j < 6 * size; j++) work[j] = memory.legs[i].jacobian[j];
      singularValues(work, 6, size, size, lengths);
      lengths.sort();
      worst = Math.min(worst, lengths[6 - rank] / lengths[5]);
    }
    this.rates.measureCondition();
    out[0] = worst;
    out[1] = 1 / (memory.legs.length === 1 ? 1 : this.rates.condition);
  }

  private map(matrix: Float64Array, columns: number, out: Numbers): void {
    for (let i = 0; i < out.length; i++) {
      let sum = 0;
      for (let j = 0; j < columns; j++) sum += matrix[i * columns + j] * this.given[j];
      out[i] = sum;
    }
  }

  /** The pose rates by the actuated joints' rates; by least squares if there are more actuators than freedoms. */
  private findForward(): void {
    const { work, lengths, matrix, forward, rates } = this;
    const { actuated, memory, definition } = this.state;
    const drivers = actuated.length;
    if (memory.legs.length === 1) {
      const solved = rates.solveSerial();
      for (let i = 0; i < forward.length; i++) {
        forward[i] = solved[((i / drivers) | 0) * (6 + memory.q.length) + 6 + actuated[i % drivers]];
      }
      return;
    }
    const freedoms = definition.model.coordinates.length;
    const width = drivers + 6;
    rates.update();
    rates.jointRates(matrix, true);
    for (let i = 0; i < freedoms; i++) {
      for (let j = 0; j < width; j++) {
        work[i * width + j] =
          j < drivers ? matrix[j * freedoms + i] : rates.poseRates[(j - drivers) * freedoms + i];
      }
    }
    singularValues(work, freedoms, width, drivers, lengths);
    for (let i = 0; i < forward.length; i++) {
      forward[i] = 0;
      for (let k = 0; k < freedoms; k++) {
        const rate = work[k * width + drivers + ((i / drivers) | 0)] * work[k * width + (i % drivers)];
        forward[i] += rate / (lengths[k] * lengths[k]);
      }
    }
  }
}
