// Feeds a path to a tracker, point by point and in constant memory.
import { Solver } from '../../templates/runtime/api/solver.js';
import { buildTracker, type Tracker } from '../../templates/runtime/tracking/index.js';
import { withUsersOptions } from '../support/input-error.js';
import { trackError } from './failure.js';
import { freeOptions, type PathOptions, pinnedOptions } from './options.js';
import { ignoredCoordinates, type PathPoint } from './path.js';
import { feedOf, type PathRobot, withFeed } from './robot.js';
import { differentiatePath } from './samples.js';
import { findStart, heldPose, reachedPose, type Start } from './start.js';

export interface Sample {
  time: number;
  progress: number;
  /** The pose reached, with angles that run on continuously. */
  pose: number[];
  /** How far E lies from the path along the tool axis. */
  feed: number;
  q: Float64Array;
  qd: Float64Array;
  qdd: Float64Array;
  condition: number;
  /** The norm of the residual. */
  error: number;
}

/** A planned course of the robot's first redundant coordinate. */
export interface Course {
  start: Start;
  valueAt(time: number): number;
}

/** A point whose `pose` is what the tracker is given. */
interface PendingPoint extends PathPoint {
  onPath: number[];
}

/** The controller must see the end coming for this many seconds, to bring the free motions to rest. */
const LOOK_AHEAD = 2;

export class Follower {
  private readonly tracker: Tracker;
  private readonly solver: Solver;
  private readonly ignored: number[];
  private readonly rates = { velocity: new Float64Array(6), acceleration: new Float64Array(6) };
  private start?: Start;
  private last?: Sample;
  /** The targets from `next` on are still to do. */
  private waiting: PendingPoint[] = [];
  private next = 0;

  constructor(
    private readonly robot: PathRobot,
    private readonly way: 'fixed' | 'local' | Course,
    private readonly options: PathOptions,
  ) {
    const { definition, kernels } = robot;
    const { maxSpeed, maxAcceleration, gains, space } = options;
    const shared = (way === 'local' ? freeOptions : pinnedOptions)(robot, options);
    const own = { maxSpeed, maxAcceleration, gains, space };
    this.tracker = withUsersOptions(() => buildTracker(definition, kernels, { ...shared, ...own }));
    this.solver = new Solver(definition, pinnedOptions(robot, options));
    this.ignored = ignoredCoordinates(robot.task);
  }

  /** The samples that this point completes. Throws a TrackError at the first that fails. */
  *push(point: PathPoint): Generator<Sample> {
    const { way } = this;
    this.start ??=
      typeof way === 'object' ? way.start : findStart(this.robot, point, this.options, way === 'local');
    this.waiting.push({ ...point, onPath: point.pose, pose: this.targetOf(point, this.start) });
    while (this.waiting.length > this.next + 2 && point.time - this.waiting[this.next].time > LOOK_AHEAD) {
      yield this.advance(this.start, Infinity);
    }
    if (this.next < 1024 || this.next < this.waiting.length / 2) return;
    this.waiting = this.waiting.slice(this.next - 2);
    this.next = 2;
  }

  /** The samples up to the last point. */
  *finish(): Generator<Sample> {
    const { waiting, start } = this;
    while (start && this.next < waiting.length) yield this.advance(start, waiting[waiting.length - 1].time);
  }

  private targetOf({ time, pose }: PathPoint, start: Start): number[] {
    const { way } = this;
    const held = heldPose(this.robot, pose, start);
    if (way === 'local') return held;
    if (way === 'fixed') return withFeed(held, start.feed);
    const value = way.valueAt(time);
    return this.robot.coordinates[0] === 'turn'
      ? withFeed(held.with(5, value), start.feed)
      : withFeed(held, value);
  }

  private advance(start: Start, end: number): Sample {
    const { tracker, waiting, rates, last, robot } = this;
    const target = waiting[this.next];
    const { time, progress } = target;
    const from = Math.max(0, Math.min(this.next++ - 1, waiting.length - 3));
    differentiatePath(target, waiting.slice(from, from + 3), rates);
    if (waiting.length > 1) tracker.dt = last ? time - last.time : waiting[1].time - time;
    tracker.timeLeft = end - time;
    const [q, qd, qdd] = [start.q.slice(), start.q.slice(), start.q.slice()];
    const status = tracker.tick(target.pose, rates.velocity, rates.acceleration, q, qd, qdd);
    const { condition, error, fault } = tracker;
    if (status !== 'tracked') throw trackError(robot.definition.model, target, status, fault, condition);
    const near = target.pose.map((value, i) => (last && this.ignored.includes(i) ? last.pose[i] : value));
    const pose = reachedPose(this.solver, q, near);
    return (this.last = {
      time,
      progress,
      pose,
      feed: feedOf(pose, target.onPath),
      q,
      qd,
      qdd,
      condition,
      error,
    });
  }

  *follow(points: Iterable<PathPoint>): Generator<Sample> {
    for (const point of points) yield* this.push(point);
    yield* this.finish();
  }
}
