import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import { loadModel } from '../../generator/readers/load.js';
import { STRUCTURES } from './structures.js';
import { bench, closedFormOf, drawLeg, expectRoundTrip, reframed, serialLeg } from './support.js';

const model = (name: string) => bench(loadModel(`models/${name}.yaml`));
const UPRIGHT = [1, 0, 0, 0, 1, 0, 0, 0, 1];

describe('singular and unreachable targets', () => {
  it.each(STRUCTURES)('give finite results: %s', (_, rows) => {
    const random = seededRandom(3);
    const leg = bench(drawLeg(rows, random));
    const rightAngles = () => leg.draw(random).map((value) => (Math.round(value) * Math.PI) / 2);
    const postures = [leg.draw(random).fill(0), rightAngles(), rightAngles(), rightAngles()];
    const far = [0, 1e-300, 1e-160, 1e3, 1e30, 1e200, Number.MAX_VALUE].flatMap((size) => [
      [0, 0, size, ...UPRIGHT],
      [size, -size, size, ...leg.reference.forward(rightAngles()).slice(3)],
    ]);
    for (const end of [...postures.map((q) => leg.reference.forward(q)), ...far]) {
      expect(
        leg
          .solveAll(end)
          .flatMap(({ q, margin }) => [...q, margin])
          .every(Number.isFinite),
      ).toBe(true);
    }
    // Some branch holds each of these postures, so not all may be ruled out.
    for (const q of postures) {
      expect(Math.max(...leg.solveAll(leg.reference.forward(q)).map(({ margin }) => margin))).toBeGreaterThan(
        -1e-12,
      );
    }
  });

  it.each(['kuka-kr30', 'ur5'])('have a negative margin on every branch beyond the reach of %s', (name) => {
    for (const { margin } of model(name).solveAll([3, 1, 1, ...UPRIGHT])) expect(margin).toBeLessThan(-1e-3);
  });

  it.each([0, 1e-9, -1e-9, Math.PI])(
    'are still reached with the wrist bent by %f, at a margin of zero',
    (bend) => {
      const leg = model('kuka-kr30');
      const q = [0.3, 1.1, -0.4, 0.7, bend, -1.2];
      const end = leg.reference.forward(q);
      const solution = leg.solve(end, [...leg.branch(q).slice(0, 2).map(Math.sign), 1]);
      expect(Math.abs(solution.margin)).toBeLessThan(1e-14);
      expect(leg.miss(solution.q, end)).toBeLessThan(1e-12);
    },
  );

  it('have a margin of zero with the wrist on the first axis', () => {
    for (const { margin } of model('kuka-kr30').solveAll([0, 0, 1.8, ...UPRIGHT])) {
      expect(Math.abs(margin)).toBeLessThan(1e-14);
    }
  });

  it('never rule out a branch by an arbitrary choice from a continuum', () => {
    // With its wrist straight and its elbow nearly so, the UR5 reaches the target for only some q6.
    const [leg, random] = [model('ur5'), seededRandom(4)];
    for (let i = 0; i < 30; i++) {
      const q = [random(-3, 3), random(-3, 3), 0.1, random(-3, 3), 0, random(-3, 3)];
      const signs = leg.branch(q).map((value) => (value < 0 ? -1 : 1));
      expect(Math.abs(leg.solve(leg.reference.forward(q), signs).margin)).toBeLessThan(1e-12);
    }
  });
});

describe('a wrist that is not orthogonal', () => {
  it('is noted with the orientations that it lacks, and an orthogonal one is not', () => {
    // Bends of 60 and 70 deg: their difference and sum, and a share of sin 60 sin 70 (Bongardt 2014).
    expect(model('oblique-wrist-arm').form.notes[0]).toMatch(
      /axis 6 is less than 10 deg or more than 130 deg from axis 4.* 81\.4%/,
    );
    expect(model('kuka-kr30').form.notes.join()).not.toMatch(/cannot reach/);
  });

  it.each([5, 15, 125, 135])('has solutions at a bend of %i deg only between 10 and 130', (degrees) => {
    const leg = bench(drawLeg('R(0,0,0) R(60,0,0) R(-70,0,0)', seededRandom(0)));
    const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
    for (const { margin } of leg.solveAll([0, 0, 0, 1, 0, 0, 0, cos, -sin, 0, sin, cos])) {
      expect(margin > 0).toBe(degrees > 10 && degrees < 130);
    }
  });
});

describe('no closed form is claimed', () => {
  const arm = (gap: number) => `R(0,0,0) R(90,?,0) R(0,?,0) R(90,?,?) R(90,${gap},0) R(90,${gap},0)`;

  it.each([
    ['an oblique 6R', 'R(0,0,0) R(?,?,?) R(?,?,?) R(?,?,?) R(?,?,?) R(?,?,?)'],
    [
      'a wrist after a general 3R, which is a quartic',
      'R(0,0,0) R(?,?,?) R(?,?,?) R(?,?,?) R(?,0,0) R(?,0,0)',
    ],
    ['wrist axes that miss each other by 10 nm', arm(1e-8)],
    ['a planar leg with a spare joint', 'R(0,0,0) R(0,?,0) R(0,?,0) R(0,?,0)'],
    ['two joints on one axis', 'R(0,0,0) R(0,0,?)'],
    ['two parallel slides', 'P(0,0,0) P(0,?,0)'],
    ['seven joints', `${arm(0)} R(90,?,0)`],
  ])('for %s', (_, rows) => {
    const random = seededRandom(5);
    expect(closedFormOf(drawLeg(rows, random))).toBeUndefined();
    expect(closedFormOf(reframed(drawLeg(rows, random), random))).toBeUndefined();
  });

  it('for a mimic joint', () => {
    const joints = [
      { type: 'R', name: 'lift' },
      { type: 'R', a: 1, mimic: { joint: 'lift', multiplier: -1 } },
      { type: 'R', a: 1 },
    ];
    expect(closedFormOf(serialLeg(joints))).toBeUndefined();
  });
});

it.each([1e-3, 1e3])('finds and solves an arm scaled by %f', (scale) => {
  const random = seededRandom(6);
  const leg = bench(
    drawLeg(`R(0,0,0) R(90,${0.2 * scale},0) R(0,${scale},0) R(90,0,${scale}) R(90,0,0) R(90,0,0)`, random),
  );
  for (let i = 0; i < 5; i++) expect(expectRoundTrip(leg, leg.draw(random))).toBe(true);
});
