// The 2-norm condition number of a Jacobian, from its singular value decomposition.
import { doubles } from '../core/memory.js';
import type { ManipulatorJacobian } from './manipulator-jacobian.js';
import { singularValues } from './singular-values.js';

/** Leaves `follow` with about nine digits. */
const FOLLOWING_TOLERANCE = 1e-9;
/** `follow` starts afresh this often, or rounding would pile up in the vectors. */
const RESTART_PERIOD = 1024;

export class ConditionNumber {
  value = 0.5;
  /** The singular values, and the indices of the extreme ones. */
  readonly singularValues: Float64Array;
  least = 0;
  most = 0;
  /** A row for each singular value: the left vector times that value, then the right vector. */
  readonly vectors: Float64Array;
  private age = 0;

  constructor(readonly jacobian: ManipulatorJacobian) {
    const { rows, columns } = jacobian;
    this.singularValues = doubles(columns);
    this.vectors = doubles(columns * (rows + columns));
  }

  /** Needs the frames. The result depends on them alone. */
  measure(): void {
    const { rows, columns } = this.jacobian;
    this.restart();
    this.project();
    singularValues(this.vectors, columns, rows + columns, rows, this.singularValues);
    this.compareExtremes();
  }

  /** As `measure`, but quicker for a posture near the last, whose vectors it starts from. Infinity if there is none. */
  follow(): void {
    const { rows, columns } = this.jacobian;
    this.project();
    singularValues(this.vectors, columns, rows + columns, rows, this.singularValues, FOLLOWING_TOLERANCE);
    this.compareExtremes();
    if (!(this.value > 0 && this.value < Infinity)) this.value = Infinity;
    this.age = this.value === Infinity ? 0 : (this.age + 1) % RESTART_PERIOD;
  }

  /** Forgets the last posture. */
  restart(): void {
    this.age = 0;
  }

  /** The joint that takes most part in the Jacobian's weakest direction. */
  weakestJoint(): number {
    const { rows, columns, drivers } = this.jacobian;
    const start = this.least * (rows + columns);
    let found = 0;
    for (let row = 1; row < rows; row++)
      if (Math.abs(this.vectors[start + row]) > Math.abs(this.vectors[start + found])) found = row;
    return rows > 0 ? drivers[found] : 0;
  }

  /** Multiplies this posture's Jacobian by each right vector: the last posture's, or else a unit vector. */
  private project(): void {
    const { vectors, jacobian } = this;
    const { matrix, rows, columns } = jacobian;
    jacobian.update();
    for (let i = 0, left = 0; i < columns; i++, left += rows + columns) {
      const right = left + rows;
      if (this.age === 0) {
        for (let row = 0; row < rows; row++) vectors[left + row] = matrix[row * columns + i];
        for (let j = 0; j < columns; j++) vectors[right + j] = i === j ? 1 : 0;
        continue;
      }
      // Written out for up to six columns, since an inner loop would cost twice the arithmetic.
      const a = vectors[right];
      const b = columns > 1 ? vectors[right + 1] : 0;
      const c = columns > 2 ? vectors[right + 2] : 0;
      const d = columns > 3 ? vectors[right + 3] : 0;
      const e = columns > 4 ? vectors[right + 4] : 0;
      const f = columns > 5 ? vectors[right + 5] : 0;
      for (let row = 0, at = 0; row < rows; row++, at += columns) {
        const sum = a * matrix[at] + b * matrix[at + 1] + c * matrix[at + 2];
        vectors[left + row] = sum + d * matrix[at + 3] + e * matrix[at + 4] + f * matrix[at + 5];
      }
    }
  }

  private compareExtremes(): void {
    const { singularValues: values, jacobian } = this;
    let least = Infinity;
    let most = 0;
    for (let i = 0; i < values.length; i++) {
      least = Math.min(least, values[i]);
      most = Math.max(most, values[i]);
      if (values[i] === least) this.least = i;
      if (values[i] === most) this.most = i;
    }
    this.value = (most + Number.MIN_VALUE) / (jacobian.rows >= jacobian.columns ? least : 0);
  }
}
