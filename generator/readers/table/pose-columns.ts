// The columns of a table of poses.
import { InputError, withPlace } from '../../support/input-error.js';
import { listed, quote } from '../../support/wording.js';
import { type AngleUnit, type LengthUnit, TIME_UNITS, type Unit, UNIT_SIZE, unitNamed } from '../units.js';
import { type Heading, parseHeading, unitFor } from './header.js';
import type { DecimalMark } from './numbers.js';
import type { Header, Table, TableKind } from './table.js';

export interface PoseTableOptions {
  /** Names a stream in messages. */
  file?: string;
  encoding?: string;
  /** Angles for which the table states no unit are degrees. */
  degrees?: boolean;
  /** Of positions for which the table states no unit. Default: m. */
  lengthUnit?: LengthUnit;
  /** The decimal mark, where the table leaves it open. */
  decimal?: DecimalMark;
  /** The columns that may be absent or empty: any of x, y, z, phiX, phiY, phiZ and of `extra`. */
  optional?: readonly string[];
  /** Those that may be absent, but need a value in every row if they are there. */
  omissible?: readonly string[];
  /** Stands in for absent columns. Default: zeros. An empty cell of an optional column is 0. */
  defaultPose?: readonly number[];
  /** Further numeric columns to deliver, such as `t`. */
  extra?: readonly string[];
  /** Called once, before the first row. */
  onHeader?: (header: { orientation: Orientation }) => void;
  /** Told of columns that are not used, and of units that are probably not what was meant. */
  onWarning?: (warning: string) => void;
}

export interface Column {
  name: string;
  /** The index of its cells; -1 where the column is absent. */
  cell: number;
  dimension: 'length' | 'angle' | 'none' | 'any';
  optional: boolean;
  /** The size in SI units of a bare 1, if a header or an option states it. */
  size?: number;
}

export type Orientation = keyof typeof ORIENTATIONS;

const ORIENTATIONS = {
  angles: ['phiX', 'phiY', 'phiZ'],
  quaternion: ['qw', 'qx', 'qy', 'qz'],
  rollPitchYaw: ['roll', 'pitch', 'yaw'],
};
const POSITION = ['x', 'y', 'z'];
const NAMES = [...POSITION, ...Object.values(ORIENTATIONS).flat()];
const WAYS = 'phiX, phiY, phiZ; or qw, qx, qy, qz; or roll, pitch, yaw';

function nameOf({ key }: Heading): string | undefined {
  const short = key
    .replace(/^(field)?(pose)*(position|pos|p|tcp)(?=[xyz]$)/, '')
    .replace(/^(field)?(pose)*(orientation|quaternion|quat)(?=[wxyz]$)/, 'q');
  return NAMES.find((name) => name.toLowerCase() === short);
}

export const POSE_TABLE: TableKind = {
  score(headings) {
    const known = headings.filter((heading) => nameOf(heading) ?? heading.key === 't').length;
    return known < 2 ? 0 : known;
  },
  expected: `a table of poses needs a row that names the columns x, y, z and ${WAYS}`,
};

export interface PoseColumns {
  /** The position's three, then those of the orientation. */
  pose: Column[];
  orientation: Orientation;
  extra: Column[];
}

export function findPoseColumns(table: Table, header: Header, options: PoseTableOptions): PoseColumns {
  const { headings } = header;
  const fail = (reason: string, cell = 0) => new InputError(reason, table.place(header.row, cell));
  const warn = (text: string) => options.onWarning?.(withPlace(text, { file: table.file }));
  const names = headings.map(nameOf);
  const orientation = findOrientation(names, fail);

  const find = (name: string, dimension: Column['dimension'], matches: boolean[]): Column => {
    const [cell, last] = [matches.indexOf(true), matches.lastIndexOf(true)];
    if (last !== cell) throw fail(`the column ${quote(name)} is given twice`, last);
    const optional = options.optional?.includes(name) ?? false;
    if (cell < 0 && !optional && !options.omissible?.includes(name))
      throw fail(missingColumn(name, headings, names));
    const unit = headings[cell]?.unit;
    const size = unit === undefined ? undefined : unitSize(unit, dimension);
    if (unit !== undefined && size === undefined) {
      throw fail(`${quote(unit)} is not a unit for ${quote(name)}: ${UNIT_ADVICE[dimension]}`, cell);
    }
    return { name, cell, dimension, optional, size };
  };
  const group = (members: string[], dimension: Column['dimension'], fallback?: Unit) => {
    const columns = members.map((name) =>
      find(
        name,
        dimension,
        names.map((other) => other === name),
      ),
    );
    // In "x, y, z [mm]" the one unit is meant for all three.
    const stated = [...new Set(columns.flatMap(({ size }) => size ?? []))];
    const bare = columns.find(({ cell, size }) => cell >= 0 && size === undefined);
    if (bare && !fallback && stated.length > 1)
      throw fail(`the column "${bare.name}" needs a unit too`, bare.cell);
    if (bare && fallback && stated.some((size) => size !== UNIT_SIZE[fallback]))
      warn(`the column "${bare.name}" states no unit, so it is read in ${fallback}, unlike its neighbours`);
    return columns.map((column) => ({
      ...column,
      size: column.size ?? (fallback ? UNIT_SIZE[fallback] : stated[0]),
    }));
  };

  const angleUnit: AngleUnit | undefined = options.degrees ? 'deg' : undefined;
  const pose = [
    ...group(POSITION, 'length', options.lengthUnit),
    ...(orientation === 'quaternion'
      ? group(ORIENTATIONS.quaternion, 'none')
      : group(ORIENTATIONS[orientation], 'angle', angleUnit)),
  ];
  const extra = (options.extra ?? []).map((name) => {
    const keys = name === 't' ? ['t', 'time'] : [parseHeading(name).key];
    return find(
      name,
      'any',
      headings.map(({ key }) => keys.includes(key)),
    );
  });
  const all = [...pose, ...extra];
  const unused = headings.filter(({ text }, k) => text && !all.some(({ cell }) => cell === k));
  if (unused.length > 0) {
    // One of them may be a misspelling of a column that is absent.
    const absent = pose.filter(({ cell }) => cell < 0).map(({ name }) => name);
    const remark = absent.length > 0 ? `; the table has no ${listed(absent, 6, 'or')}` : '';
    const titles = unused.map(({ text }) => quote(text));
    warn(`these columns are not used: ${listed(titles, 5)}${remark}`);
  }
  options.onHeader?.({ orientation });
  return { pose, orientation, extra };
}

function findOrientation(names: (string | undefined)[], fail: (reason: string, cell: number) => InputError) {
  const kinds = (Object.keys(ORIENTATIONS) as Orientation[]).filter((kind) =>
    ORIENTATIONS[kind].some((name) => names.includes(name)),
  );
  if (kinds.length < 2) return kinds[0] ?? 'angles';
  const cell = names.findIndex((name) => ORIENTATIONS[kinds[1]].includes(name ?? ''));
  throw fail(`the table gives the orientation in two ways: keep one of ${WAYS}`, cell);
}

function missingColumn(name: string, headings: Heading[], names: (string | undefined)[]): string {
  const start = `the table has no column ${quote(name)}`;
  if (!ORIENTATIONS.angles.includes(name) || names.some((other) => other?.startsWith('phi'))) return start;
  const vague = headings.filter(({ key }) =>
    /^([abcwpr]|r[xyz]|rot[xyz]|q[0-4]|alpha|beta|gamma)$/.test(key),
  );
  const makers = `; makers differ on what ${listed(vague.map(({ text }) => quote(text)))} mean`;
  return `${start}: give the orientation as ${WAYS}${vague.length > 0 ? makers : ''}`;
}

const UNIT_ADVICE = {
  length: 'use m, mm, cm or in',
  angle: 'use rad or deg',
  none: 'it has none',
  any: 'use s, ms, or a unit of length or angle',
};

/** Nothing if the word is no unit of that dimension. */
export function unitSize(word: string, dimension: Column['dimension']): number | undefined {
  if (dimension === 'any') {
    const unit = unitNamed(word.replace(/\/s$/, ''));
    return unit ? UNIT_SIZE[unit] : TIME_UNITS.get(word.toLowerCase());
  }
  const unit = unitNamed(word);
  return unit && unitFor(word, dimension) === unit ? UNIT_SIZE[unit] : undefined;
}
