// Postures in which a leg can follow the platform's motion.
import { CLOSED, jointRates, reach } from '../../analysis/close.js';
import { isWithin } from '../../analysis/leg-search.js';
import {
  type Assembly,
  type Limb,
  type LimbPosture,
  limbPosture,
  type Linkage,
} from '../../analysis/linkage.js';
import type { Placement } from '../../kinematics/placement.js';
import { largest, transpose } from '../../numeric/linear.js';
import type { Random } from '../../numeric/random.js';
import { range } from '../../symbolic/matrix.js';
import { type Kind, KINDS } from './kinds.js';

const AIMING_RESTARTS = 3;
const REACHING_RESTARTS = 12;
/** Axes that must be parallel come out so only to about the square root of the gap. */
const NOISE = 1e-4;

const drawPosture = (limb: Limb, random: Random): LimbPosture =>
  limbPosture(
    limb,
    limb.leg.joints.map(({ type }) => (type === 'R' ? random(-Math.PI, Math.PI) : random(0.2, 0.6))),
  );

/** Whether every joint adds a freedom, and the leg resists none of the twists of the kind. */
function canFollow({ q, singularTwists }: LimbPosture, kind: Kind): boolean {
  const resists = (twist: number[]) =>
    KINDS[kind].coordinates.some((index) => Math.abs(twist[index]) > NOISE);
  return (
    singularTwists[q.length - 1].singularValue > NOISE &&
    !singularTwists.slice(q.length).some(({ vector }) => resists(vector))
  );
}

/**
 * A posture that can follow, at the platform's orientation but at any position. The directions of the axes decide
 * that, so this test is quick and does not depend on the lengths.
 */
export function aimedPosture(
  limb: Limb,
  platform: Placement,
  kind: Kind,
  random: Random,
): LimbPosture | undefined {
  const blindToPosition = { ...limb, size: 1e15 };
  for (let restart = 0; restart < AIMING_RESTARTS; restart++) {
    const { q, gap } = reach(
      blindToPosition,
      limbPosture(blindToPosition, drawPosture(limb, random).q),
      platform,
    );
    const posture = limbPosture(limb, q);
    if (gap <= CLOSED && canFollow(posture, kind)) return posture;
  }
  return undefined;
}

export function hasIdleJoint(posture: LimbPosture, kind: Kind): boolean {
  const able = { ...posture, singularTwists: posture.singularTwists.slice(0, posture.q.length) };
  const twists = KINDS[kind].coordinates.map((index) => range(6).map((i) => Number(i === index)));
  return transpose(twists.map((twist) => jointRates(able, twist))).some((rates) => largest(rates) < NOISE);
}

/** Closes every leg on the platform, in a posture that can follow. */
export function assemble(
  { limbs }: Linkage,
  platform: Placement,
  kind: Kind,
  random: Random,
): Assembly | undefined {
  const postures: LimbPosture[] = [];
  for (const [leg, limb] of limbs.entries()) {
    for (let restart = 0; postures.length === leg; restart++) {
      if (restart === REACHING_RESTARTS) return undefined;
      const start = leg > 0 && restart === 0 ? limbPosture(limb, postures[0].q) : drawPosture(limb, random);
      const posture = reach(limb, start, platform);
      const isAllowed = posture.q.every((value, k) => isWithin(value, limb.coordinates[k]));
      if (posture.gap <= CLOSED && isAllowed && canFollow(posture, kind)) postures.push(posture);
    }
  }
  return { platform, postures };
}
