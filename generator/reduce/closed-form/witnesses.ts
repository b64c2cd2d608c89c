// A leg of fewer than six joints has more equations than unknowns. A root of those that its steps use may
// then break the others, even though the target is reachable. This finds what must be checked to notice.
import { compose, type Frame } from '../../kinematics/frame.js';
import { range } from '../../symbolic/matrix.js';
import type { Geometry } from './geometry.js';
import type { Feature, Loop } from './loop.js';
import { branchValues, runPlan } from './plan.js';
import type { Step } from './search.js';

const endOf = ({ links, motions }: Loop): Frame =>
  compose(
    ...[...links.flatMap((link, joint) => [motions[joint], link]), motions[links.length]].flatMap(
      (frame) => frame ?? [],
    ),
  );

export function findWitnesses({ types, features, probes, size }: Geometry, steps: Step[]): Feature[] {
  const signCount = steps.filter(({ isBranching }) => isBranching).length;
  if (types.length >= 6 || signCount === 0) return [];
  const { joint } = steps[steps.length - 1];
  const { axis, origin, spoke } = features[joint];
  const candidates = types[joint] === 'R' ? [axis, origin] : [axis, origin, spoke];
  // The last sample is the least special one.
  const postures = probes[probes.length - 1].map((probe) => ({
    links: probe.links,
    target: endOf(probe),
    signs: branchValues(steps, probe).map((value) => Math.sign(value as number)),
  }));
  const needed = new Set<Feature>();
  for (const flipped of range(signCount)) {
    const isReal = ({ links, target, signs }: (typeof postures)[number], witnesses: Feature[]) => {
      const other = signs.map((sign, i) => (i === flipped ? -sign : sign));
      return (runPlan({ steps, size, witnesses }, links, target, other).margin as number) > 0;
    };
    const posture = postures.find((candidate) => isReal(candidate, []));
    for (const witness of candidates) if (!posture || !isReal(posture, [witness])) needed.add(witness);
  }
  return [...needed];
}
