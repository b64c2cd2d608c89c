import type { SolverState } from '../core/state.js';

/** The published free feed is singular for a horizontal tool; below this slope its residual proves nothing. */
const LEAST_SLOPE = 1e-4;

/** Needs `target`. */
export const isToolTooLevel = ({ settings, memory }: SolverState): boolean =>
  settings.system.piercing && Math.abs(memory.target[11]) < LEAST_SLOPE;
