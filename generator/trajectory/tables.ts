// Samples and maps as CSV.
import type { Model } from '../../templates/runtime/core/types.js';
import { POSE_LABELS } from '../mechanism/tasks.js';
import { csvRow } from '../readers/table/cells.js';
import { toDegrees } from '../support/wording.js';
import type { Sample } from './follower.js';
import { CELL_STATES, type PerformanceMap, UNREACHABLE } from './map.js';

export function sampleHeader({ joints }: Model, deg: boolean): string {
  const titled = (name: string, isAngle: boolean, per = '') =>
    deg && isAngle ? `${name} [deg${per}]` : name;
  const ofJoints = (suffix: string, per: string) =>
    joints.map(({ name, type }) => titled(name + suffix, type === 'R', per));
  return csvRow([
    't',
    ...POSE_LABELS.map((name, i) => titled(name, i >= 3)),
    ...ofJoints('', ''),
    ...ofJoints('_speed', '/s'),
    ...ofJoints('_acceleration', '/s^2'),
    'condition',
  ]);
}

/** What a row or a JSON object shows of a sample. */
export function shownSample({ joints }: Model, { time, pose, q, qd, qdd, condition }: Sample, deg: boolean) {
  const shown = (values: Float64Array) =>
    joints.map(({ type }, i) => (deg && type === 'R' ? toDegrees(values[i]) : values[i]));
  const angles = pose.map((value, i) => (deg && i >= 3 ? toDegrees(value) : value));
  return { t: time, pose: angles, q: shown(q), qd: shown(qd), qdd: shown(qdd), condition };
}

export function sampleRow(model: Model, sample: Sample, deg: boolean): string {
  const { t, pose, q, qd, qdd, condition } = shownSample(model, sample, deg);
  return `${t},${pose.join()},${q.join()},${qd.join()},${qdd.join()},${condition}\n`;
}

/** The header, then the rows of one column of the map at a time. */
export function* mapCsv(map: PerformanceMap, deg = false): Generator<string> {
  const inDegrees = deg && map.coordinate === 'turn';
  const name = map.coordinate === 'feed' ? 'feed' : inDegrees ? 'phiZ [deg]' : 'phiZ';
  const rows = map.rows.map((value) => String(inDegrees ? Number(toDegrees(value).toPrecision(14)) : value));
  yield csvRow(['progress', 't', name, 'objective', 'condition', 'state']);
  for (const [column, { progress, time }] of map.stations.entries()) {
    const start = `${Number(progress.toPrecision(15))},${Number(time.toFixed(6))}`;
    yield rows
      .map((row, i) => {
        const cell = column * rows.length + i;
        const state = map.state[cell];
        const numbers = state === UNREACHABLE ? ',' : `${map.value[cell]},${map.condition[cell]}`;
        return `${start},${row},${numbers},${CELL_STATES[state]}\n`;
      })
      .join('');
  }
}
