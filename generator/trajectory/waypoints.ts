// Jerk-limited moves from rest to rest, straight in the six pose coordinates.
import type { TaskName } from '../mechanism/tasks.js';
import { InputError } from '../support/input-error.js';
import {
  between,
  DEFAULT_DT,
  demandPose,
  demandPositive,
  ignoredCoordinates,
  indexAt,
  type Path,
  type PathPoint,
} from './path.js';

export interface WaypointOptions {
  /** Coordinates that it leaves free take no time, and stay as in the first waypoint. */
  task?: TaskName;
  /** Of the tool point. Default 0.05 m/s. */
  speed?: number;
  /** Of each pose angle. Default 10 degrees a second. */
  angularSpeed?: number;
  /** The seconds in which the acceleration rises, and in which it falls again. Default 0.01. */
  ramp?: number;
  /** The seconds of rest at each waypoint. Default 0. */
  dwell?: number;
  dt?: number;
}

/** In ticks. */
interface Move {
  start: number;
  length: number;
}

const MOST_TICKS = 1e12;

export function waypointPath(waypoints: readonly (readonly number[])[], options: WaypointOptions = {}): Path {
  const speed = demandPositive('the speed', options.speed ?? 0.05);
  const angularSpeed = demandPositive('the angular speed', options.angularSpeed ?? Math.PI / 18);
  const rate = 1 / demandPositive('dt', options.dt ?? DEFAULT_DT);
  const ramp = rate * demandPositive('the ramp', options.ramp ?? 0.01);
  const dwell = Math.round(rate * (options.dwell ? demandPositive('the dwell', options.dwell) : 0));
  if (waypoints.length === 0) throw new InputError('the path has no waypoints');
  waypoints.forEach(demandPose);
  const ignored = options.task ? ignoredCoordinates(options.task) : [];
  const poses = waypoints.map((pose) => pose.map((x, i) => (ignored.includes(i) ? waypoints[0][i] : x)));

  let ticks = dwell;
  const moves = poses.slice(1).map((to, i): Move => {
    const gaps = to.map((value, k) => Math.abs(value - poses[i][k]));
    const seconds = Math.max(
      Math.hypot(...gaps.slice(0, 3)) / speed,
      Math.max(...gaps.slice(3)) / angularSpeed,
    );
    // An idle tick on either side makes the differences of the samples exactly zero at the waypoints.
    const move = {
      start: ticks + 1,
      length: Math.ceil(Math.max(rate * seconds, 2 * ramp) + 2 * ramp - 1e-6),
    };
    ticks += move.length + 2 + dwell;
    return move;
  });
  if (!(ticks <= MOST_TICKS)) throw new InputError('the path is too long for this speed and dt');

  function atTick(tick: number): PathPoint {
    const time = tick / rate;
    if (moves.length === 0) return { time, progress: 0, pose: [...poses[0]] };
    const index = indexAt(moves.length, (i) => moves[i].start, tick);
    const share = shareDone(tick - moves[index].start, moves[index].length, ramp);
    return { time, progress: index + share, pose: between(poses[index], poses[index + 1], share) };
  }
  return {
    measure: 'waypoint',
    first: atTick(0),
    last: atTick(ticks),
    tick: 1 / rate,
    *points() {
      for (let tick = 0; tick <= ticks; tick++) yield atTick(tick);
    },
    at: (time) => atTick(time * rate),
    timeAt(progress) {
      if (moves.length === 0) return 0;
      const index = Math.min(Math.max(Math.floor(progress), 0), moves.length - 1);
      const { start, length } = moves[index];
      const steps = 2 ** 30;
      const step = indexAt(steps + 1, (i) => shareDone((length * i) / steps, length, ramp), progress - index);
      return (start + (length * step) / steps) / rate;
    },
  };
}

/** The jerk is constant over each of the two ramps at either end, and the speed between them. */
function shareDone(time: number, length: number, ramp: number): number {
  if (time > length / 2) return 1 - shareDone(length - time, length, ramp);
  const cubic = (t: number) => Math.max(0, t) ** 3 / (6 * ramp * ramp);
  const distance = time <= ramp ? cubic(time) : time - ramp + cubic(2 * ramp - time);
  return distance / (length - 2 * ramp);
}
