// The best step along the free motions for a quadratic model, within the linearised bounds (Hildreth's method).
import type { NullspaceBasis } from './nullspace-basis.js';
import { multiply } from '../core/linear.js';
import { doubles } from '../core/memory.js';

export class BoundedStep {
  /** Inputs: the model's gradient and inverse Hessian, and how far inside a bound to aim, as a share of its range. */
  readonly gradient: Float64Array;
  readonly inverseHessian: Float64Array;
  stretch = 0.5;
  margin = 0.5;
  /** Outputs: the step, and the force of each value's bounds, positive at the lower one. */
  readonly step: Float64Array;
  readonly forces: Float64Array;
  private readonly responses: Float64Array;

  constructor(private readonly nullspace: NullspaceBasis) {
    const { size, width } = nullspace;
    this.gradient = doubles(size);
    this.inverseHessian = doubles(size * size);
    this.step = doubles(size);
    this.forces = doubles(width);
    this.responses = doubles(size * width);
  }

  solve(): void {
    const { basis, size, width, values, min, max } = this.nullspace;
    const { step, forces, responses, stretch } = this;
    multiply(this.inverseHessian, this.gradient, step, size, size, 1);
    multiply(this.inverseHessian, basis, responses, size, size, width);
    for (let k = 0; k < size; k++) step[k] *= -stretch;
    for (let i = 0; i < width; i++) forces[i] = 0;
    for (let sweep = 0, changed = true; changed && sweep < 50; sweep++) {
      changed = false;
      for (let i = 0; i < width; i++) {
        let move = 0;
        let give = 0;
        let reach = 0;
        for (let k = 0; k < size; k++) {
          const rate = basis[k * width + i];
          move += rate * step[k];
          give += rate * responses[k * width + i] * stretch;
          reach += rate * rate;
        }
        if (reach < 1e-16) continue;
        // A value that is inside already need not move further in.
        const margin = this.margin * Math.min(max[i] - min[i], 1);
        const down =
          values[i] < min[i] ? min[i] + margin - values[i] : Math.min(0, min[i] + margin - values[i]);
        const up =
          values[i] > max[i] ? max[i] - margin - values[i] : Math.max(0, max[i] - margin - values[i]);
        const unforced = move - forces[i] * give;
        const change = (Math.min(Math.max(unforced, down), up) - unforced) / give - forces[i];
        if (!(Math.abs(change * give) > 1e-13)) continue;
        changed = true;
        forces[i] += change;
        for (let k = 0; k < size; k++) step[k] += change * responses[k * width + i] * stretch;
      }
    }
  }
}
