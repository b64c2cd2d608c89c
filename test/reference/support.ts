import { fileURLToPath } from 'node:url';
import { SingularValueDecomposition } from 'ml-matrix';
import { expect } from 'vitest';
import { loadModel } from '../../generator/readers/load.js';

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
