// Mounts a chain in every way, and keeps the structures that move as the task needs and that their actuators hold.
import { actuationAt } from '../../analysis/freedoms.js';
import { createLinkage, type Linkage } from '../../analysis/linkage.js';
import { type Mobility, mobilityOf } from '../../analysis/mobility.js';
import { placementOf } from '../../kinematics/placement.js';
import type { Mechanism } from '../../mechanism/mechanism.js';
import { NEGLIGIBLE } from '../../numeric/linear.js';
import { seededRandom } from '../../numeric/random.js';
import { range } from '../../symbolic/matrix.js';
import type { LegStructure } from './chains.js';
import { type Kind, KINDS } from './kinds.js';
import { type Alignment, parametersOf, type Size, type Structure, structureMechanism } from './mechanism.js';
import { aimedPosture, assemble, hasIdleJoint } from './postures.js';
import { letters, plainLetters } from './rows.js';

/** The ways in which chains are mounted. */
export interface Mountings {
  kind: Kind;
  base: Alignment[];
  platform: Alignment[];
  /** The joints that may be actuated, counted from 0. */
  actuated: number[];
  passiveSliders: number;
  offsets: boolean;
}

export const REJECTIONS = {
  leg: 'a leg cannot follow the motion',
  idle: 'a joint never moves, which repeats a shorter chain',
  reach: 'the legs do not close at any of the trial sizes',
  mobility: 'the assembled legs leave another motion',
  actuation: 'the actuators cannot hold the platform',
};
export type Rejection = keyof typeof REJECTIONS;

/** A structure with a closed posture, at dimensions that have nothing to do with any study. */
export interface Found {
  structure: Structure;
  /** An index into `TRIAL_LINKS`. */
  trial: number;
  homes: number[][];
}

export interface Screening {
  found: Found[];
  /** One entry for each structure that was dropped. */
  rejected: Rejection[];
}

/**
 * The lengths of a chain's links, repeated as needed. Long links reach in most chains; where a link is an offset beside
 * a slider or along an axis, it must be shorter than the way to the platform.
 */
const TRIAL_LINKS = [
  [0.6],
  [0.44],
  [0.25],
  [0.1],
  [0.2, 0.5],
  [0.5, 0.2],
  [0.15, 0.15, 0.5],
  [0.15, 0.5, 0.5],
  [0.5, 0.15, 0.15],
  [0.5, 0.5, 0.15],
];
const TRIAL_SIZES = { baseRadius: 0.55, platformRadius: 0.23, offset: 0.05, tilt: 0.7 };
const TRIAL_POSE = [0.031, -0.047, 0.42, 0.11, -0.07, 0.17];

const trialPose = (kind: Kind): number[] =>
  TRIAL_POSE.map((value, index) => (KINDS[kind].coordinates.includes(index) ? value : 0));

/** The mechanism at which a structure is judged. No two of its dimensions are in a special ratio. */
export function trialMechanism(structure: Structure, kind: Kind, trial: number): Mechanism {
  const links = TRIAL_LINKS[trial];
  const firstLink = parametersOf(structure).findIndex(({ size }) => size === 'link');
  const value = (size: Size, index: number) => {
    if (size === 'spread') return 0.1 * (index % 2 ? 3.3 : -1);
    const typical = size === 'link' ? links[(index - firstLink) % links.length] : TRIAL_SIZES[size];
    return typical * (1 + 0.15 * Math.sin(3 * index) ** 2);
  };
  return { ...structureMechanism(structure, { value, extension: [0, 2] }), home: trialPose(kind) };
}

export function screenChain(chain: LegStructure, mountings: Mountings): Screening {
  const { kind } = mountings;
  const { rows } = chain;
  const offsets = mountings.offsets ? chain.offsets : [];
  const passiveSliders = (actuated: number) =>
    rows.filter(({ type }, k) => type === 'P' && k !== actuated).length;
  const choices = mountings.actuated.filter(
    (k) => k < rows.length && passiveSliders(k) <= mountings.passiveSliders,
  );
  // A spherical joint has no direction.
  const isRound = letters(rows).endsWith('S') && offsets.length === 0;
  const platforms = isRound ? mountings.platform.slice(0, 1) : mountings.platform;
  const legs = KINDS[kind].coordinates.length;
  const stem = offsets.length > 0 ? chain.name.replace(/^[A-Z]+/, plainLetters(rows)) : chain.name;

  const screening: Screening = { found: [], rejected: [] };
  if (choices.length === 0) return screening;
  for (const [base, platform] of mountings.base.flatMap((base) => platforms.map((other) => [base, other]))) {
    const mounted = mount(
      { name: '', legs, rows, offsets, actuated: 0, base, platform, flipped: false },
      kind,
    );
    for (const actuated of choices) {
      if (typeof mounted === 'string') {
        screening.rejected.push(mounted);
        continue;
      }
      const { trial, mobility } = mounted;
      const name = `${legs}-${stem}-${actuated + 1}${base[0]}${platform[0]}`;
      const structure = { ...mounted.structure, name, actuated };
      const homes = mobility.atHome.assembly.postures.map(({ q }) => q);
      if (isHeld({ ...mounted.linkage, mechanism: trialMechanism(structure, kind, trial) }, mobility))
        screening.found.push({ structure, trial, homes });
      else screening.rejected.push('actuation');
    }
  }
  return screening;
}

interface Mounted {
  structure: Structure;
  trial: number;
  linkage: Linkage;
  mobility: Mobility;
}

function mount(upright: Structure, kind: Kind): Mounted | Rejection {
  const platform = placementOf(trialPose(kind));
  const random = seededRandom(1);
  let rejection: Rejection = 'leg';
  for (const structure of [upright, { ...upright, flipped: true }]) {
    const linkageAt = (trial: number) => createLinkage(trialMechanism(structure, kind, trial));
    const aimed = aimedPosture(linkageAt(0).limbs[0], platform, kind, random);
    if (!aimed) continue;
    if (hasIdleJoint(aimed, kind)) return 'idle';
    rejection = 'reach';
    for (const trial of range(TRIAL_LINKS.length)) {
      const linkage = linkageAt(trial);
      const assembly = assemble(linkage, platform, kind, random);
      if (!assembly) continue;
      const mobility = mobilityOf(linkage, assembly);
      return movesAs(kind, mobility) ? { structure, trial, linkage, mobility } : 'mobility';
    }
  }
  return rejection;
}

/** Whether the platform, after finite motion, has all the freedoms of the kind and no other, and no leg has any. */
export function movesAs(kind: Kind, { generic }: Mobility): boolean {
  const { coordinates } = KINDS[kind];
  const isOfKind = (twist: number[]) =>
    twist.every((rate, index) => coordinates.includes(index) || Math.abs(rate) < NEGLIGIBLE);
  return generic.every(
    ({ motions, twists }) =>
      motions.length === coordinates.length && twists.length === coordinates.length && twists.every(isOfKind),
  );
}

const isHeld = (linkage: Linkage, { generic }: Mobility): boolean =>
  generic.some((freedoms) => actuationAt(linkage, freedoms).loose === 0);
