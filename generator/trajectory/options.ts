// What `track` and the maps have in common.
import type { SolverOptions } from '../../templates/runtime/core/types.js';
import type { TrackerOptions } from '../../templates/runtime/tracking/types.js';
import { InputError } from '../support/input-error.js';
import type { Coordinate, PathRobot } from './robot.js';

export type Redundancy = 'fixed' | 'local' | 'global';

/** The default objective is the condition number. */
export interface PathOptions extends Omit<TrackerOptions, 'task' | 'dt'> {
  /** Joints near the start, which pick the assembly mode. Default: the model's home. */
  startJoints?: ArrayLike<number>;
  /** Defaults: the first pose's phiZ, and no feed. With `global` the start is free unless given. */
  startTurn?: number;
  startFeed?: number;
  /** For `global`: the top speed of the turn (default 90 degrees a second) and of the feed (default 0.25 m/s). */
  turnSpeed?: number;
  feedSpeed?: number;
  /** Called as the columns of a map get done. */
  onProgress?: (done: number, total: number) => void;
  onWarning?: (warning: string) => void;
}

export const startOf = (options: PathOptions, coordinate: Coordinate): number | undefined =>
  coordinate === 'turn' ? options.startTurn : options.startFeed;

/** For a solver that holds the free coordinates. */
export const pinnedOptions = ({ pinnedTask }: PathRobot, { tolerance, parameters, limits }: PathOptions) =>
  ({ task: pinnedTask, tolerance, parameters, limits }) satisfies SolverOptions;

/** For a solver that uses them. */
export function freeOptions(robot: PathRobot, options: PathOptions) {
  const { objectives = { condition: 1 }, feedRange, turnRange, linkRadius } = options;
  return { ...pinnedOptions(robot, options), task: robot.task, objectives, feedRange, turnRange, linkRadius };
}

export function checkStart({ coordinates, task, definition }: PathRobot, options: PathOptions): void {
  for (const coordinate of ['turn', 'feed'] as const) {
    const start = startOf(options, coordinate);
    if (start === undefined) continue;
    const [min, max] = options[`${coordinate}Range`] ?? [-1e6, 1e6];
    if (!coordinates.includes(coordinate)) {
      throw new InputError(`the task ${task} leaves this robot no free ${coordinate} to start from`);
    }
    if (!(start >= min && start <= max)) throw new InputError(`the start ${coordinate} is outside its range`);
  }
  const { length } = definition.model.joints;
  if (options.startJoints && options.startJoints.length !== length) {
    throw new InputError(`the start needs ${length} joint values, not ${options.startJoints.length}`);
  }
}
