// Mechanisms unlike those in models/: idle spins, parasitic motion, short chains, extreme sizes, mimic joints.
import { describe, expect, it } from 'vitest';
import { randomMechanism } from '../support/random-mechanism.js';
import { actuatedOf, distance, missBy, modelText, robotFrom, robotOf, seededRandom } from './support.js';

const R = (alpha = 0, a = 0, d = 0) => ({ type: 'R', alpha, a, d });
const P = (alpha = 0, a = 0) => ({ type: 'P', alpha, a });
const driven = (joint) => ({ ...joint, actuated: true });
const build = (joints, leg = {}, rest = {}) =>
  robotFrom(
    JSON.stringify({
      ...{ legsmith: 1, name: 'robot', units: { angle: 'deg' } },
      ...{ legTypes: { leg: { convention: 'mdh', joints } }, legs: [{ type: 'leg', ...leg }], ...rest },
    }),
  );

const scaledHexapod = (factor) =>
  robotFrom(
    modelText('hexapod')
      .replace(/(rBase|rPlatform|pairGap|min|max): ([\d.]+)/g, (_, key, value) => `${key}: ${value * factor}`)
      .replace(/(home: \[[^,]+, [^,]+, )([\d.]+)/g, (_, start, value) => start + value * factor)
      .replace('home: [0.05, 0.03,', `home: [${0.05 * factor}, ${0.03 * factor},`),
  );

const ROBOTS = {
  '6-SPS': [
    12,
    () =>
      build(
        [R(), R(90), R(90), driven(P(90)), R(), R(90), R(90)],
        { count: 6, base: 'Rz(60*i - 15*(-1)^i) Tx(0.6)', platform: 'Rz(60*i + 20*(-1)^i) Tx(0.3) Ry(70)' },
        { home: [0, 0, 0.6, 0, 0, 0] },
      ),
  ],
  '3-RPS': [
    3,
    () =>
      build(
        [R(), driven(P(90)), R(), R(90), R(90)],
        { count: 3, base: 'Rz(120*i) Tx(0.5) Rx(90)', platform: 'Rz(120*i) Tx(0.25) Ry(60)' },
        { home: [0, 0, 0.5, 0, 0, 0] },
      ),
  ],
  'Delta with RUU legs': [
    3,
    () =>
      build(
        [driven(R()), R(0, 0.25), R(90), R(0, 0.6), R(-90)],
        {
          count: 3,
          base: 'Rz(120*i) Tx(0.2) Rx(90)',
          platform: 'Rz(120*i) Tx(0.05) Rx(90)',
          home: [-20, -110, 0, 0, 130],
        },
        { home: [0, 0, -0.55, 0, 0, 0] },
      ),
  ],
  SCARA: [4, () => build([R(0, 0, 0.4), R(0, 0.35), P(180, 0.3), R()])],
  'five-axis arm': [5, () => build([R(0, 0, 0.3), R(90), R(0, 0.4), R(0, 0.35), R(90, 0, 0.1)])],
  'planar 2R': [2, () => build([R(), R(0, 0.5)], {}, { tool: 'Tx(0.4)' })],
  'planar 5R': [5, () => build([R(), R(0, 0.3), R(0, 0.3), R(0, 0.3), R(0, 0.3)])],
  'one slide': [1, () => build([P()])],
  'hexapod of 6 mm': [6, () => scaledHexapod(0.01), 0.01],
  'hexapod of 60 m': [6, () => scaledHexapod(100), 100],
};

/** Moves the actuators a little, then asks for the pose reached in every task. The reference judges both. */
function expectRoundTrips(state, size, isDriven) {
  const { model, createSolver } = state;
  const random = seededRandom(8);
  const jitter = (spread) => (value, i) =>
    value + random(-spread, spread) * (model.joints[i].type === 'P' ? size : 1);
  const [goal, pose] = [[...model.home], [...model.homePose]];
  const actuated = actuatedOf(state, model.home.map(jitter(0.005)));
  if (isDriven) {
    expect(createSolver({ task: '3T3R', limits: false }).direct(actuated, goal, pose)).toBe('solved');
    expect(missBy(state, '3T3R', pose, goal)).toBeLessThanOrEqual(1e-9);
    expect(distance(pose, model.homePose)).toBeGreaterThan(0);
  }
  const cost = (q) => q.reduce((total, value, i) => total + (value - model.home[i] - 0.01) ** 2, 0);
  for (const task of model.tasks) {
    const results = [undefined, cost].map((objectives) => {
      const q = model.home.map(jitter(0.02));
      expect([task, createSolver({ task, objectives, limits: false }).solve(pose, q)]).toEqual([
        task,
        'solved',
      ]);
      expect(missBy(state, task, pose, q)).toBeLessThanOrEqual(1e-9);
      return cost(q);
    });
    expect(results[1]).toBeLessThanOrEqual(Math.min(results[0], cost(goal)) + 1e-6 * size ** 2);
  }
}

describe('solves every task and the direct kinematics', () => {
  it.each(Object.entries(ROBOTS))('of a %s', (_, [mobility, make, size = 1]) => {
    const state = make();
    expect(state.model.mobility).toBe(mobility);
    expectRoundTrips(state, size, true);
  });

  it.each(Array.from({ length: 12 }, (_, seed) => seed))('of random mechanism %i', (seed) => {
    const isArm = seed % 2 === 0;
    expectRoundTrips(
      robotOf(randomMechanism(seed, isArm ? { legs: 1 } : { legs: [2, 3], joints: [6, 8] })),
      1,
      isArm,
    );
  });
});

it('does not shift a joint by a turn when a mimic joint follows it at half the rate', () => {
  const state = build(
    [
      { ...R(), name: 'a' },
      { ...R(0, 0.5), mimic: { joint: 'a', multiplier: 0.5 } },
    ],
    {},
    { tool: 'Tx(0.4)' },
  );
  const q = [0];
  const solver = state.createSolver({ task: '3T3R', limits: { min: [-7], max: [7] } });
  expect(solver.search(state.reference.pose([5]), q)).toBe('solved');
  expect(q[0]).toBeCloseTo(5, 8);
});

it('gives a Delta on a wall, whose pose is at gimbal lock, the condition number that it has on the ceiling', () => {
  const { mechanism, model, createSolver } = ROBOTS['Delta with RUU legs'][1]();
  const wall = robotOf({
    ...mechanism,
    base: [{ kind: 'Ry', value: Math.PI / 2 }],
    home: [-0.55, 0, 0, 0, Math.PI / 2, 0],
  });
  expect(wall.createSolver().condition(wall.model.home)).toBeCloseTo(createSolver().condition(model.home), 8);
});
