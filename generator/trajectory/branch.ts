// An arm can take up a path in several postures, and the one nearest home may run into a limit that another avoids.
import { Solver } from '../../templates/runtime/api/solver.js';
import { TrackError } from './failure.js';
import { freeOptions, type PathOptions, pinnedOptions } from './options.js';
import { type Path, spaced } from './path.js';
import { type PathRobot, withFeed } from './robot.js';
import { findStart, heldPose, type Start } from './start.js';

const STATIONS = 400;
/** A joint that moves further between two stations has jumped. In radians or metres. */
const LONGEST_STEP = 1;

/** The options with start joints from which a quick walk gets to the path's end, if it does not from home. */
export function withLastingBranch(
  robot: PathRobot,
  path: Path,
  options: PathOptions,
  isPinned: boolean,
): PathOptions {
  const { definition } = robot;
  if (definition.legs.length > 1 || options.startJoints) return options;
  let start: Start;
  try {
    start = findStart(robot, path.first, options, !isPinned);
  } catch (error) {
    if (error instanceof TrackError) return options;
    throw error;
  }
  const pinned = new Solver(definition, pinnedOptions(robot, options));
  const walker = isPinned
    ? pinned
    : new Solver(definition, { ...freeOptions(robot, options), objectives: {} });
  const poses = spaced(path.first.time, path.last.time, STATIONS).map((time) =>
    withFeed(heldPose(robot, path.at(time).pose, start), isPinned ? start.feed : 0),
  );
  const lasts = (first: Float64Array) => {
    const q = first.slice();
    return poses.every((pose) => {
      const before = q.slice();
      return (
        walker.solve(pose, q) === 'solved' &&
        q.every((value, i) => Math.abs(value - before[i]) <= LONGEST_STEP)
      );
    });
  };
  if (lasts(start.q)) return options;
  const distance = (q: Float64Array) => Math.hypot(...q.map((value, i) => value - definition.model.home[i]));
  const startJoints = [...pinned.solveAll(start.pose)].sort((a, b) => distance(a) - distance(b)).find(lasts);
  return { ...options, startJoints };
}
