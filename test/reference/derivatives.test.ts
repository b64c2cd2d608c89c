import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import { NAMED_CHARTS } from '../../generator/mechanism/mechanism.js';
import { TASK_NAMES } from '../../generator/mechanism/tasks.js';
import { chartOf } from '../../generator/reference/charts.js';
import { createReference } from '../../generator/reference/index.js';
import { product, rotationOf, screw, X, Y, Z } from '../../generator/reference/transforms.js';
import { homeJoints, randomMechanism } from '../support/random-mechanism.js';
import { along, expectFrameRates, expectGradients, expectNear } from './support.js';

function sample(seed, options) {
  const mechanism = randomMechanism(seed, options);
  const random = seededRandom(seed + 1000);
  const near = (values) => values.map((value) => value + random(-0.2, 0.2));
  const [q, pose] = [near(homeJoints(mechanism)), near(mechanism.home)];
  const [qd, poseRate] = [q, pose].map((values) => values.map(() => random(-1, 1)));
  return { mechanism, reference: createReference(mechanism), q, pose, qd, poseRate };
}

const OBLIQUE = [
  [Math.SQRT1_2, Math.SQRT1_2, 0],
  [Math.SQRT1_2, -Math.SQRT1_2, 0],
  [0.6 * Math.SQRT1_2, 0.6 * Math.SQRT1_2, 0.8],
];
const CHARTS = [
  ...NAMED_CHARTS.map((name) => ({ name })),
  { name: 'grp', a: 0.5 },
  { name: 'davenport', axes: [Z, X, Y] },
  { name: 'davenport', axes: OBLIQUE },
];

describe('derivatives equal finite differences', () => {
  test.each(TASK_NAMES)('of the residual of %s, in both forms', (task) => {
    for (const form of ['robust', 'published']) {
      expectGradients(sample(TASK_NAMES.indexOf(task), { legs: [2, 3], residual: { form } }), task);
    }
  });

  test.each(CHARTS)('in the chart $name', (chart) => {
    const drawn = sample(7, { legs: 2, residual: { chart } });
    expectGradients(drawn, '3T');
    expectGradients({ ...drawn, q: homeJoints(drawn.mechanism), pose: drawn.mechanism.home }, '3T3R');
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('of the end frame and the Jacobian, seed %i', (seed) => {
    expectFrameRates(sample(seed, { legs: 2 }), 1);
  });
});

describe('charts', () => {
  const E0 = [
    [9, -12, 20],
    [20, 15, 0],
    [-12, 16, 15],
  ].map((row) => row.map((entry) => entry / 25));

  test.each([
    [{ name: 'rotation-vector' }, 0.429000739],
    [{ name: 'gibbs' }, 0.5],
    [{ name: 'mrp' }, 0.444444444],
    [{ name: 'cayley-3' }, 0.435703627],
    [{ name: 'cayley-4' }, 0.432740427],
    [{ name: 'grp', a: 0.5 }, 0.461538462],
    [{ name: 'quaternion-vector' }, 0.4],
    [{ name: 'lambert' }, 0.421637021],
    [{ name: 'breusing' }, 0.432890554],
    [{ name: 'linear' }, 0.32],
  ])('%o has its known value', (choice, x) => {
    expectNear(chartOf(choice)(E0).values, [2 * x, 2 * x, x], 2e-9);
  });

  test('swing and twist have their known values', () => {
    expectNear(chartOf({ name: 'swing-twist' })(E0).values, [0.927295218, 0.6, 0.8], 1e-9);
  });

  test.each([
    [{ name: 'tait-bryan' }, [Z, Y, X], [2.5, -0.6, -1.9]],
    [{ name: 'davenport', axes: [X, Z, Y] }, [X, Z, Y], [-0.6, -1.9, 2.5]],
    [{ name: 'davenport', axes: OBLIQUE }, OBLIQUE, [2.5, -0.6, -1.9]],
  ])('angles come back from the rotation that they build (%#)', (choice, axes, rows) => {
    const error = rotationOf(product(...[2.5, -0.6, -1.9].map((angle, i) => screw('R', axes[i]).by(angle))));
    expectNear(chartOf(choice)(error).values, rows, 1e-13);
  });

  test.each(CHARTS)('$name does not vanish at a half turn', (choice) => {
    for (const axis of [X, Y, Z]) {
      expect(Math.hypot(...chartOf(choice)(rotationOf(screw('R', axis).by(Math.PI))).values) < 1).toBe(false);
    }
  });
});

test('random mechanisms close at home, and show every feature', () => {
  const mechanisms = Array.from({ length: 40 }, (_, seed) => randomMechanism(seed));
  for (const mechanism of mechanisms) {
    const residual = createReference(mechanism).residual('3T3R', mechanism.home, homeJoints(mechanism));
    expect(Math.hypot(...residual)).toBeLessThan(1e-13);
  }
  const legs = mechanisms.flatMap((mechanism) => mechanism.legs);
  expect(new Set(mechanisms.map((mechanism) => mechanism.legs.length)).size).toBe(6);
  expect(new Set(legs.map((leg) => leg.joints.length)).size).toBe(8);
  expect(legs.some((leg) => leg.chain.length > leg.joints.length)).toBe(true);
  expect(mechanisms.some(({ parameters }) => parameters.length > 0)).toBe(true);
  expect(randomMechanism(3)).toEqual(mechanisms[3]);
});

test('a step solves the damped normal equations, with a damping for each joint', () => {
  const { reference, q, pose } = sample(4, { legs: 2 });
  const damping = q.map((_, k) => 0.01 * (k + 1));
  const [gradient, dq] = [reference.gradient('3T2R', pose, q), reference.step('3T2R', pose, q, damping)];
  const left = reference.residual('3T2R', pose, q).map((value, i) => value + along(gradient, dq)[i]);
  const pull = q.map((_, k) => gradient.reduce((sum, row, i) => sum + row[k] * left[i], 0));
  expectNear(
    pull,
    dq.map((value, k) => -damping[k] * value),
    1e-12,
  );
});
