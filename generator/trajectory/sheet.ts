// The joints over one column of a map after another. Every cell is seeded from a neighbour, so all of them lie in
// the assembly mode of the start.
import { SOLVED } from '../../templates/runtime/core/state.js';
import { Solver } from '../../templates/runtime/api/solver.js';
import { Gauge } from './gauge.js';
import { type PathOptions, pinnedOptions } from './options.js';
import { type PathRobot, toolAxis } from './robot.js';
import { heldPose, type Start } from './start.js';

export class Column {
  readonly joints: Float64Array;
  readonly solved: Uint8Array;
  readonly value: Float64Array;
  readonly condition: Float64Array;
  readonly side: Int8Array;
  readonly withinLimits: Uint8Array;

  constructor(
    rows: number,
    private readonly width: number,
  ) {
    this.joints = new Float64Array(rows * width);
    this.solved = new Uint8Array(rows);
    this.value = new Float64Array(rows);
    this.condition = new Float64Array(rows);
    this.side = new Int8Array(rows);
    this.withinLimits = new Uint8Array(rows);
  }

  at(row: number): Float64Array {
    return this.joints.subarray(row * this.width, (row + 1) * this.width);
  }
}

/** Rows that no neighbour leads to are tried in every so many columns, to find islands. */
const PROBE_PERIOD = 16;

export class Sheet {
  readonly gauge: Gauge;
  current: Column;
  previous: Column;
  private readonly solver: Solver;
  private readonly poses: Float64Array;
  private readonly batch: { poses: Float64Array; joints: Float64Array; statuses: Uint8Array };
  /** The last joints solved. */
  private readonly spare: Float64Array;
  private count = 0;

  /** `values` are those of the redundant coordinate, row by row. */
  constructor(
    private readonly robot: PathRobot,
    readonly values: readonly number[],
    private readonly start: Start,
    options: PathOptions,
  ) {
    const [rows, width] = [values.length, start.q.length];
    this.gauge = new Gauge(robot, options);
    this.solver = new Solver(robot.definition, {
      ...pinnedOptions(robot, options),
      limits: false,
      maxIterations: 20,
    });
    this.current = new Column(rows, width);
    this.previous = new Column(rows, width);
    this.poses = new Float64Array(6 * rows);
    this.batch = {
      poses: this.poses.slice(),
      joints: new Float64Array(rows * width),
      statuses: new Uint8Array(rows),
    };
    this.spare = start.q.slice();
  }

  /** Makes `current` the column of this pose of the path. */
  advance(pose: readonly number[]): void {
    [this.previous, this.current] = [this.current, this.previous];
    this.current.solved.fill(0);
    this.placePoses(pose);
    if (this.count === 0) this.anchor();
    else this.carryOver();
    this.spread();
    this.probe();
    this.count++;
  }

  /** The column of a pose just after the current one, without moving on. */
  peek(pose: readonly number[]): Column {
    const { previous, current, count } = this;
    const seen = (this.previous = new Column(this.values.length, this.spare.length));
    this.advance(pose);
    [this.previous, this.current, this.count] = [previous, current, count];
    return seen;
  }

  private placePoses(pose: readonly number[]): void {
    const { start, poses, robot } = this;
    const held = heldPose(robot, pose, start);
    const axis = toolAxis(held);
    const isTurn = robot.coordinates[0] === 'turn';
    this.gauge.aim(held);
    this.values.forEach((value, row) => {
      poses.set(held, 6 * row);
      for (let i = 0; i < 3; i++) poses[6 * row + i] += (isTurn ? start.feed : value) * axis[i];
      if (isTurn) poses[6 * row + 5] = value;
    });
  }

  private anchor(): void {
    const { start, values } = this;
    const origin = this.robot.coordinates[0] === 'turn' ? start.pose[5] : start.feed;
    const gaps = values.map((value) => Math.abs(value - origin));
    this.solveCell(gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b))), start.q);
  }

  /** One batch, each cell seeded from the one before it on the path. */
  private carryOver(): void {
    const { previous, current, batch } = this;
    const width = this.spare.length;
    const rows = [...previous.solved.keys()].filter((row) => previous.solved[row]);
    rows.forEach((row, n) => {
      batch.poses.set(this.poses.subarray(6 * row, 6 * row + 6), 6 * n);
      batch.joints.set(previous.at(row), width * n);
    });
    const { length } = rows;
    const joints = batch.joints.subarray(0, width * length);
    this.solver.solveBatch(batch.poses.subarray(0, 6 * length), joints, batch.statuses.subarray(0, length));
    rows.forEach((row, n) => {
      if (batch.statuses[n] === SOLVED) this.record(row, joints.subarray(width * n, width * (n + 1)));
    });
    // An arm's row that grazes a singularity may come out on another branch. Its neighbours bring it back.
    const flipped = rows.filter((row) => current.solved[row] && current.side[row] !== previous.side[row]);
    if (this.robot.definition.legs.length > 1 || flipped.length === length) return;
    for (const row of flipped) current.solved[row] = 0;
  }

  /** Upwards and downwards from the solved cells, as far as the robot reaches. */
  private spread(): void {
    const { current } = this;
    const { solved } = current;
    for (let row = 1; row < solved.length; row++) {
      if (solved[row - 1] && !solved[row]) this.solveCell(row, current.at(row - 1));
    }
    for (let row = solved.length - 2; row >= 0; row--) {
      if (solved[row + 1] && !solved[row]) this.solveCell(row, current.at(row + 1));
    }
  }

  private probe(): void {
    const { current, spare } = this;
    const period = this.count === 0 ? 1 : PROBE_PERIOD;
    let found = false;
    for (let row = 0; row < current.solved.length; row++) {
      if (current.solved[row]) spare.set(current.at(row));
      else if ((row + this.count) % period === 0) found = this.solveCell(row, spare) || found;
    }
    if (found) this.spread();
  }

  private solveCell(row: number, seed: Float64Array): boolean {
    const q = this.current.at(row);
    q.set(seed);
    const isSolved = this.solver.solve(this.poses.subarray(6 * row, 6 * row + 6), q) === 'solved';
    if (isSolved) this.record(row, q);
    return isSolved;
  }

  private record(row: number, q: Float64Array): void {
    const { current, gauge } = this;
    gauge.measure(q);
    current.joints.set(q, row * q.length);
    current.solved[row] = 1;
    current.value[row] = gauge.value;
    current.condition[row] = gauge.condition;
    current.side[row] = gauge.side;
    current.withinLimits[row] = gauge.outside < 0 ? 1 : 0;
  }
}
