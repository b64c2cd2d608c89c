// Postures of one leg when the model gives none.
import { range } from '../symbolic/matrix.js';
import { CLOSED, reach } from './close.js';
import { dexterity, legRankOf } from './freedoms.js';
import { best } from './linear.js';
import { type Coordinate, type Limb, type LimbPosture, limbPosture } from './linkage.js';
import { nearestTurn, type Placement } from './placement.js';
import type { Random } from './random.js';

/** A gap up to this may come from a rounded home pose. */
export const NEAR = 0.05;
const RESTARTS = 60;
const ENOUGH = 4;

export type Attempt = LimbPosture & { gap: number };

const clamped = (value: number, { min, max }: Coordinate): number => Math.min(Math.max(value, min), max);

export const isWithin = (value: number, coordinate: Coordinate): boolean =>
  Math.abs(value - clamped(value, coordinate)) <= 1e-12 * coordinate.unit;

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
  const finest = best(drawn, (posture) => dexterity(posture, legRank));
  const isRegular = (posture: LimbPosture) => dexterity(posture, legRank) > 0.1 * dexterity(finest, legRank);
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

/**
 * Postures that reach the platform, from seeded restarts: those within the limits if there are any. Failing
 * that, those that nearly reach it, and failing that, the nearest miss.
 */
export function searchPostures(limb: Limb, platform: Placement, random: Random): Attempt[] {
  const attempts: Attempt[] = [];
  const upTo = (gap: number) => attempts.filter((found) => found.gap <= gap);
  const allowed = (some: Attempt[]) => some.filter(({ q }) => withinLimits(limb, q));
  const isDone = () =>
    allowed(upTo(CLOSED)).length >= ENOUGH ||
    (upTo(CLOSED).length === 0 && allowed(upTo(NEAR)).length >= 3 * ENOUGH);
  while (attempts.length < RESTARTS && !isDone()) {
    attempts.push(attempt(limb, randomJoints(limb, random, 1), platform));
  }
  const nearest = best(attempts, ({ gap }) => -gap);
  const near = upTo(nearest.gap <= CLOSED ? CLOSED : Math.min(NEAR, 2 * nearest.gap));
  return [allowed(near), near].find((some) => some.length > 0) ?? [nearest];
}
