// Takes a batch two rows at a time. The lanes approach the targets; whatever follows an approach, such as choosing
// turns, spending freedom or retracing a flip, is left to the scalar drivers.
import { readRow, writeRow } from '../solving/batch.js';
import type { Lanes, ScalarSolver } from '../solving/parts.js';
import { LARGEST_ANGLE, type SolverState, NOT_CONVERGED, SOLVED } from '../core/state.js';
import { copy } from '../core/memory.js';
import { LaneIteration } from './lane-iteration.js';
import { rememberModes, suspectLanes } from './lane-modes.js';
import { LaneShortcuts } from './lane-shortcuts.js';
import type { Pair } from './pair.js';
import { BOTH, type LaneSystem } from './program.js';

export class LaneBatch implements Lanes {
  private readonly shortcuts: LaneShortcuts | undefined;
  private readonly iteration: LaneIteration;
  /** Whether joints that meet the target within their limits need nothing more. */
  private readonly isPlain: boolean;
  /** The results of `approach`: the lanes that met the target, and those of them that surely kept their mode. */
  private arrived = 0;
  private trusted = 0;

  constructor(
    private readonly state: SolverState,
    private readonly local: ScalarSolver,
    private readonly pair: Pair,
    private readonly system: LaneSystem,
  ) {
    const { approach, redundancy } = local;
    this.shortcuts = approach.shortcuts ? new LaneShortcuts(state, pair) : undefined;
    this.iteration = new LaneIteration(state, pair, system, approach.plan);
    this.isPlain = !approach.system.piercing && (!redundancy || redundancy.isIdle);
  }

  run(poses: Float64Array, qs: Float64Array, statuses: Uint8Array): number {
    const { pair } = this;
    const areTyped = poses instanceof Float64Array && qs instanceof Float64Array;
    if (!areTyped || pair.isBorrowed || statuses.length < 2) return 0;
    pair.isBorrowed = true;
    try {
      this.loadConstants();
      return this.solvePairs(poses, qs, statuses);
    } finally {
      pair.isBorrowed = false;
    }
  }

  private loadConstants(): void {
    const { cells, starts, stride } = this.pair;
    const { legs } = this.state.memory;
    for (let leg = 0; leg < legs.length; leg++) {
      const { constants } = legs[leg];
      for (let i = 0; i < 2 * constants.length; i++)
        cells[starts.constants + leg * stride + i] = constants[i >> 1];
    }
  }

  private solvePairs(poses: Float64Array, qs: Float64Array, statuses: Uint8Array): number {
    let count = 0;
    let waiting = -1;
    for (let row = 0; row < statuses.length; row++) {
      if (!this.loadRow(poses, qs, row, waiting < 0 ? 0 : 1)) continue;
      if (waiting < 0) {
        waiting = row;
        continue;
      }
      this.approach();
      count += (this.trusted & 1) + (this.trusted >> 1);
      if (this.local.approach.judgesByJacobian) this.trusted = 0;
      statuses[waiting] = this.conclude(poses, qs, waiting, 0);
      statuses[row] = this.conclude(poses, qs, row, 1);

      waiting = -1;
    }
    return count;
  }

  /** False unless every number is one that any coordinate may have. */
  private loadRow(poses: Float64Array, qs: Float64Array, row: number, lane: number): boolean {
    const { cells, starts, joints, seed } = this.pair;
    for (let i = 0; i < 6; i++) {
      const value = poses[6 * row + i];
      if (!(Math.abs(value) <= LARGEST_ANGLE)) return false;
      cells[starts.pose + 2 * i + lane] = value;
    }
    for (let i = 0; i < joints.length; i++) {
      const value = qs[joints.length * row + i];
      if (!(Math.abs(value) <= LARGEST_ANGLE)) return false;
      cells[joints[i] + lane] = seed[2 * i + lane] = value;
    }
    return true;
  }

  private approach(): void {
    const { pair, shortcuts } = this;
    const { legs } = pair.kernels;
    const isParallel = legs.length > 1;
    this.system.target(0, BOTH);
    if (isParallel || shortcuts) for (let leg = 0; leg < legs.length; leg++) legs[leg].trig(leg, BOTH);
    if (isParallel) rememberModes(pair);
    let arrived = shortcuts ? shortcuts.run() : 0;
    if (arrived !== BOTH) arrived |= this.iteration.run(BOTH & ~arrived);
    this.arrived = arrived;
    this.trusted = isParallel ? arrived & ~suspectLanes(pair, this.state) : arrived;
  }

  /** The row's status. Its joints are written if it is solved. */
  private conclude(poses: Float64Array, qs: Float64Array, row: number, lane: number): number {
    const { cells, joints } = this.pair;
    if (!(this.isPlain && (this.trusted >> lane) & 1 && this.isSettled(lane)))
      return this.handOver(poses, qs, row, lane);
    for (let i = 0; i < joints.length; i++) qs[joints.length * row + i] = cells[joints[i] + lane];
    return SOLVED;
  }

  /** Whether every joint is within its limits, and at the turn nearest its seed. */
  private isSettled(lane: number): boolean {
    const { cells, joints, seed } = this.pair;
    const { memory, periodic } = this.state;
    const { min, max } = memory;
    for (let i = 0; i < joints.length; i++) {
      const q = cells[joints[i] + lane];
      if (!(q >= min[i] && q <= max[i]) || (Math.abs(q - seed[2 * i + lane]) > Math.PI && periodic[i]))
        return false;
    }
    return true;
  }

  /** Puts the scalar drivers where their own approach would have left them, and lets them go on. */
  private handOver(poses: Float64Array, qs: Float64Array, row: number, lane: number): number {
    const { state, local } = this;
    const { memory } = state;
    const { approach } = local;
    const { cells, joints } = this.pair;
    const isTrusted = ((this.trusted >> lane) & 1) === 1;
    readRow(poses, row, memory.pose);
    readRow(qs, row, state.seed);
    approach.system.target(memory);
    if (!isTrusted) {
      copy(state.seed, memory.q);
      approach.start();
    }
    for (let i = 0; i < joints.length; i++) memory.q[i] = cells[joints[i] + lane];
    if (!isTrusted) approach.system.measure(memory);
    const status =
      isTrusted || approach.conclude(((this.arrived >> lane) & 1) === 1) ? local.finish() : NOT_CONVERGED;
    if (status === SOLVED) writeRow(memory.q, qs, row);
    return status;
  }
}
