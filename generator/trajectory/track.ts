import { withLastingBranch } from './branch.js';
import { TrackError } from './failure.js';
import { Follower, type Sample } from './follower.js';
import { planGlobal } from './global.js';
import type { PathOptions, Redundancy } from './options.js';
import type { Path, PathPoint } from './path.js';
import type { PathRobot } from './robot.js';

/** One sample for each tick of the path. Throws a TrackError at the first that the robot cannot do. */
export function* track(
  robot: PathRobot,
  path: Path,
  redundancy: Redundancy,
  options: PathOptions = {},
): Generator<Sample> {
  if (redundancy !== 'global' || robot.nullity === 0) {
    const way = redundancy === 'local' ? 'local' : 'fixed';
    const seeded = withLastingBranch(robot, path, options, way === 'fixed');
    return yield* new Follower(robot, way, seeded).follow(path.points());
  }
  const { course, deadEnd } = planGlobal(robot, path, options);
  try {
    yield* new Follower(robot, course, options).follow(path.points());
  } catch (error) {
    if (!(error instanceof TrackError) || deadEnd === undefined) throw error;
    const remark = `no course of the ${robot.coordinates[0]} was found that gets past t = ${deadEnd.toFixed(2)} s`;
    throw new TrackError(error, error.status, error.joint, `${error.reason}; ${remark}`);
  }
}

/** As `track`, for points that arrive one by one. They are not kept. */
export async function* trackStream(
  robot: PathRobot,
  points: AsyncIterable<PathPoint>,
  redundancy: 'fixed' | 'local',
  options: PathOptions = {},
): AsyncGenerator<Sample> {
  const follower = new Follower(robot, redundancy, options);
  for await (const point of points) yield* follower.push(point);
  yield* follower.finish();
}
