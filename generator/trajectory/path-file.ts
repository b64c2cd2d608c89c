// Paths from tables of poses.
import { InputError, withPlace } from '../support/input-error.js';
import type { PoseTableOptions } from '../readers/table/pose-columns.js';
import { readPoseTable } from '../readers/table/pose-table.js';
import { list, quote } from '../support/wording.js';
import { degrees, figure } from './failure.js';
import { ignoredCoordinates, type PathPoint } from './path.js';
import type { PathRobot } from './robot.js';
import { continued, SampleClock } from './samples.js';
import { POSE_COLUMNS } from './tables.js';

export type TableSource = Parameters<typeof readPoseTable>[0];

export interface PathFileOptions extends Pick<PoseTableOptions, 'file' | 'encoding' | 'decimal' | 'degrees'> {
  onWarning?: (warning: string) => void;
}

/** Columns that the task does not read, or that the robot cannot vary, may be absent, and are then as at home. */
async function* readRows(source: TableSource, robot: PathRobot, options: PathFileOptions, extra: string[]) {
  const { homePose, coordinates } = robot.definition.model;
  const { onWarning, ...table } = options;
  const file = typeof source === 'string' ? source : options.file;
  const ignored = ignoredCoordinates(robot.task);
  const optional = POSE_COLUMNS.filter((_, i) => ignored.includes(i) || !coordinates.includes(i));
  let missing: string[] = [];
  let hasOwnAngles = true;
  const onHeader: PoseTableOptions['onHeader'] = ({ absent, unused, orientation }) => {
    missing = absent;
    hasOwnAngles = orientation === 'angles';
    if (unused.length > 0) onWarning?.(`${file}: these columns are not used: ${list(unused.map(quote), 5)}`);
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
      hasOwnAngles,
      pose: row.pose.map((value, i) => (missing.includes(POSE_COLUMNS[i]) ? homePose[i] : value)),
    };
  }
  if (isEmpty) throw new InputError('the table has no rows', { file });
}

/** Angles count as they are written. Quaternions, and roll, pitch and yaw, turn the short way. */
export async function readWaypoints(
  source: TableSource,
  robot: PathRobot,
  options: PathFileOptions = {},
): Promise<number[][]> {
  const poses: number[][] = [];
  const angles = [3, 4, 5].filter((i) => !ignoredCoordinates(robot.task).includes(i));
  for await (const { pose, place, hasOwnAngles } of readRows(source, robot, options, [])) {
    const last = poses.at(-1) ?? pose;
    const next = hasOwnAngles ? pose : continued(pose, last);
    const far = angles.find((i) => Math.abs(next[i] - last[i]) > Math.PI + 1e-9);
    if (far !== undefined) {
      const turn = `${POSE_COLUMNS[far]} changes by ${figure(degrees(next[far] - last[far]))} deg`;
      options.onWarning?.(withPlace(`${turn}, and goes that long way round`, place));
    }
    poses.push(next);
  }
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
