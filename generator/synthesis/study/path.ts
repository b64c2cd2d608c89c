// A study's path, from a list in the file or from a pose table.
import { nearestTurn } from '../../kinematics/placement.js';
import { norm } from '../../numeric/linear.js';
import type { Hints } from '../../readers/hints.js';
import { InputError, type Place } from '../../support/input-error.js';
import { readPoseTable } from '../../readers/table/pose-table.js';
import type { Spot } from '../../readers/yaml/spot.js';
import { checkLimit } from '../../readers/limits.js';
import { fileAt, type StudyValues } from './numbers.js';
import { STUDY_LIMITS } from './schema.js';

export interface Waypoint {
  pose: number[];
  place: Place;
}

export const readPath = async (spot: Spot, values: StudyValues): Promise<Waypoint[]> =>
  Array.isArray(spot.value) ? readList(spot, values) : readTable(fileAt(spot), values);

function readList(spot: Spot, values: StudyValues): Waypoint[] {
  const waypoints = spot.items().map((entry) => {
    const count = entry.children.size;
    if (count !== 3 && count !== 6) {
      const reason = `a pose has 3 numbers (x, y, z) or 6 (then phiX, phiY, phiZ), not ${count}`;
      throw new InputError(`${reason}. Write decimals with a point`, entry.place);
    }
    const pose = [0, 1, 2, 3, 4, 5].map((k) => values.nominal(entry.at(k), k < 3 ? 'length' : 'angle'));
    return { pose, place: entry.place, count };
  });
  waypoints.slice(1).forEach(({ pose, place, count }, i) => {
    // With decimal commas, three numbers read as six.
    if (count !== waypoints[0].count)
      throw new InputError('all poses must have as many numbers as the first', place);
    if (pose.some((angle, k) => k >= 3 && Math.abs(angle - waypoints[i].pose[k]) > Math.PI + 1e-9)) {
      throw new InputError('an angle changes by more than half a turn here: add a pose in between', place);
    }
  });
  return waypoints;
}

/** The angles that the table has no column for. Those that it has must be given in every row. */
async function absentAngles(file: string, hints: Hints): Promise<string[]> {
  let angles: string[] = [];
  const onHeader = ({ absent, unused }: { absent: string[]; unused: string[] }) => {
    angles = absent;
    const remark = (names: string) =>
      `the table has no ${names}, taken as 0, and its other columns are not used`;
    for (const name of unused.length > 0 ? absent : []) hints.add('absent angles', name, { file }, remark);
  };
  const rows = readPoseTable(file, { optional: ['phiX', 'phiY', 'phiZ'], onHeader });
  await rows.next();
  await rows.return();
  return angles;
}

async function readTable(file: string, { scope: { units }, hints }: StudyValues): Promise<Waypoint[]> {
  const waypoints: Waypoint[] = [];
  const optional = await absentAngles(file, hints);
  const rows = readPoseTable(file, { degrees: units.angle === 'deg', lengthUnit: units.length, optional });
  for await (const row of rows) {
    if ('error' in row) throw row.error;
    const place = { file, line: row.line };
    // Angles that come from quaternions jump by full turns.
    const before = waypoints.at(-1)?.pose ?? row.pose;
    const pose = row.pose.map((value, k) =>
      k < 3 || Math.abs(value - before[k]) <= Math.PI ? value : nearestTurn(value, before[k]),
    );
    checkLimit(waypoints.push({ pose, place }), STUDY_LIMITS.poses, 'poses in a path', place);
  }
  if (waypoints.length === 0) throw new InputError('the table has no poses', { file });
  return waypoints;
}

/** The diagonal of the box around the path's positions. */
export function extentOf(path: number[][]): number {
  const sides = [0, 1, 2].map((k) => path.map((pose) => pose[k]));
  return norm(sides.map((values) => Math.max(...values) - Math.min(...values)));
}
