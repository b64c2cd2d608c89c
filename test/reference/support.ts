import { fileURLToPath } from 'node:url';
import { SingularValueDecomposition } from 'ml-matrix';
import { expect } from 'vitest';
import { loadModel } from '../../generator/readers/load.js';
import { product, rotationOf, screw } from '../../generator/reference/transforms.js';

export const DEGREE = Math.PI / 180;

export const shipped = (name, options = {}) =>
  loadModel(fileURLToPath(new URL(`../../models/${name}.yaml`, import.meta.url)), options);

/** A pose from metres and degrees. */
export const inRadians = (pose) => pose.map((value, i) => (i < 3 ? value : value * DEGREE));

export function expectNear(actual, expected, tolerance) {
  const [got, wanted] = [actual, expected].map((nested) => [nested].flat(2));
  expect(got.length).toBe(wanted.length);
  expect(Math.max(0, ...got.map((value, i) => Math.abs(value - wanted[i])))).toBeLessThan(tolerance);
}

export const singularValues = (rows) =>
  new SingularValueDecomposition(rows, { autoTranspose: true }).diagonal;
export const rankOf = (rows) => singularValues(rows).filter((value) => value > 1e-8).length;

/** The derivative of `f(x + t direction)` by a five-point stencil. */
function slope(f, x, direction, h = 1e-4) {
  const [a, b, c, d] = [-2, -1, 1, 2].map((n) => f(x.map((value, i) => value + n * h * direction[i])).flat());
  return a.map((_, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * h));
}
export const along = (rows, v) => rows.map((row) => row.reduce((sum, entry, i) => sum + entry * v[i], 0));

export function expectGradients({ reference, q, pose, qd, poseRate }, task) {
  const byJoints = slope((moved) => reference.residual(task, pose, moved), q, qd);
  const byPose = slope((moved) => reference.residual(task, moved, q), pose, poseRate);
  const tolerance = 1e-9 * Math.max(1, ...byJoints.map(Math.abs), ...byPose.map(Math.abs));
  expectNear(along(reference.gradient(task, pose, q), qd), byJoints, tolerance);
  expectNear(along(reference.poseGradient(task, pose, q), poseRate), byPose, tolerance);
}

export function expectFrameRates({ reference, q, qd }, end) {
  const [jacobian, frame] = [reference.jacobian(q, end), reference.forward(q, end)];
  const twist = along(
    jacobian,
    reference.ends[end].map((k) => qd[k]),
  );
  const rotation = [3, 6, 9].map((start) => frame.slice(start, start + 3));
  const turning = product(rotationOf(screw('R', twist.slice(3)).generator), rotation);
  expectNear(
    [twist.slice(0, 3), ...turning],
    slope((moved) => reference.forward(moved, end), q, qd),
    1e-9,
  );
  expectNear(
    reference.jacobianRate(q, qd, end),
    slope((moved) => reference.jacobian(moved, end), q, qd),
    1e-9,
  );
}
