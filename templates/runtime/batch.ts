import type { LocalSolver } from './local-solver.js';
import { INVALID_INPUT, type Machine, SOLVED } from './machine.js';
import { doubles } from './memory.js';

/** Solves the rows that suit it, exactly as `solve` would, and leaves the others and their statuses alone. */
export interface Lanes {
  /** Returns how many rows it brought to their targets without the scalar kernels. */
  run(poses: Float64Array, qs: Float64Array, statuses: Uint8Array): number;
}

/** Gives nothing where the host or the settings rule the lanes out. */
export type LaneFactory = (machine: Machine, local: LocalSolver) => Lanes | undefined;

/** Solves many poses, each from its own seed. */
export class Batch {
  /** Of the last run. Undefined without the SIMD part. */
  simdRows: number | undefined;
  private readonly lanes: Lanes | undefined;
  private readonly pose = doubles(6);
  private readonly q: Float64Array;

  constructor(
    private readonly machine: Machine,
    private readonly local: LocalSolver,
  ) {
    const { simd } = machine.blueprint;
    this.simdRows = simd && 0;
    this.lanes = simd?.(machine, local);
    this.q = doubles(machine.seed.length);
  }

  /** The arrays' lengths agree. Returns the worst status. */
  run(poses: Float64Array, qs: Float64Array, statuses: Uint8Array): number {
    const { machine, lanes, pose, q } = this;
    // A row counts as invalid until it has been tried.
    for (let n = 0; n < statuses.length; n++) statuses[n] = INVALID_INPUT;
    if (lanes) this.simdRows = lanes.run(poses, qs, statuses);
    let worst = SOLVED;
    for (let n = 0; n < statuses.length; n++) {
      if (statuses[n] === INVALID_INPUT) {
        readRow(poses, n, pose);
        readRow(qs, n, q);
        if (machine.loadPose(pose) && machine.loadJoints(q)) statuses[n] = this.local.solve();
        if (statuses[n] === SOLVED) writeRow(machine.memory.q, qs, n);
      }
      worst = Math.max(worst, statuses[n]);
    }
    return worst;
  }
}

/** A plain array may hold a null or a string, which must not pass for a number. */
export function readRow(table: ArrayLike<unknown>, row: number, to: Float64Array): void {
  for (let i = 0; i < to.length; i++) {
    const value = table[to.length * row + i];
    to[i] = typeof value === 'number' ? value : NaN;
  }
}

export function writeRow(from: Float64Array, table: Float64Array, row: number): void {
  for (let i = 0; i < from.length; i++) table[from.length * row + i] = from[i];
}
