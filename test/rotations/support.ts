// Plain arithmetic that shares nothing with the code under test.
import fc from 'fast-check';
import { multiply, transpose } from 'mathjs';
import { expect } from 'vitest';

export const [X, Y, Z] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
export const I = [X, Y, Z];
export const DEG = Math.PI / 180;
export const E0 = [
  [9, -12, 20],
  [20, 15, 0],
  [-12, 16, 15],
].map((row) => row.map((entry) => entry / 25));

export const unit = (v) => v.map((entry) => entry / Math.hypot(...v));
export const times = (factor, v) => v.map((entry) => factor * entry);
export const radians = (angles) => times(DEG, angles);
export const chain = (...factors) => factors.reduce((a, b) => multiply(a, b));

/** Rodrigues' formula, entry by entry. */
export function rot(axis, angle) {
  const [x, y, z] = unit(axis);
  const [s, c] = [Math.sin(angle), Math.cos(angle)];
  const t = 1 - c;
  return [
    [t * x * x + c, t * x * y - s * z, t * x * z + s * y],
    [t * x * y + s * z, t * y * y + c, t * y * z - s * x],
    [t * x * z - s * y, t * y * z + s * x, t * z * z + c],
  ];
}

export const turns = (axes, angles) => chain(...axes.map((axis, i) => rot(axis, angles[i])));

/** The angle of the rotation from a to b. */
export function distance(a, b) {
  const e = chain(transpose(a), b);
  const sine = Math.hypot(e[2][1] - e[1][2], e[0][2] - e[2][0], e[1][0] - e[0][1]);
  return Math.atan2(sine, e[0][0] + e[1][1] + e[2][2] - 1);
}

export function expectClose(actual, expected, tolerance = 1e-12) {
  const [a, b] = [[actual].flat(3), [expected].flat(3)];
  expect(a.length).toBe(b.length);
  const worst = Math.max(...a.map((entry, i) => Math.abs(entry - b[i])));
  if (!(worst <= tolerance)) expect.fail(`[${a}] is ${worst} from [${b}]`);
}

/** Compares angles modulo a full turn. */
export const expectAngles = (actual, expected, tolerance = 1e-12) =>
  expectClose(
    actual,
    expected.map((angle, i) => angle + 2 * Math.PI * Math.round((actual[i] - angle) / (2 * Math.PI))),
    tolerance,
  );

/** The central difference of a list of numbers at 0. */
export function derivative(f, step = 1e-6) {
  const [ahead, behind] = [f(step), f(-step)];
  return ahead.map((entry, i) => (entry - behind[i]) / (2 * step));
}

/** The derivative of f by w, where dR = [w] R. */
export const fixedTangent = (f, rotation) =>
  transpose(I.map((axis) => derivative((t) => f(chain(rot(axis, t), rotation)))));

/** Seeded lists of numbers, uniform in [-1, 1]. */
export const samples = (count, length, seed = 1) =>
  fc
    .sample(fc.noBias(fc.array(fc.integer(), { minLength: length, maxLength: length })), {
      numRuns: count,
      seed,
    })
    .map((list) => times(2 ** -31, list));

export const randomRotations = (count, largest = Math.PI, seed = 2) =>
  samples(count, 4, seed).map(([angle, ...axis]) => rot(axis, largest * angle));

/** Zero, quarter and half turns and their close neighbours, and the exact half and quarter turns. */
export const SPECIAL_ROTATIONS = [
  ...[X, Y, Z, [1, 1, 0], [1, 0, -1], [1, 2, 3]].flatMap((axis) =>
    [0, Math.PI / 2, -Math.PI / 2, Math.PI].flatMap((angle) =>
      [0, 1e-9, -1e-9].map((offset) => rot(axis, angle + offset)),
    ),
  ),
  ...I.flatMap((axis) =>
    [1, 2, 3].map((quarters) => rot(axis, (quarters * Math.PI) / 2).map((row) => row.map(Math.round))),
  ),
];

export const randomAxes = (count, seed) =>
  samples(1, 3 * count, seed + 100).flatMap((list) =>
    Array.from({ length: count }, (_, i) => unit(list.slice(3 * i, 3 * i + 3))),
  );
