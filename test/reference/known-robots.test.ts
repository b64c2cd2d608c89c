import { describe, expect, test } from 'vitest';
import { analyse } from '../../generator/analysis/analyse.js';
import { createReference } from '../../generator/reference/index.js';
import { DEGREE, expectNear, inRadians, rankOf, shipped, singularValues } from './support.js';

function robot(name, form = 'robust') {
  const model = shipped(name);
  const mechanism = { ...model, residual: { ...model.residual, form } };
  const { home, homePose, coordinates } = analyse(mechanism);
  const reference = createReference(mechanism);
  const joints = mechanism.legs.flatMap((leg) => leg.joints);
  const solved = (pose, task = '3T3R') => {
    const solution = reference.solve(task, pose, home, 1e-12);
    expect(solution.solved).toBe(true);
    return solution.q;
  };
  return {
    ...{ reference, home, homePose, solved },
    gradient: (task) => reference.gradient(task, homePose, home),
    condition: (q) => reference.condition(q, coordinates),
    actuated: (q) =>
      joints.flatMap((joint, k) => (joint.actuated ? [q[k] / (joint.type === 'R' ? DEGREE : 1)] : [])),
  };
}

const shape = (rows) => [rows.length, rows[0].length, rankOf(rows)];
const STEP = [0.05, -0.03, 0.04, 0, 0, 10];

describe.each([
  ['m1-four-rrrrr', 31.7286, 3.565705, 5.177209, [110.275397, -132.810485, 116.160852, -144.769539]],
  ['m2-four-ruu', 27.2729, 8.33255, 9.622942, [117.699727, -128.898979, 127.698394, -132.565397]],
  ['m3-four-puu', 16.033, 9.863165, 10.089867, [0.227944, 0.261487, 0.318792, 0.210753]],
  ['m4-four-rrrrr', 16.9044, 3.763663, 4.745194, [135.505149, 76.650488, 133.323507, 44.612126]],
])('%s', (name, gradientCondition, atHome, atSecond, actuators) => {
  test('has the known ranks', () => {
    const { gradient } = robot(name);
    expect(shape(gradient('3T1R'))).toEqual([24, 20, 20]);
    expect(shape(gradient('3T0*R'))).toEqual([23, 20, 19]);
    expect(shape(robot(name, 'published').gradient('3T0*R'))).toEqual([19, 20, 19]);
  });

  test('has the known conditions and second pose', () => {
    const { gradient, condition, home, homePose, solved, actuated } = robot(name);
    // The figure is for the form in which the other legs' orientations follow the first.
    const following = gradient('3T0*R');
    const values = singularValues([gradient('3T1R')[3], ...following]);
    expectNear(values[0] / values[19], gradientCondition, 1e-4);
    expectNear(condition(home), atHome, 1e-6);
    const second = solved(inRadians(STEP).map((value, i) => homePose[i] + value));
    expectNear(condition(second), atSecond, 1e-6);
    expectNear(actuated(second), actuators, 1e-6);
  });
});

test.each([
  [
    'upu-four-ups',
    [30, 29, 29],
    14.083641,
    [0.05, -0.03, 0.65, 10, -15, 0],
    15.802234,
    [0.65261, 0.833322, 0.777779, 0.759854, 0.708427],
  ],
  [
    'planar-three-rrr',
    [18, 9, 9],
    5.80381,
    [0.05, -0.03, 0, 0, 0, 10],
    8.512541,
    [121.003645, 132.550367, 113.5217],
  ],
  ['three-prrr', [18, 12, 12], 1, [0.25, 0.17, 0.24, 0, 0, 0], 1, [0.24, 0.25, 0.17]],
])('%s has the known rank, conditions and second pose', (name, size, atHome, pose, atSecond, actuators) => {
  const { gradient, condition, home, solved, actuated } = robot(name);
  expect(shape(gradient('3T3R'))).toEqual(size);
  expectNear(condition(home), atHome, 1e-6);
  const second = solved(inRadians(pose), name === 'upu-four-ups' ? '3T2R' : '3T3R');
  expectNear(condition(second), atSecond, 1e-6);
  expectNear(actuated(second), actuators, 1e-6);
});

describe('the hexapod', () => {
  const { reference, gradient, condition, home, homePose, solved } = robot('hexapod');
  const turned = (phiZ) => homePose.with(5, phiZ * DEGREE);

  test('has the published conditions', () => {
    expectNear(condition(home), 107.469989, 1e-6);
    expectNear(condition(solved(turned(-24.9619))), 56.081682, 1e-6);
    expectNear(condition(solved(turned(33.8))), 1.8147e5, 10);
  });

  test('has a 35x36 pointing gradient, and a residual that ignores phiZ', () => {
    expect(shape(gradient('3T2R'))).toEqual([35, 36, 35]);
    const q = home.map((value) => value + 0.1);
    expect(reference.residual('3T2R', turned(70), q)).toEqual(reference.residual('3T2R', homePose, q));
  });

  test('has its stroke as limits', () => {
    expect(reference.limits.slice(7, 9)).toEqual([
      { min: -Infinity, max: Infinity },
      { min: 0.6, max: 1.2 },
    ]);
  });
});

describe('the KUKA', () => {
  const reference = createReference(shipped('kuka-kr30'));
  const q = [10, 70, -20, 30, 40, 50].map((angle) => angle * DEGREE);

  test('has the known flange pose', () => {
    expectNear(
      reference.pose(q),
      inRadians([1.370236, 0.297089, 1.041527, 21.193673, -9.771233, 40.29515]),
      1e-6,
    );
  });

  test('has an exact pose at gimbal lock', () => {
    const start = [0, Math.PI / 2, 0, 0, 0, 0];
    expectNear(reference.pose(start).slice(0, 3), [1.34, 0, 1.81], 1e-14);
    expectNear(reference.residual('3T3R', reference.pose(start), start), [0, 0, 0, 0, 0, 0], 1e-14);
  });

  test('has the condition of its pose rates', () => {
    const moved = (k, h) => reference.pose(q.with(k, q[k] + h));
    const columns = q.map((_, k) => moved(k, 1e-6).map((value, i) => (value - moved(k, -1e-6)[i]) / 2e-6));
    const values = singularValues(columns);
    expectNear(reference.condition(q, [0, 1, 2, 3, 4, 5]), values[0] / values[5], 1e-6);
  });

  test.each(['robust', 'published'])('may feed along the tool axis in the %s form', (form) => {
    const free = createReference({
      ...shipped('kuka-kr30'),
      residual: { chart: { name: 'tait-bryan' }, form },
    });
    const [frame, pose] = [free.forward(q), free.pose(q)];
    const fed = pose.map((value, i) => (i < 3 ? value + 0.3 * frame[5 + 3 * i] : value));
    expectNear(free.residual('2T3R', fed, q), [0, 0, 0, 0, 0], 1e-14);
    expect(Math.hypot(...free.residual('2T3R', fed.with(0, fed[0] + 0.1), q))).toBeGreaterThan(0.05);
  });

  test('does not solve a pose that is out of reach', () => {
    expect(reference.solve('3T3R', [10, 0, 0, 0, 0, 0], q).solved).toBe(false);
  });
});

test('a runtime parameter acts as the same value in the model does', () => {
  const q = Array.from({ length: 20 }, (_, k) => 0.1 * k);
  const changed = createReference(shipped('m2-four-ruu'), { rod: 0.7 }).forward(q, 2);
  expectNear(
    changed,
    createReference(shipped('m2-four-ruu', { parameters: { rod: 0.7 } })).forward(q, 2),
    1e-15,
  );
  expect(changed).not.toEqual(createReference(shipped('m2-four-ruu')).forward(q, 2));
});
