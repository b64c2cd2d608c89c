import { beforeAll, describe, expect, it } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import { parseModel } from '../../generator/readers/load.js';
import { liveModule } from '../../generator/compile/compile.js';
import { planPackage } from '../../generator/compile/plan.js';
import { createReference } from '../../generator/reference/index.js';
import { missBy } from '../solver/support.js';
import { randomMechanism } from '../support/random-mechanism.js';
import { likeSolve, planNamed, robotOf, rowsAround, runBatch } from './support.js';

const VARIANTS = [
  {},
  { limits: false },
  { method: 'iterate', limits: false },
  { method: 'damped', tolerance: 1e-4 },
  { method: 'iterate', maxIterations: 2, limits: false },
];

/** The others are tested on all their tasks. */
const TASKS = { hexapod: ['3T3R', '3T2R', '2T2R'], 'six-rus': ['3T3R', '2T3R'], ur5: ['3T3R'] };

function checkTasks(robot, rows) {
  for (const task of robot.model.tasks) {
    const outcomes = VARIANTS.map((variant) => likeSolve(robot, { task, ...variant }, rows));
    const { results, solved, simdRows } = outcomes[1];
    expect(simdRows).toBeGreaterThan(solved / 3);
    const row = results.findLastIndex(({ status }) => status === 'solved');
    expect(missBy(robot, task, rows[row].pose, results[row].q)).toBeLessThanOrEqual(1.001e-9);
  }
}

describe('a batch gives the statuses and the bits of solve', () => {
  it.each([
    'fanuc-m710',
    'ur5',
    'oblique-wrist-arm',
    'hexapod',
    'six-rus',
    'm2-four-ruu',
    'm4-four-rrrrr',
    'bai-five-bar',
  ])('on %s', async (name) => {
    const robot = await robotOf(planNamed(name, TASKS[name]));
    checkTasks(robot, rowsAround(robot, 61, 1.5));
  });

  it.each([
    [1, { legs: 1, joints: 6, mimic: false }],
    [2, { legs: 1, joints: [7, 8] }],
    [3, { legs: 1, joints: [2, 5] }],
    [4, { legs: 2, joints: 6, mimic: false }],
    [5, { legs: 3, joints: [5, 7] }],
    [6, { legs: 2, joints: [6, 7] }],
  ])('on the random mechanism %i', async (seed, options) => {
    const robot = await robotOf(planPackage(randomMechanism(seed, options)));
    checkTasks(robot, rowsAround(robot, 41, 1));
  });

  it('with the published rows', async () => {
    const robot = await robotOf(
      planPackage(randomMechanism(7, { legs: 1, joints: 6, residual: { form: 'published' } })),
    );
    const rows = rowsAround(robot, 30, 0.4);
    // A horizontal tool, which the published free feed must refuse.
    rows.unshift({ pose: rows[0].pose.with(3, Math.PI / 2), q: rows[0].q });
    for (const task of robot.model.tasks)
      expect(likeSolve(robot, { task }, rows).simdRows).toBeGreaterThan(0);
  });

  it('where legs would flip their working mode', async () => {
    const robot = await robotOf(planNamed('m4-four-rrrrr'));
    const rows = rowsAround(robot, 100, 1.5);
    const { solved, simdRows } = likeSolve(robot, { method: 'damped', limits: false }, rows);
    expect(simdRows).toBeGreaterThan(0);
    expect(simdRows).toBeLessThan(solved - 1);
  });
});

describe('a batch on an arm', () => {
  let arm, rows;
  beforeAll(async () => {
    arm = await robotOf(planNamed('fanuc-m710', ['3T3R', '3T2R']));
    const random = seededRandom(3);
    rows = Array.from({ length: 12 }, () => {
      const q = arm.model.home.map((value, i) => value + random(-0.3, 0.3) + (i === 4 ? 1 : 0));
      return { pose: arm.reference.pose(q), q: q.map((value) => value + random(-0.05, 0.05)), solution: q };
    });
  });

  it.each([0, 1, 2, 3, 12])('of %i rows runs its pairs in the lanes', (count) => {
    const { results, simdRows } = likeSolve(arm, {}, rows.slice(0, count));
    expect(simdRows).toBe(count - (count % 2));
    results.forEach(({ q }, row) =>
      q.forEach((value, i) => expect(value).toBeCloseTo(rows[row].solution[i], 7)),
    );
  });

  it('flags bad rows, leaves their joints, and does not let them harm a neighbour', () => {
    const [{ pose, q }] = rows;
    const bad = [
      { pose: pose.with(0, NaN), q },
      { pose: pose.with(5, 2e6), q },
      { pose, q: q.with(5, -Infinity) },
      { pose: pose.with(1, 50), q },
      { pose: pose.with(1, 1e20), q },
    ];
    const { results } = likeSolve(
      arm,
      {},
      bad.flatMap((row, i) => [row, rows[i]]),
    );
    const statuses = ['invalid-input', 'invalid-input', 'invalid-input', 'not-converged', 'not-converged'];
    expect(results.filter((_, row) => row % 2 === 0)).toEqual(
      bad.map((row, i) => ({ status: statuses[i], q: row.q })),
    );
    expect(results.filter((_, row) => row % 2 === 1).map(({ status }) => status)).toEqual(
      Array(5).fill('solved'),
    );
  });

  it('keeps to the limits, with the nearest turn that they allow', () => {
    const limits = { min: [1, -9, -9, -9, -9, -9], max: [9, 9, 9, 9, 9, 9] };
    const turned = likeSolve(arm, { limits }, rows).results;
    turned.forEach(({ q }, row) => expect(q[0]).toBeCloseTo(rows[row].solution[0] + 2 * Math.PI, 7));
    const barred = likeSolve(arm, { limits: { ...limits, max: limits.max.with(0, 2) } }, rows).results;
    expect(barred).toEqual(rows.map(({ q }) => ({ status: 'out-of-limits', q })));
  });

  it('spends the spare freedom as solve does', () => {
    const task = '3T2R';
    for (const options of [{ objectives: { condition: 1 } }, { turnRange: [0.5, 0.6] }]) {
      expect(likeSolve(arm, { task, ...options }, rows).simdRows).toBe(rows.length);
    }
    expect(likeSolve(arm, { task, method: 'published' }, rows).simdRows).toBe(0);
  });

  it('survives a cost that runs a batch of its own, or throws', () => {
    let fails = false;
    const objectives = (q) => {
      if (fails) throw new Error('no cost');
      expect(runBatch(arm.createSolver(), rows.slice(8, 10)).map(({ status }) => status)).toEqual([
        'solved',
        'solved',
      ]);
      return q[5] ** 2;
    };
    expect(likeSolve(arm, { task: '3T2R', objectives }, rows.slice(0, 2)).simdRows).toBe(2);
    fails = true;
    expect(() => runBatch(arm.createSolver({ task: '3T2R', objectives }), rows)).toThrow('no cost');
    expect(likeSolve(arm, {}, rows).simdRows).toBe(rows.length);
  });

  it('takes plain arrays, but only of numbers', () => {
    const poses = rows
      .slice(0, 3)
      .flatMap(({ pose }) => pose)
      .with(6, null)
      .with(12, '1');
    const statuses = new Uint8Array(3);
    arm.createSolver().solveBatch(
      poses,
      rows.slice(0, 3).flatMap(({ q }) => q),
      statuses,
    );
    expect([...statuses]).toEqual([0, 3, 3]);
  });

  it('is the same in a module without SIMD', () => {
    const scalar = liveModule(arm.plan).createSolver();
    expect(runBatch(scalar, rows)).toEqual(runBatch(arm.createSolver(), rows));
    expect(scalar.simdRows).toBeUndefined();
  });
});

it('solvers that take turns keep their own parameters', async () => {
  const mechanism = parseModel(`
    legsmith: 1
    name: planar
    parameters: { rod: { value: 0.5, runtime: true } }
    legTypes: { arm: { convention: dh, joints: [{ type: R, a: rod }, { type: R, a: 0.4 }, { type: R, a: 0.1 }] } }
    legs: [{ type: arm, home: [0.3, 1, 0.5] }]`);
  const robot = await robotOf(planPackage(mechanism));
  const solvers = [0.5, 0.6].map((rod) => [
    robot.createSolver({ parameters: { rod } }),
    createReference(mechanism, { rod }),
  ]);
  const solution = [0.4, 1.1, 0.3];
  for (const [solver, reference] of [...solvers, ...solvers]) {
    const row = { pose: reference.pose(solution), q: robot.model.home };
    for (const { q } of runBatch(solver, [row, row]))
      q.forEach((value, i) => expect(value).toBeCloseTo(solution[i], 7));
    expect(solver.simdRows).toBe(2);
  }
});
