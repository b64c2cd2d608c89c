// The fixed-gain scheme of Schappler, Tappe and Ortmaier (2019): dq = KT (task step) + KN (projected descent).
import type { Freedom } from './freedom.js';
import { DAMPING_FACTOR } from './iteration.js';
import { type Machine, TURN } from './machine.js';
import { doubles } from './memory.js';
import type { Objective } from './objective.js';

export class PublishedScheme {
  private readonly gradient: Float64Array;

  constructor(
    private readonly machine: Machine,
    private readonly freedom: Freedom,
    private readonly objective: Objective,
  ) {
    this.gradient = doubles(freedom.size);
  }

  /** Runs until the task is met and the steps have died down, or the budget is spent. */
  run(): void {
    const { machine, freedom, objective, gradient } = this;
    const { memory, weights } = machine;
    const { system, gains, maxIterations, tolerance } = machine.settings;
    const { q, dq, min, max } = memory;
    memory.damping[0] = DAMPING_FACTOR;
    for (let count = 0; count < maxIterations; count++) {
      system.measure(memory);
      system.solve(memory);
      if (!objective.isEmpty) {
        freedom.update();
        objective.evaluate();
        objective.gradient(gradient);
      }
      let excess = 1;
      for (let i = 0; i < q.length; i++) {
        dq[i] *= gains.task;
        for (let k = 0; k < gradient.length; k++) {
          dq[i] -= gains.nullspace * gradient[k] * freedom.basis[k * freedom.width + i];
        }
        const range = max[i] > min[i] && max[i] - min[i] < Infinity ? max[i] - min[i] : TURN / weights[i];
        excess = Math.max(excess, Math.abs(dq[i]) / (gains.maxStep * range));
      }
      machine.measureStep();
      const hasSettled = machine.stepLength < 1e-7 && memory.errorSquared[0] <= tolerance * tolerance;
      if (hasSettled || !(excess < Infinity)) return;
      for (let i = 0; i < q.length; i++) q[i] += dq[i] / excess;
      machine.iterations++;
    }
  }
}
