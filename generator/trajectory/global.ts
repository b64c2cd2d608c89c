// The globally best course of the redundant coordinate. Each candidate is tracked before it is accepted.
import { figure } from '../support/wording.js';
import { TrackError } from './failure.js';
import { type Course, Follower } from './follower.js';
import { type PathOptions, startOf } from './options.js';
import type { Path } from './path.js';
import type { PathRobot } from './robot.js';
import { bestRoute, LONGEST_SHIFT, type Route } from './route.js';
import { smoothRoute, splineAt } from './smooth.js';
import { findStart, heldPose } from './start.js';
import { type Survey, surveyPath } from './survey.js';

export interface GlobalPlan {
  course: Course;
  /** Set if no route over the map reaches the end: the time up to which one does. The course holds still from there. */
  deadEnd?: number;
}

/** From the best to the most careful: the share of the top speed, the seconds of smoothing, and rows of padding. */
const ATTEMPTS = [
  { pace: 0.8, seconds: 0.25, padding: 2, leastPadding: 0.2 },
  { pace: 0.8, seconds: 0.1, padding: 4, leastPadding: 1 },
  { pace: 0.8, seconds: 0.05, padding: 0.5, leastPadding: 0.2 },
  { pace: 0.5, seconds: 0.5, padding: 4, leastPadding: 1 },
  { pace: 0.25, seconds: 1, padding: 4, leastPadding: 2 },
  { pace: 0.1, seconds: 2, padding: 4, leastPadding: 2 },
  { pace: 0, seconds: 0, padding: 0, leastPadding: 0 },
];

/** If no candidate can be tracked, the one that gets furthest. Throws a TrackError if the path has no start. */
export function planGlobal(robot: PathRobot, path: Path, options: PathOptions): GlobalPlan {
  const survey = surveyPath(robot, path, options);
  const { map, terrain, interval, homeRow, topShift } = survey;
  const isStartGiven = startOf(options, map.coordinate) !== undefined;
  let best: { course: Course; until: number } | undefined;
  let reached = 0;
  let lowest = Infinity;
  for (const { pace, seconds, ...paddings } of ATTEMPTS) {
    const route = bestRoute(
      terrain,
      Math.min(Math.ceil(pace * Math.floor(topShift)), LONGEST_SHIFT),
      homeRow,
      isStartGiven,
    );
    if (route.rows.length === 0) continue;
    reached = Math.max(reached, route.rows.length);
    const worst = route.rows.length === terrain.columns ? route.worst : Infinity;
    lowest = Math.min(lowest, worst);
    const width = Math.min(seconds / interval, terrain.columns / 10);
    const rows = smoothRoute(terrain, route, { ...paddings, width, isStartGiven });
    if (rows.some((row, column) => Math.abs(row - rows[column - 1]) > topShift)) continue;
    const course = courseOf(robot, path, survey, route, rows, options);
    const until = trackedUntil(robot, path, course, options);
    if (until === Infinity) {
      if (!(worst - lowest <= 0.05 * Math.abs(lowest))) options.onWarning?.(secondBest(lowest));
      return { course };
    }
    if (!best || until > best.until) best = { course, until };
  }
  const deadEnd = reached < map.stations.length ? map.stations[Math.max(reached - 1, 0)].time : undefined;
  if (best) return { course: best.course, deadEnd };
  const start = findStart(robot, path.first, options, true);
  return {
    course: { start, valueAt: () => (map.coordinate === 'turn' ? start.pose[5] : start.feed) },
    deadEnd,
  };
}

const secondBest = (lowest: number): string =>
  lowest === Infinity
    ? 'no route over the map keeps the limits with a margin: this course keeps them, but may not be the best'
    : `the best route over the map, with a worst value of ${figure(lowest)}, cannot be tracked within the limits: ` +
      'this course is a more careful one';

function courseOf(
  robot: PathRobot,
  path: Path,
  { map, interval, origin, firstJoints }: Survey,
  route: Route,
  rows: number[],
  options: PathOptions,
): Course {
  const step = map.rows[1] - map.rows[0];
  const [min, max] = options[`${map.coordinate}Range`] ?? [-Infinity, Infinity];
  const controls = rows.map((row) => Math.min(Math.max(map.rows[0] + row * step, min), max));
  const valueAt = (time: number) => splineAt(controls, (time - map.stations[0].time) / (interval || 1));
  const value = valueAt(path.first.time);
  const startJoints = firstJoints[route.rows[0]];
  const others = robot.coordinates.includes('feed') ? { startFeed: origin.feed } : {};
  const given = map.coordinate === 'turn' ? { ...others, startTurn: value } : { startFeed: value };
  const first = { ...path.first, pose: heldPose(robot, path.first.pose, origin) };
  return {
    valueAt,
    start: findStart(robot, first, { ...options, ...given, startJoints, limits: false }, false),
  };
}

function trackedUntil(robot: PathRobot, path: Path, course: Course, options: PathOptions): number {
  try {
    const samples = new Follower(robot, course, options).follow(path.points());
    while (!samples.next().done);
    return Infinity;
  } catch (error) {
    if (error instanceof TrackError) return error.time;
    throw error;
  }
}
