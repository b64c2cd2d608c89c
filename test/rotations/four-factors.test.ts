import { describe, expect, it } from 'vitest';
import * as r from '../../generator/rotations/index.js';
import {
  chain,
  DEG,
  expectClose,
  I,
  randomAxes,
  randomRotations,
  rot,
  samples,
  SPECIAL_ROTATIONS,
  times,
  turns,
  X,
  Y,
  Z,
} from './support.js';

const [A, B] = [rot([3, 4, 5], -120 * DEG), rot([5, 4, 3], Math.PI)];
const costOf = (angles, weights = [1, 1, 1, 1]) =>
  angles.reduce((sum, angle, i) => sum + weights[i] * Math.abs(angle), 0);
const SIXTY = [
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
  [1, 1, 0],
];
const CIRCLE = Array.from({ length: 120 }, (_, i) => (3 * i - 179) * DEG);

describe('four factors', () => {
  it.each([
    [A, 'ZXYX', 1, 1, [-132.3445, 0, -70.0344, 42.9322], 245.311],
    [A, 'ZXYX', 1, 1, [-91.0189, 13.49, -75.1421, -0.1604], 179.811],
    [B, 'XZXZ', -1, 0, [0, -51.3402, -129.7918, -128.6598], 309.792],
    [B, 'XZXZ', -1, 0, [-105.37, -50.7692, -50.7678, -52.2376], 259.145],
    [A, 'XZYX', 1, 0, [-74.97, -103.2971, 0, 2.3496], 180.617],
  ])("match Brezov's example %#", (rotation, axes, branch, index, degrees, cost) => {
    const { angles } = r.fourAxisAngles(rotation, axes, {
      branch,
      fixed: { index, angle: degrees[index] * DEG },
    });
    expectClose(times(1 / DEG, angles), degrees, 1e-4);
    expectClose(costOf(angles) / DEG, cost, 1e-3);
  });

  it('recover the other angles from any one', () => {
    samples(40, 4).forEach((fractions, i) => {
      const [axes, angles] = [randomAxes(4, i), times(3, fractions)];
      const fixed = { index: i % 4, angle: angles[i % 4] };
      const both = [1, -1].map((branch) => r.fourAxisAngles(turns(axes, angles), axes, { branch, fixed }));
      for (const result of both) expectClose(turns(axes, result.angles), turns(axes, angles));
      const errors = both.map((result) => costOf(result.angles.map((angle, k) => angle - angles[k])));
      expect(Math.min(...errors)).toBeLessThan(1e-10);
    });
  });

  it('list exactly the first angles that work, and default to the least singular', () => {
    const counts = new Set();
    randomRotations(30).forEach((rotation, i) => {
      const axes = randomAxes(4, i);
      const [arcs, safest] = [r.spareAngleArcs(rotation, axes), r.fourAxisAngles(rotation, axes)];
      counts.add(arcs.length);
      expect(safest.reachable).toBe(arcs.length > 0);
      for (const angle of CIRCLE) {
        const result = r.fourAxisAngles(rotation, axes, { fixed: { index: 0, angle } });
        const listed = arcs.some(([from, to]) => (angle >= from ? angle : angle + 2 * Math.PI) <= to);
        expect(result.reachable).toBe(listed);
        expect(result.discriminant).toBeLessThanOrEqual(safest.discriminant + 1e-12);
      }
    });
    expect([...counts].sort()).toEqual([0, 1, 2]);
    for (const rotation of SPECIAL_ROTATIONS)
      expect(r.spareAngleArcs(rotation, 'XZYX')).toEqual([[-Math.PI, Math.PI]]);
  });

  it('leave the first angle at zero when it changes nothing', () => {
    expectClose(r.fourAxisAngles(rot(SIXTY[0], 1), SIXTY).angles[0], 0);
  });

  it('reach every rotation when the acute angles add up to pi', () => {
    expect(r.reachesEveryRotation(SIXTY)).toBe(true);
    for (const rotation of [...randomRotations(50), ...SPECIAL_ROTATIONS]) {
      const { angles, reachable } = r.fourAxisAngles(rotation, SIXTY);
      expect(reachable).toBe(true);
      expectClose(turns(SIXTY, angles), rotation);
    }
    const obtuse = [0, 170, 340, 360].map((degrees) => chain(rot(Z, degrees * DEG), X));
    expect(r.reachesEveryRotation(obtuse)).toBe(false);
    expect(r.fourAxisAngles(rot(Y, 1), obtuse).reachable).toBe(false);
    expect(r.cheapestFourAxisAngles(rot(Y, 1), obtuse).reachable).toBe(false);
    expect([r.reachesEveryRotation('ZXZ'), r.reachesEveryRotation([Z, X, [1, 1, 0]])]).toEqual([true, false]);
  });
});

describe('the cheapest four factors', () => {
  it("match or beat Brezov's optima", () => {
    const first = r.cheapestFourAxisAngles(A, 'ZXYX');
    expectClose(times(1 / DEG, [...first.angles, first.cost]), [-91.178, 13.449, -75.105, 0, 179.732], 1e-3);
    expectClose(r.cheapestFourAxisAngles(B, 'XZXZ').cost / DEG, 259.145, 1e-3);
    expectClose(r.cheapestFourAxisAngles(A, 'XZYX').cost / DEG, 180.617, 1e-3);
  });

  it('cost no more than any sampled solution, under any weights', () => {
    samples(5, 8).forEach((fractions, i) => {
      const [axes, weights] = [randomAxes(4, i), fractions.slice(4).map(Math.abs)];
      const rotation = turns(axes, times(3, fractions));
      const { angles, cost } = r.cheapestFourAxisAngles(rotation, axes, { weights });
      expectClose(turns(axes, angles), rotation, 2e-12);
      expectClose(cost, costOf(angles, weights));
      const rivals = CIRCLE.flatMap((angle) =>
        [1, -1].map((branch) => r.fourAxisAngles(rotation, axes, { branch, fixed: { index: 1, angle } })),
      );
      for (const rival of rivals.filter(({ reachable }) => reachable))
        expect(cost).toBeLessThanOrEqual(costOf(rival.angles, weights) + 1e-12);
    });
  });

  it('use one turn where one is enough', () => {
    expectClose(r.cheapestFourAxisAngles(I, 'ZXZX').angles, [0, 0, 0, 0]);
    expectClose(r.cheapestFourAxisAngles(rot(X, 1), 'ZXYX', { weights: [1, 1, 1, 2] }).angles, [0, 1, 0, 0]);
  });
});
