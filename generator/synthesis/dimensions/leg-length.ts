// The length of a leg: its fixed links, and the way that each slider needs.
import { type Parameters, transformFrame } from '../../kinematics/chain.js';
import type { Mechanism } from '../../mechanism/mechanism.js';
import { norm } from '../../numeric/linear.js';
import type { Range } from '../study/types.js';

/** For each joint, the span of its travel in all legs of its type, since those are built alike. */
export function sharedTravel(
  { legs }: Mechanism,
  least: ArrayLike<number>,
  most: ArrayLike<number>,
): Range[] {
  const keys = legs.flatMap(({ type, joints }) => joints.map((_, k) => `${k} ${type}`));
  const spans = new Map<string, Range>();
  keys.forEach((key, i) => {
    const [low, high] = spans.get(key) ?? [Infinity, -Infinity];
    spans.set(key, [Math.min(low, least[i]), Math.max(high, most[i])]);
  });
  return keys.map((key) => spans.get(key) as Range);
}

/** Of the longest leg. A slider counts from its zero, where it is fixed, to the far ends of its travel. */
export function legLengthOf({ legs }: Mechanism, parameters: Parameters, travel: Range[]): number {
  const measured = new Set<string>();
  let [longest, first] = [0, 0];
  for (const { type, chain, tip, joints } of legs) {
    if (!measured.has(type)) {
      const links = [...chain.map(({ origin }) => origin), tip].map((transform) =>
        transform.some(({ kind }) => kind[0] === 'T')
          ? norm(transformFrame(transform, parameters).position as number[])
          : 0,
      );
      const slides = chain.map(({ type, coordinate, multiplier, offset }) => {
        const ends = travel[first + coordinate].map((value) => multiplier * value + offset);
        return type === 'P' ? Math.max(0, ...ends) - Math.min(0, ...ends) : 0;
      });
      longest = Math.max(
        longest,
        [...links, ...slides].reduce((sum, length) => sum + length),
      );
    }
    measured.add(type);
    first += joints.length;
  }
  return longest;
}
