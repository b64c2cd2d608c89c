// The slope of the condition number, with no further decomposition: a singular value changes by `u^T dM v`, with its
// own vectors u and v, and the Jacobian's change dM is a difference.
import { copy, doubles } from '../core/memory.js';
import type { ConditionNumber } from './condition-number.js';
import type { ManipulatorJacobian } from './manipulator-jacobian.js';

export interface SlopeMethod {
  readonly step: number;
  readonly isCentral: boolean;
  /** Singular values within a few parts in this many of an extreme one share its slope, which rounds the kinks. */
  readonly sharpness: number;
}

/** For a line search, whose slope must fit its values. */
export const EXACT_SLOPE: SlopeMethod = { step: 1e-6, isCentral: true, sharpness: 2 ** 20 };
/** For a controller, which has little time and would chatter at a kink. */
export const SMOOTH_SLOPE: SlopeMethod = { step: 1e-7, isCentral: false, sharpness: 64 };

const LEAST_SHARE = 1e-5;

export class ConditionSlope {
  /** How much each singular value counts. */
  private readonly weights = doubles(6);
  private readonly shares = doubles(6);
  private readonly centre: Float64Array;

  /** The differences are taken on `nearby`, whose frames go stale. It may be the condition number's own Jacobian. */
  constructor(
    readonly condition: ConditionNumber,
    private readonly nearby: ManipulatorJacobian,
    private readonly method: SlopeMethod,
  ) {
    this.centre = doubles(nearby.memory.q.length);
  }

  /** Needs the condition number. `out` gets the rates of its logarithm along joint motions, one in each row of `width`. */
  along(motions: Float64Array, width: number, out: Float64Array): void {
    const { nearby, centre } = this;
    const { memory, definition } = nearby;
    const { step, isCentral } = this.method;
    const own = this.condition.jacobian.memory;
    this.weigh();
    copy(own.q, centre);
    copy(own.pose, memory.pose);
    for (let k = 0; k < out.length; k++) {
      out[k] = 0;
      for (let sign = 1; sign >= (isCentral ? -1 : 1); sign -= 2) {
        for (let i = 0; i < centre.length; i++)
          memory.q[i] = centre[i] + sign * step * motions[k * width + i];
        definition.frames(memory);
        nearby.update();
        this.addChange(sign, out, k);
      }
      out[k] /= isCentral ? 2 * step : step;
    }
    copy(centre, memory.q);
  }

  private addChange(sign: number, out: Float64Array, index: number): void {
    const { weights } = this;
    const { vectors } = this.condition;
    const { matrix, rows, columns } = this.nearby;
    for (let i = 0, left = 0; i < columns; i++, left += rows + columns) {
      if (weights[i] === 0) continue;
      let sum = 0;
      for (let row = 0, at = 0; row < rows; row++) {
        let change = -vectors[left + row];
        for (let right = left + rows; right < left + rows + columns; right++)
          change += matrix[at++] * vectors[right];
        sum += vectors[left + row] * change;
      }
      out[index] += sign * weights[i] * sum;
    }
  }

  private weigh(): void {
    const { weights, shares } = this;
    const { singularValues: values, least, most, value } = this.condition;
    const { sharpness } = this.method;
    for (let i = 0; i < values.length; i++) weights[i] = 0;
    for (let sign = -1; sign <= 1 && value < Infinity; sign += 2) {
      const extreme = values[sign < 0 ? least : most];
      let total = 0;
      for (let i = 0; i < values.length; i++) {
        let share = sign < 0 ? extreme / values[i] : values[i] / extreme;
        for (let power = 1; power < sharpness && share > LEAST_SHARE; power *= 2) share *= share;
        shares[i] = Math.max(0, share - LEAST_SHARE);
        total += shares[i];
      }
      for (let i = 0; i < values.length; i++)
        weights[i] += (sign * shares[i]) / (total * values[i] * values[i]);
    }
  }
}
