// Enumerates leg chains: every permutation of DH entries that is no duplicate and can make the platform's motion.
import { createLinkage, limbPosture } from '../../analysis/linkage.js';
import { rank } from '../../numeric/linear.js';
import { range } from '../../symbolic/matrix.js';
import { type Kind, KINDS } from './kinds.js';
import { bareLeg } from './mechanism.js';
import { directionsOf, type Length, letters, type LinkRow, parallelRuns, withLengths } from './rows.js';

export interface LegStructure {
  /** Such as `RUU-zzyyz`: the joints, and their axes with all joints at zero. */
  name: string;
  /** With only the lengths that it cannot do without. */
  rows: LinkRow[];
  /** The other lengths that it could have. */
  offsets: Length[];
}

/**
 * Chains whose lengths are all needed: with any of them at zero the leg would lose a freedom. A chain with more
 * lengths is one of these with offsets.
 */
export function enumerateChains(kind: Kind, mostSliders: number): LegStructure[] {
  const chains = KINDS[kind].jointCounts
    .flatMap((count) => skeletons(count, mostSliders))
    .flatMap((skeleton) => {
      const possible = possibleLengths(skeleton);
      return leastSets(possible, (lengths) => canMove(withLengths(skeleton, lengths), kind)).map(
        (lengths) => ({
          rows: withLengths(skeleton, lengths),
          offsets: possible.filter((length) => !lengths.includes(length)),
        }),
      );
    });
  const shapes = chains.map(({ rows }) => shapeOf(rows));
  const distinct = chains.filter((_, i) => shapes.indexOf(shapes[i]) === i);
  const names = distinct.map(({ rows }) => nameOf(rows));
  return distinct.map((chain, i) => {
    const namesakes = names.slice(0, i).filter((name) => name === names[i]).length;
    return { name: `${names[i]}${namesakes ? namesakes + 1 : ''}`, ...chain };
  });
}

function nameOf(rows: LinkRow[]): string {
  const axes = directionsOf(rows).map(({ letter }) => letter);
  return `${letters(rows)}-${axes.join('')}`;
}

/** Of a spherical joint at the platform only the centre counts, and not how its three axes lie on the link. */
function shapeOf(rows: LinkRow[]): string {
  if (!letters(rows).endsWith('S')) return JSON.stringify(rows);
  const [before, { a, d }] = rows.slice(-4);
  return JSON.stringify([rows.slice(0, -4), { ...before, theta: 0 }, a || d]);
}

const ENTRIES: LinkRow[] = ([0, 90] as const).flatMap((alpha): LinkRow[] => [
  { type: 'R', alpha, theta: 0, a: false, d: false },
  { type: 'P', alpha, theta: 0, a: false, d: false },
  { type: 'P', alpha, theta: 90, a: false, d: false },
]);

/** The permutations of joint types and angles, without lengths. */
function skeletons(count: number, mostSliders: number): LinkRow[][] {
  return range(count)
    .reduce<LinkRow[][]>((starts) => starts.flatMap((rows) => ENTRIES.map((row) => [...rows, row])), [[]])
    .filter((rows) => rows.filter(({ type }) => type === 'P').length <= mostSliders && !isDuplicate(rows));
}

function isDuplicate(rows: LinkRow[]): boolean {
  // The mounting on the base sets the first axis.
  if (rows[0].alpha) return true;
  return rows.some(({ type, alpha, theta }, k) => {
    if (type === 'R') return false;
    // A slider along the axis before it could change places with that joint, and its theta would only shift the
    // zero of a parallel neighbour.
    return (k > 0 && !alpha) || (theta > 0 && rows[k + 1]?.alpha === 0);
  });
}

/** Offsets along parallel axes add up, those at either end belong to base and platform, and a slider has no place. */
function possibleLengths(rows: LinkRow[]): Length[] {
  const innerRuns = parallelRuns(rows).slice(1, -1);
  const first = rows.findIndex(({ type }) => type === 'R');
  return rows.flatMap(({ type }, row): Length[] => [
    ...(type === 'R' && row > first ? [{ row, key: 'a' as const }] : []),
    ...(innerRuns.some((run) => run[0] === row) ? [{ row, key: 'd' as const }] : []),
  ]);
}

/** The sets that suffice and have no smaller part that does. Any superset of one also suffices. */
function leastSets<T>(items: T[], suffices: (set: T[]) => boolean): T[][] {
  if (!suffices(items)) return [];
  const needed = items.filter((item) => !suffices(items.filter((other) => other !== item)));
  const subsets = items
    .reduce<T[][]>(
      (sets, item) => [...(needed.includes(item) ? [] : sets), ...sets.map((set) => [...set, item])],
      [[]],
    )
    .sort((a, b) => a.length - b.length);
  const found: T[][] = [];
  for (const set of subsets) {
    if (!found.some((least) => least.every((item) => set.includes(item))) && suffices(set)) found.push(set);
  }
  return found;
}

/** Whether the leg, by itself, has no joint to spare and can shift its end in all directions of the motion. */
function canMove(rows: LinkRow[], kind: Kind): boolean {
  const shifts = KINDS[kind].coordinates.filter((index) => index < 3).length;
  const [limb] = createLinkage(bareLeg(rows)).limbs;
  return trialPostures(rows).some((q) => {
    const { twists, singularTwists } = limbPosture(limb, q);
    const isIndependent = singularTwists[rows.length - 1].singularValue > 1e-6;
    return isIndependent && rows.length - rank(twists.map((twist) => twist.slice(3))) === shifts;
  });
}

/**
 * A generic posture. A leg of fewer than six joints may shift its end only while its first and last revolute axes
 * are parallel, as the RUU leg does: so the run between them is also tried at right angles.
 */
function trialPostures(rows: LinkRow[]): number[][] {
  const generic = rows.map((_, k) => 0.5 + 0.4 * Math.sin(7 * (k + 1)) ** 2);
  const runs = parallelRuns(rows);
  if (rows.length === 6 || runs.length !== 3) return [generic];
  const signs = directionsOf(rows).map(({ sign }) => sign);
  const [first, ...others] = runs[1];
  const turned = others.reduce((total, k) => total + signs[k] * generic[k], 0);
  return [0, Math.PI / 2].map((total) => generic.with(first, signs[first] * (total - turned)));
}
