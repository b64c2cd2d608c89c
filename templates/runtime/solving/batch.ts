import { doubles } from '../core/memory.js';
import { INVALID_INPUT, SOLVED, type SolverState } from '../core/state.js';
import type { LocalSolver } from './local-solver.js';
import type { LaneFactory, Lanes } from './parts.js';

/** Solves many poses, each from its own seed. */
export class Batch {
  /** Of the last run. */
  simdRows = 0;
  private readonly lanes: Lanes | undefined;
  private readonly pose = doubles(6);
  private readonly q: Float64Array;

  constructor(
    private readonly state: SolverState,
    private readonly local: LocalSolver,
    simd?: LaneFactory,
  ) {
    this.lanes = simd?.(state, local);
    this.q = doubles(state.seed.length);
  }

  /** The arrays' lengths agree. Returns the worst status. */
  run(poses: Float64Array, qs: Float64Array, statuses: Uint8Array): number {
    const { state, lanes, pose, q } = this;
    // A row counts as invalid until it has been tried.
    for (let n = 0; n < statuses.length; n++) statuses[n] = INVALID_INPUT;
    if (lanes) this.simdRows = lanes.run(poses, qs, statuses);
    let worst = SOLVED;
    for (let n = 0; n < statuses.length; n++) {
      if (statuses[n] === INVALID_INPUT) {
        state.iterations = 0;
        readRow(poses, n, pose);
        readRow(qs, n, q);
        if (state.loadPose(pose) && state.loadJoints(q)) statuses[n] = this.local.solve();
        if (statuses[n] === SOLVED) writeRow(state.memory.q, qs, n);
      }
      worst = Math.max(worst, statuses[n]);
    }
    return worst;
  }
}

/** A plain array may hold a null or a string, which must not pass for a number. */
function readRow(table: ArrayLike<unknown>, row: number, to: Float64Array): void {
  for (let i = 0; i < to.length; i++) {
    const value = table[to.length * row + i];
    to[i] = typeof value === 'number' ? value : NaN;
  }
}

export function writeRow(from: Float64Array, table: Float64Array, row: number): void {
  for (let i = 0; i < from.length; i++) table[from.length * row + i] = from[i];
}
