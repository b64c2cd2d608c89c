// Postures of one leg when the model gives none.
import { nearestTurn, type Placement } from '../kinematics/placement.js';
import { best, minus, norm, rank, singularValues } from '../numeric/linear.js';
import type { Random } from '../numeric/random.js';
import { range } from '../symbolic/matrix.js';
import { CLOSED, reach } from './close.js';
import { dexterity, legRankOf } from './freedoms.js';
import { type Coordinate, type Limb, type LimbPosture, limbPosture } from './linkage.js';

/** A gap up to this may come from a rounded home pose. */
export const NEAR = 0.05;
const RESTARTS = 60;
const ENOUGH = 4;

export type Attempt = LimbPosture & { gap: number };

const excess = (value: number, { min, max, unit }: Coordinate): number =>
  Math.max(min - value, value - max, 0) / unit;

export const isWithin = (value: number, coordinate: Coordinate): boolean =>
  excess(value, coordinate) <= 1e-12;

const withinLimits = ({ coordinates }: Limb, q: number[]): boolean =>
  q.every((value, k) => isWithin(value, coordinates[k]));

/** The part of a coordinate's range that is worth searching: at most a turn, or twice the size, wide. */
function searchRange({ min, max, unit }: Coordinate, turns: boolean): { middle: number; half: number } {
  const half = Math.min((max - min) / 2, turns ? Math.PI : unit);
  return { middle: Math.min(Math.max(0, min + half), max - half), half };
}

const searchRanges = ({ coordinates, leg }: Limb) =>
  coordinates.map((coordinate, k) => searchRange(coordinate, leg.joints[k].type === 'R'));

const randomJoints = (limb: Limb, random: Random, share: number): number[] =>
  searchRanges(limb).map(({ middle, half }) => middle + share * half * random(-1, 1));

/** Zeros if they are regular and within the limits, else mid-range if that is, else a well-conditioned draw. */
export function regularPosture(limb: Limb, random: Random): LimbPosture {
  const drawn = range(8).map(() => limbPosture(limb, randomJoints(limb, random, 0.6)));
  const middles = limb.coordinates.map(({ min, max }, k) =>
    Number.isFinite(max - min) ? (min + max) / 2 : searchRanges(limb)[k].middle,
  );
  const plain = [middles.map(() => 0), middles].filter((q) => withinLimits(limb, q));
  const legRank = Math.max(...drawn.map(legRankOf));
  // A stretched arm of few joints keeps its rank, but is singular for the position alone.
  const velocities = ({ twists }: LimbPosture) => twists.map((twist) => twist.slice(0, 3));
  const positionRank = Math.max(...drawn.map((posture) => rank(velocities(posture))));
  const score = (posture: LimbPosture) =>
    Math.min(dexterity(posture, legRank), singularValues(velocities(posture))[positionRank - 1] ?? 1);
  const finest = best(drawn, score);
  const isRegular = (posture: LimbPosture) => score(posture) > 0.1 * score(finest);
  return plain.map((q) => limbPosture(limb, q)).find(isRegular) ?? finest;
}

function attempt(limb: Limb, seed: number[], platform: Placement): Attempt {
  const ranges = searchRanges(limb);
  const settle = (start: number[]): Attempt => {
    const found = reach(limb, limbPosture(limb, start), platform);
    const q = found.q.map((value, k) =>
      limb.coordinates[k].periodic ? nearestTurn(value, ranges[k].middle) : value,
    );
    return { ...found, q };
  };
  const pulledIn = (value: number, k: number) => {
    const { middle, half } = ranges[k];
    return isWithin(value, limb.coordinates[k]) ? value : middle + 0.8 * half * Math.sign(value - middle);
  };
  let found = settle(seed);
  // A leg with freedoms to spare can slide along them into its limits.
  const hasSpare = found.q.length > legRankOf(found);
  for (let i = 0; i < 4 && hasSpare && found.gap <= CLOSED && !withinLimits(limb, found.q); i++) {
    const next = settle(found.q.map(pulledIn));
    if (next.gap > CLOSED) break;
    found = next;
  }
  return found;
}

/** Whether the platform is further from the leg's foot than all of its links are long. */
function isBeyondReach({ chain, size }: Limb, platform: Placement): boolean {
  const [foot, ...offsets] = chain.fixed.map(({ position }) => position as number[]);
  const shortfall = offsets.reduce(
    (rest, offset) => rest - norm(offset),
    norm(minus(platform.position, foot)),
  );
  return chain.joints.every(({ type }) => type === 'R') && shortfall > NEAR * size;
}

/**
 * Postures that reach the platform, from seeded restarts: failing that, those that nearly reach it, and
 * failing that, the nearest miss. Of these, the ones within the limits, or else the least outside them.
 */
export function searchPostures(limb: Limb, platform: Placement, random: Random): Attempt[] {
  const attempts: Attempt[] = [];
  const upTo = (gap: number) => attempts.filter((found) => found.gap <= gap);
  const allowed = (some: Attempt[]) => some.filter(({ q }) => withinLimits(limb, q));
  const restarts = isBeyondReach(limb, platform) ? ENOUGH : RESTARTS;
  while (attempts.length < restarts && allowed(upTo(CLOSED)).length < ENOUGH) {
    attempts.push(attempt(limb, randomJoints(limb, random, 1), platform));
  }
  const nearest = best(attempts, ({ gap }) => -gap);
  if (nearest.gap > NEAR) return [nearest];
  const near = upTo(nearest.gap <= CLOSED ? CLOSED : Math.min(NEAR, 2 * nearest.gap));
  const overshoot = ({ q }: Attempt) => norm(q.map((value, k) => excess(value, limb.coordinates[k])));
  return allowed(near).length > 0 ? allowed(near) : [best(near, (found) => -overshoot(found))];
}
