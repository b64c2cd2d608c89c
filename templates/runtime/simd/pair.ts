// The working memory of two rows. A WebAssembly memory reserves gigabytes of address space, so all solvers of a
// package share one: a batch borrows it, and relies on nothing that an earlier batch left there.
import type { RobotDefinition } from '../core/definition.js';
import { doubles } from '../core/memory.js';
import type { Loaded } from './load.js';
import type { LaneKernels, SimdProgram, Starts } from './program.js';

export class Pair {
  readonly kernels: LaneKernels;
  readonly cells: Float64Array;
  readonly starts: Starts;
  readonly stride: number;
  /** Where each of the robot's joints is in the cells. */
  readonly joints: Int32Array;
  /** Entry `i` of a lane is at `2 * i + lane` in these too. */
  readonly seed: Float64Array;
  readonly closest: Float64Array;
  readonly modes: Float64Array;
  /** A user's cost may start a batch of another solver in the middle of this one. */
  isBorrowed = false;

  constructor({ legs }: RobotDefinition, { starts, stride }: SimdProgram, { kernels, cells }: Loaded) {
    this.kernels = kernels;
    this.cells = cells;
    this.starts = starts;
    this.stride = stride;
    this.joints = Int32Array.from(
      legs.flatMap(({ size }, leg) =>
        Array.from({ length: size }, (_, i) => starts.q + leg * stride + 2 * i),
      ),
    );
    this.seed = doubles(2 * this.joints.length);
    this.closest = doubles(2 * this.joints.length);
    this.modes = doubles(2 * 6 * legs.length);
  }

  /** Sets a lane's joints from `first` up to `end`. */
  setJoints(from: Float64Array, lane: number, first: number, end: number): void {
    const { cells, joints } = this;
    for (let i = first; i < end; i++) cells[joints[i] + lane] = from[2 * i + lane];
  }
}
