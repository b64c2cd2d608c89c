// The Newton loop. What differs between its uses is a rule: when to stop, how to damp, and how much of a step to take.
import type { StepKernels } from '../core/definition.js';
import type { RobotMemory } from '../core/memory.js';

/** The damping of `step`, and where a descent starts. It bounds a step's norm by 1 / (2 sqrt(factor)). */
export const DAMPING_FACTOR = 0.1;

export interface StepRule {
  /** Given the residual at `q`: whether to solve for a step. It may set the damping. */
  goesOn(): boolean;
  /** Given the step in `dq`: moves `q`, and says whether to measure again. */
  advance(): boolean;
}

export function iterate(system: StepKernels, memory: RobotMemory, rule: StepRule): void {
  do {
    system.measure(memory);
    if (!rule.goesOn()) return;
    system.solve(memory);
  } while (rule.advance());
}
