// A leg as rows of a modified DH table in which angles are right or zero, and lengths are present or absent.
import type { JointType } from '../../mechanism/mechanism.js';
import { range } from '../../symbolic/matrix.js';

export interface LinkRow {
  type: JointType;
  alpha: 0 | 90;
  /** Of a slider. A revolute joint's is its coordinate. */
  theta: 0 | 90;
  a: boolean;
  d: boolean;
}

export interface Length {
  row: number;
  key: 'a' | 'd';
}

export const lengthName = ({ row, key }: Length): string => `${key}${row + 1}`;

export const lengthsOf = (rows: LinkRow[]): Length[] =>
  rows.flatMap((entry, row) =>
    (['a', 'd'] as const).filter((key) => entry[key]).map((key) => ({ row, key })),
  );

export const withLengths = (rows: LinkRow[], lengths: Length[]): LinkRow[] =>
  rows.map((entry, k) => {
    const has = (key: Length['key']) => lengths.some((length) => length.row === k && length.key === key);
    return { ...entry, a: has('a'), d: has('d') };
  });

export interface Direction {
  letter: string;
  sign: number;
}

/** Each joint's axis when all joints are at zero. */
export function directionsOf(rows: LinkRow[]): Direction[] {
  let [x, y, z] = [...'xyz'].map((letter) => ({ letter, sign: 1 }));
  const opposite = ({ letter, sign }: Direction) => ({ letter, sign: -sign });
  return rows.map(({ alpha, theta }) => {
    if (alpha) [y, z] = [z, opposite(y)];
    if (theta) [x, y] = [y, opposite(x)];
    return z;
  });
}

/** The revolute joints, in runs whose axes are parallel in every posture. */
export function parallelRuns(rows: LinkRow[]): number[][] {
  const directions = directionsOf(rows);
  const runs: number[][] = [];
  for (const k of range(rows.length).filter((k) => rows[k].type === 'R')) {
    const run = runs.at(-1);
    if (run && directions[run[0]].letter === directions[k].letter) run.push(k);
    else runs.push([k]);
  }
  return runs;
}

export const plainLetters = (rows: LinkRow[]): string => rows.map(({ type }) => type).join('');

/** With U for two revolute axes that cross, and S for three that meet. Joints are merged from the platform on. */
export function letters(rows: LinkRow[]): string {
  const crossesPrevious = (k: number) =>
    k > 0 && rows[k].type === 'R' && rows[k - 1].type === 'R' && rows[k].alpha === 90 && !rows[k].a;
  let text = '';
  for (let k = rows.length - 1; k >= 0;) {
    const merged = !crossesPrevious(k) ? 1 : crossesPrevious(k - 1) && !rows[k - 1].d ? 3 : 2;
    text = [rows[k].type, 'U', 'S'][merged - 1] + text;
    k -= merged;
  }
  return text;
}
