// The order in which a closed form takes a leg's joints. A slide commutes with a turn about a parallel axis,
// and letting them trade places can bring axes that meet side by side.
import type { AxisJoint, Chain } from '../../kinematics/chain.js';
import { compose, type Frame, IDENTITY, snap } from '../../kinematics/frame.js';
import type { Expr } from '../../symbolic/graph.js';
import { mul } from '../../symbolic/operations.js';

/** Axes meet or are parallel if they do so to within this share of the leg's size, or this many radians. */
export const TOLERANCE = 1e-10;

/** A joint and the next trade places. `sense` is -1 if their axes are opposed. */
export interface Swap {
  first: number;
  sense: number;
}

/** The leg is `start Z(1) links[0] ... Z(n) end`. */
export interface Arrangement {
  start: Frame;
  links: Frame[];
  end: Frame;
  /** Each moves by `sense` times the motion of the chain's joint `index`. */
  joints: { joint: AxisJoint; index: number; sense: number }[];
}

/** A typical length of a chain in numbers. A slide's stroke is not known, and is taken for half a metre. */
export function sizeOf({ fixed, joints }: Chain): number {
  const lengths = fixed.slice(1, -1).map(({ position }) => Math.hypot(...(position as number[])));
  const total = lengths.reduce((a, b) => a + b, 0);
  return total < 1e-12 || joints.some(({ type }) => type === 'P') ? Math.max(total, 0.5) : total;
}

export function arrange(chain: Chain, size: number, swaps: readonly Swap[]): Arrangement {
  const frames = [IDENTITY, ...chain.fixed.slice(1, -1), IDENTITY];
  const joints = chain.joints.map((joint, index) => ({ joint, index, sense: 1 }));
  for (const { first, sense } of swaps) {
    const [a, b] = joints.slice(first);
    const [lead, between, trail] = frames.slice(first);
    if (a.joint.type === 'P') {
      frames.splice(first, 3, compose(lead, between), IDENTITY, trail);
      joints.splice(first, 2, b, { ...a, sense: sense * a.sense });
    } else {
      frames.splice(first, 3, lead, IDENTITY, compose(between, trail));
      joints.splice(first, 2, { ...b, sense: sense * b.sense }, a);
    }
  }
  const [start, ...links] = frames.map((frame) => withoutNoise(frame, size));
  return { start, links: links.slice(0, -1), end: links[links.length - 1], joints };
}

/** Files often give right angles to eleven digits or so. As exact zeros their cosines fold away. */
function withoutNoise({ rotation, position }: Frame, size: number): Frame {
  const cleaned = (entry: Expr, unit: number) =>
    typeof entry === 'number' && Math.abs(entry) < TOLERANCE * unit ? 0 : entry;
  return {
    rotation: rotation.map((row) => row.map((entry) => snap(cleaned(entry, 1)))),
    position: position.map((entry) => cleaned(entry, size)),
  };
}

/** The chain's own motions, in the arrangement's order and sense. */
export const arrangedMotions = ({ joints }: Arrangement, motions: readonly Frame[]): Frame[] =>
  joints.map(({ index, sense }) => ({
    ...motions[index],
    position: motions[index].position.map((entry) => mul(sense, entry)),
  }));

/** The swaps that hold in every sample. */
export function possibleSwaps(samples: readonly Arrangement[]): Swap[] {
  const [{ links, joints }] = samples;
  const isParallel = ({ rotation }: Frame) => rotation[0][2] === 0 && rotation[1][2] === 0;
  return links.flatMap(({ rotation }, first) =>
    joints[first].joint.type !== joints[first + 1].joint.type &&
    samples.every((sample) => isParallel(sample.links[first]))
      ? [{ first, sense: Math.sign(rotation[2][2] as number) }]
      : [],
  );
}
