// The fixed-gain scheme of Schappler, Tappe and Ortmaier (2019): dq = KT (task step) + KN (projected descent).
import { doubles } from '../core/memory.js';
import { TURN } from '../core/pose.js';
import type { SolverState } from '../core/state.js';
import { DAMPING_FACTOR, iterate, type StepRule } from '../newton/newton.js';
import type { NullspaceBasis } from './nullspace-basis.js';
import type { Objective } from './objective.js';

export class PublishedScheme implements StepRule {
  private readonly gradient: Float64Array;
  private steps = 0;

  constructor(
    private readonly state: SolverState,
    private readonly nullspace: NullspaceBasis,
    private readonly objective: Objective,
  ) {
    this.gradient = doubles(nullspace.size);
  }

  /** Runs until the task is met and the steps have died down, or the budget is spent. */
  run(): void {
    const { memory, settings } = this.state;
    this.steps = 0;
    memory.damping[0] = DAMPING_FACTOR;
    iterate(settings.system, memory, this);
  }

  goesOn(): boolean {
    return this.steps++ < this.state.settings.maxIterations;
  }

  advance(): boolean {
    const { state, nullspace, objective, gradient } = this;
    const { memory, weights } = state;
    const { gains, tolerance } = state.settings;
    const { q, dq, min, max } = memory;
    if (!objective.isEmpty) {
      nullspace.update();
      objective.evaluate();
      objective.gradient(gradient);
    }
    let excess = 1;
    for (let i = 0; i < q.length; i++) {
      dq[i] *= gains.task;
      for (let k = 0; k < gradient.length; k++) {
        dq[i] -= gains.nullspace * gradient[k] * nullspace.basis[k * nullspace.width + i];
      }
      const range = max[i] > min[i] && max[i] - min[i] < Infinity ? max[i] - min[i] : TURN / weights[i];
      excess = Math.max(excess, Math.abs(dq[i]) / (gains.maxStep * range));
    }
    state.measureStep();
    const hasSettled = state.stepLength < 1e-7 && memory.errorSquared[0] <= tolerance * tolerance;
    if (hasSettled || !(excess < Infinity)) return false;
    for (let i = 0; i < q.length; i++) q[i] += dq[i] / excess;
    state.iterations++;
    return true;
  }
}
