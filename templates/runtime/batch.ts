import type { LocalSolver } from './local-solver.js';
import { INVALID_INPUT, type Machine, SOLVED } from './machine.js';
import { doubles } from './memory.js';

/** Solves many poses, each from its own seed. */
export class Batch {
  /** Of the last run. Undefined without the SIMD part. */
  simdRows: number | undefined;
  private readonly pose = doubles(6);
  private readonly q: Float64Array;

  constructor(
    private readonly machine: Machine,
    private readonly local: LocalSolver,
  ) {
    this.q = doubles(machine.seed.length);
  }

  /** The arrays' lengths agree. Returns the worst status. */
  run(poses: Float64Array, qs: Float64Array, statuses: Uint8Array): number {
    const { machine, pose, q } = this;
    let worst = SOLVED;
    for (let n = 0; n < statuses.length; n++) {
      for (let i = 0; i < 6; i++) pose[i] = poses[6 * n + i];
      for (let i = 0; i < q.length; i++) q[i] = qs[q.length * n + i];
      statuses[n] = machine.loadPose(pose) && machine.loadJoints(q) ? this.local.solve() : INVALID_INPUT;
      if (statuses[n] === SOLVED)
        for (let i = 0; i < q.length; i++) qs[q.length * n + i] = machine.memory.q[i];
      worst = Math.max(worst, statuses[n]);
    }
    return worst;
  }
}
