// Paths that are given tick by tick.
import { unwrapAngles } from '../../templates/runtime/core/pose.js';
import { InputError, type Place } from '../support/input-error.js';
import {
  between,
  DEFAULT_DT,
  demandPose,
  demandPositive,
  indexAt,
  type Path,
  type PathPoint,
} from './path.js';

/** Gives poses their times, and angles that run on where a table wraps them. */
export class SampleClock {
  private readonly rate: number;
  private count = 0;
  private last?: PathPoint;

  constructor(dt = DEFAULT_DT) {
    this.rate = 1 / demandPositive('dt', dt);
  }

  next(pose: readonly number[], time = this.count / this.rate, place?: Place): PathPoint {
    const { last } = this;
    demandPose(pose);
    if (!Number.isFinite(time) || (last && time <= last.time)) {
      throw new InputError(`the times must rise, but ${time} follows ${last?.time ?? 'the header'}`, place);
    }
    this.count++;
    const unwrapped = [...pose];
    // phiZ is not compared: a table for a task with a free turn may hold anything there.
    if (last) unwrapAngles(unwrapped, last.pose, 2);
    return (this.last = { time, progress: time, pose: unwrapped });
  }
}

/** `points` are those of a `SampleClock`. */
export function sampledPath(points: readonly PathPoint[]): Path {
  if (points.length === 0) throw new InputError('the path has no samples');
  const end = points.length - 1;
  const gap = (index: number) => (end > 0 ? points[index + 1].time - points[index].time : DEFAULT_DT);
  return {
    measure: 'time',
    first: points[0],
    last: points[end],
    tick: Math.max(gap(0), gap(end - 1)),
    points: () => points,
    at(time) {
      if (end === 0) return points[0];
      const index = indexAt(end, (i) => points[i].time, time);
      const share = Math.min(Math.max((time - points[index].time) / gap(index), 0), 1);
      return { time, progress: time, pose: between(points[index].pose, points[index + 1].pose, share) };
    },
    timeAt: (progress) => progress,
  };
}

export interface PoseRates {
  velocity: Float64Array;
  acceleration: Float64Array;
}

/**
 * The rates at `point` of the parabola through it and its neighbours in `near`, which holds up to three points.
 * A robot that keeps them for one tick arrives exactly at the next point.
 */
export function differentiatePath(point: PathPoint, near: readonly PathPoint[], out: PoseRates): void {
  const [a, b = a, c] = near;
  const isEnd = point !== b || !c;
  const neighbour = point === b ? a : b;
  const rests = isEnd && point.pose.every((value, i) => value === neighbour.pose[i]);
  for (let i = 0; i < 6; i++) {
    const slope = rests ? 0 : (b.pose[i] - a.pose[i]) / (b.time - a.time);
    const bend = rests || !c ? 0 : ((c.pose[i] - b.pose[i]) / (c.time - b.time) - slope) / (c.time - a.time);
    out.velocity[i] = slope + bend * (point.time - a.time + (point.time - b.time));
    out.acceleration[i] = 2 * bend;
  }
}
