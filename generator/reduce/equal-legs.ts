import { chainOf } from '../kinematics/chain.js';
import { flatten } from '../kinematics/frame.js';
import { namedLegs } from '../support/wording.js';
import { Graph, isNode } from '../symbolic/graph.js';
import type { LegGroup, Pass } from './reduction.js';

/** Legs with the same joints and the same links between them, wherever they are mounted and whatever their names. */
export const equalLegs: Pass = {
  name: 'equal legs',
  run({ legs, groups }) {
    const graph = new Graph();
    const merged = new Map<string, LegGroup>();
    for (const group of groups) {
      const leg = legs[group.legs[0]];
      const { fixed, joints } = chainOf(leg, (name) => graph.input(name));
      const key = JSON.stringify([
        [group.rank, leg.parent, leg.joints.map(({ actuated }) => actuated)],
        joints.map(({ type, coordinate, multiplier }) => [type, coordinate, multiplier]),
        fixed
          .slice(1, -1)
          .flatMap(flatten)
          .map((entry) => (isNode(entry) ? `#${entry.id}` : entry)),
      ]);
      merged.set(key, { ...group, legs: [...(merged.get(key)?.legs ?? []), ...group.legs] });
    }
    const shared = [...merged.values()].filter((group) => group.legs.length > 1);
    return {
      changes: { groups: [...merged.values()] },
      found: shared.map((group) => `${namedLegs(group.legs)} are equal, and share their kernels`),
    };
  },
};
