import { expect } from 'vitest';
import { loadModel } from '../../generator/readers/load.js';
import { planPackage } from '../../generator/compile/plan.js';
import { packagePath } from '../../generator/support/root.js';
import { createReference } from '../../generator/reference/index.js';
import { Postures } from '../../generator/verify/postures.js';
import { Robot } from '../../generator/verify/subject.js';
import { simdModule } from '../support/simd-module.js';

const STATUSES = ['solved', 'out-of-limits', 'not-converged', 'invalid-input'];

export const planNamed = (name, tasks?) =>
  planPackage(loadModel(packagePath('models', `${name}.yaml`)), { tasks });

export const robotOf = async (plan) => ({
  plan,
  reference: createReference(plan.mechanism),
  ...(await simdModule(plan)),
});

/** Rows are `{ pose, q }`. */
export function runBatch(solver, rows) {
  const qs = Float64Array.from(rows.flatMap(({ q }) => q));
  const codes = new Uint8Array(rows.length).fill(9);
  const worst = solver.solveBatch(Float64Array.from(rows.flatMap(({ pose }) => pose)), qs, codes);
  expect(worst).toBe(STATUSES[Math.max(0, ...codes)]);
  return rows.map(({ q }, row) => ({
    status: STATUSES[codes[row]],
    q: [...qs.subarray(row * q.length, (row + 1) * q.length)],
  }));
}

/** Expects the batch to give exactly what another solver gives row by row. */
export function likeSolve(robot, options, rows) {
  const [solver, single] = [robot.createSolver(options), robot.createSolver(options)];
  const results = runBatch(solver, rows);
  const expected = rows.map(({ pose, q: seed }) => {
    const q = [...seed];
    return { status: single.solve(pose, q), q };
  });
  expect(results, JSON.stringify(options)).toEqual(expected);
  const solved = results.filter(({ status }) => status === 'solved').length;
  return { results, solved, simdRows: solver.simdRows };
}

/** Reachable poses up to about `spread` from home. Seeds are their solutions, shaken, or those of other poses. */
export function rowsAround({ plan }, count, spread) {
  const robot = new Robot(plan);
  const postures = new Postures(robot);
  const targets = Array.from({ length: 8 }, () => postures.near(postures.home, spread));
  const pick = (items) => items[Math.floor(robot.random(0, items.length))];
  return Array.from({ length: count }, () => {
    const { pose, q } = pick(targets);
    return { pose, q: robot.random() < 0.3 ? pick(targets).q : robot.shaken(q, pick([0, 0.02, 0.2, 1])) };
  });
}
