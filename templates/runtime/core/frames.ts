// Small jobs on the end frames that the kernels leave in memory.
import type { SolverState } from './state.js';

export { poseNear, poseOfFrame } from './pose.js';

/** Whether all legs agree on E to about a degree, so that `q` is in an assembly mode at all. */
export function isAssembled({ definition, memory }: SolverState): boolean {
  definition.frames(memory);
  for (let leg = 1; leg < memory.legs.length; leg++) {
    for (let i = 0; i < 12; i++) {
      const gap = Math.abs(memory.legs[leg].frame[i] - memory.lead.frame[i]);
      if (!(gap <= 0.02 * (i < 3 ? definition.size : 1))) return false;
    }
  }
  return true;
}

/** The published free feed is singular for a horizontal tool; below this slope its residual proves nothing. */
const LEAST_SLOPE = 1e-4;

/** Needs `target`. */
export const isToolTooLevel = ({ settings, memory }: SolverState): boolean =>
  settings.system.piercing && Math.abs(memory.target[11]) < LEAST_SLOPE;
