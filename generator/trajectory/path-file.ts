// Paths from tables of poses.
import { InputError } from '../model/input-error.js';
import type { PoseTableOptions } from '../model/table/pose-columns.js';
import { readPoseTable } from '../model/table/pose-table.js';
import { list, quote } from '../model/wording.js';
import { ignoredCoordinates, type PathPoint } from './path.js';
import type { PathRobot } from './robot.js';
import { SampleClock } from './samples.js';
import { POSE_COLUMNS } from './tables.js';

export type TableSource = Parameters<typeof readPoseTable>[0];

export interface PathFileOptions extends Pick<PoseTableOptions, 'file' | 'encoding' | 'decimal' | 'degrees'> {
  onWarning?: (warning: string) => void;
}

/** Columns that the task does not read, or that the robot cannot vary, may be absent, and are then as at home. */
async function* readRows(source: TableSource, robot: PathRobot, options: PathFileOptions, extra: string[]) {
  const { homePose, coordinates } = robot.blueprint.model;
  const { onWarning, ...table } = options;
  const file = typeof source === 'string' ? source : options.file;
  const ignored = ignoredCoordinates(robot.task);
  const optional = POSE_COLUMNS.filter((_, i) => ignored.includes(i) || !coordinates.includes(i));
  let missing: string[] = [];
  const onHeader: PoseTableOptions['onHeader'] = ({ absent, unused }) => {
    missing = absent;
    if (unused.length > 0) onWarning?.(`${file}: these columns are not used: ${list(unused.map(quote))}`);
  };
  let isEmpty = true;
  for await (const row of readPoseTable(source, {
    ...table,
    extra,
    optional: [...optional, ...extra],
    onHeader,
  })) {
    if ('error' in row) throw row.error;
    const place = { file, line: row.line };
    const time = row.extra?.t;
    if (extra.length > 0 && !missing.includes('t') && time === undefined)
      throw new InputError('t is empty', place);
    isEmpty = false;
    yield {
      place,
      time,
      pose: row.pose.map((value, i) => (missing.includes(POSE_COLUMNS[i]) ? homePose[i] : value)),
    };
  }
  if (isEmpty) throw new InputError('the table has no rows', { file });
}

export async function readWaypoints(
  source: TableSource,
  robot: PathRobot,
  options: PathFileOptions = {},
): Promise<number[][]> {
  const poses = [];
  for await (const { pose } of readRows(source, robot, options, [])) poses.push(pose);
  return poses;
}

/** At the times of the column `t`, or else `dt` apart. */
export async function* readSamples(
  source: TableSource,
  robot: PathRobot,
  { dt, ...options }: PathFileOptions & { dt?: number } = {},
): AsyncGenerator<PathPoint> {
  const clock = new SampleClock(dt);
  let warns = dt !== undefined;
  for await (const { pose, time, place } of readRows(source, robot, options, ['t'])) {
    if (warns && time !== undefined)
      options.onWarning?.(`${place.file}: the column t gives the times, not dt`);
    warns = false;
    yield clock.next(pose, time, place);
  }
}
