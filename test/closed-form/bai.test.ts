import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import { loadModel } from '../../generator/readers/load.js';
import type { Mechanism } from '../../generator/mechanism/mechanism.js';
import { createReference } from '../../generator/reference/index.js';
import { BAI_FIVE_BAR, BAI_FIVE_BAR_DIRECT, BAI_THREE_RRR, pointingPose } from './bai.js';

/** The motors' angles of the solutions that the reference finds from many starts. */
function motorSolutions(mechanism: Mechanism, direction: number[]): number[][] {
  const [reference, random] = [createReference(mechanism), seededRandom(1)];
  const joints = mechanism.legs.flatMap((leg) => leg.joints);
  const starts = Array.from({ length: 80 }, () => joints.map(() => random(-3, 3)));
  return starts
    .map((start) => reference.solve('0T2R', pointingPose(direction), start))
    .filter(({ solved }) => solved)
    .map(({ q }) => q.filter((_, i) => joints[i].actuated));
}

const distanceTo = (list: number[][], angles: number[]) =>
  Math.min(
    ...list.map((other) => Math.max(...other.map((a, i) => Math.abs(2 * Math.sin((a - angles[i]) / 2))))),
  );

describe.each([BAI_FIVE_BAR, BAI_THREE_RRR])('$model', ({ model, direction, solutions, tolerance }) => {
  const mechanism = loadModel(model);

  it("closes at Bai's solutions and at no others", () => {
    const found = motorSolutions(mechanism, direction);
    for (const motors of solutions) expect(distanceTo(found, motors)).toBeLessThan(tolerance);
    for (const motors of found) expect(distanceTo(solutions, motors)).toBeLessThan(tolerance);
  });

  it('is closed at home', () => {
    const q = mechanism.legs.flatMap((leg) => leg.home ?? []);
    expect(Math.hypot(...createReference(mechanism).residual('3T3R', mechanism.home ?? [], q))).toBeLessThan(
      1e-7,
    );
  });
});

it.each(BAI_FIVE_BAR_DIRECT.directions)(
  'the five-bar points along (%f, %f, %f) at the given motor angles',
  (...direction) => {
    const found = motorSolutions(loadModel(BAI_FIVE_BAR.model), direction);
    // The rounding of the direction reaches the motors magnified.
    expect(distanceTo(found, BAI_FIVE_BAR_DIRECT.motors)).toBeLessThan(5e-4);
  },
);
