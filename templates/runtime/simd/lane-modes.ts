// working-modes.ts for two rows. It only picks the rows that the scalar drivers must look at.
import type { SolverState } from '../core/state.js';
import { LONG_MOVE, SINGULAR_SEED } from '../singularities/working-modes.js';
import type { Pair } from './pair.js';
import { BOTH } from './program.js';

/** Needs the seeds' `trig`. */
export function rememberModes({ kernels, cells, starts, stride, modes }: Pair): void {
  for (let leg = 0; leg < kernels.legs.length; leg++) {
    const { mode } = kernels.legs[leg];
    if (!mode) continue;
    mode(leg, BOTH);
    for (let i = 0; i < 12; i++) modes[12 * leg + i] = cells[starts.mode + leg * stride + i];
  }
}

/** Needs `trig`. The lanes in which a leg has flipped, or may have flipped twice. */
export function suspectLanes(pair: Pair, { definition, memory, weights }: SolverState): number {
  const { kernels, cells, starts, stride, modes, joints, seed } = pair;
  let suspect = 0;
  for (let leg = 0; leg < kernels.legs.length; leg++) {
    const { mode } = kernels.legs[leg];
    if (!mode) continue;
    const { hasBranches, size } = definition.legs[leg];
    const { first } = memory.legs[leg];
    mode(leg, BOTH);
    for (let lane = 0; lane < 2; lane++) {
      let agreement = 0;
      for (let i = lane; i < 12; i += 2) {
        const value = cells[starts.mode + leg * stride + i];
        const product = value * (modes[12 * leg + i] + SINGULAR_SEED * value);
        if (!hasBranches) agreement += product;
        else if (product < 0) suspect |= 1 << lane;
      }
      if (agreement < 0) suspect |= 1 << lane;
      for (let i = first; !hasBranches && i < first + size; i++) {
        if (Math.abs(cells[joints[i] + lane] - seed[2 * i + lane]) * weights[i] > LONG_MOVE)
          suspect |= 1 << lane;
      }
    }
  }
  return suspect;
}
