// The convergence loop around the damped step.
import type { System } from '../core/definition.js';
import { chooseTurns, clampToLimits } from '../core/limits.js';
import type { SolverState } from '../core/state.js';
import { copy, doubles } from '../core/memory.js';

/** The damping of `step`, and where the loop starts. It bounds a step's norm by 1 / (2 sqrt(factor)). */
export const DAMPING_FACTOR = 0.1;
/** The loop lowers the factor after a step that helped, and raises it after one that did not. */
export const DAMPING_FALL = 4;
export const DAMPING_RISE = 8;
export const LEAST_DAMPING_FACTOR = 1e-4;
/** The share that the squared error must fall to, to count as progress. */
export const PROGRESS = 0.9;

export interface Plan {
  /** The squared error to reach. */
  readonly goal: number;
  readonly budget: number;
  /** How many steps may pass without progress. */
  readonly patience: number;
  readonly longestStep: number;
  /** Whether each step ends within the limits. */
  readonly bounded: boolean;
}

export const localPlan = ({ settings }: SolverState): Plan => ({
  goal: settings.tolerance ** 2,
  budget: settings.maxIterations,
  patience: 12,
  longestStep: 1,
  bounded: false,
});

export class Iteration {
  private readonly closest: Float64Array;

  constructor(
    private readonly state: SolverState,
    readonly system: System,
  ) {
    this.closest = doubles(state.seed.length);
  }

  /** Steps from `q`, and leaves there the closest joints met, measured. True if they meet the goal. */
  run(plan: Plan): boolean {
    const { state, system, closest } = this;
    const { memory } = state;
    const { q, dq, errorSquared, damping } = memory;
    let least = Infinity;
    let previous = Infinity;
    let milestone = Infinity;
    let idle = 0;
    damping[0] = DAMPING_FACTOR;
    copy(q, closest);
    for (let count = 0; ; count++) {
      system.measure(memory);
      const error = errorSquared[0];
      if (error <= plan.goal) return true;
      if (error < least) {
        least = error;
        copy(q, closest);
      }
      if (error < PROGRESS * milestone) {
        milestone = error;
        idle = 0;
      }
      if (!(error < Infinity) || count >= plan.budget || idle++ >= plan.patience) break;
      if (count > 0)
        damping[0] =
          error < previous
            ? Math.max(damping[0] / DAMPING_FALL, LEAST_DAMPING_FACTOR)
            : damping[0] * DAMPING_RISE;
      previous = error;
      system.solve(memory);
      state.iterations++;
      state.measureStep();
      const scale = Math.min(1, plan.longestStep / state.stepLength);
      for (let i = 0; i < q.length; i++) q[i] += scale * dq[i];
      if (plan.bounded) {
        chooseTurns(state);
        clampToLimits(state);
      }
    }
    copy(closest, q);
    system.measure(memory);
    return false;
  }
}
