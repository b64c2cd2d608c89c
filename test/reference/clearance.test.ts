import { expect, test } from 'vitest';
import { clearanceOf } from '../../generator/reference/clearance.js';
import { expectNear } from './support.js';

/** A leg through these corners, such as `0 0 0, 1 0 0`, whose coupling point is E. */
function leg(text) {
  const corners = text.split(',').map((corner) => corner.trim().split(' ').map(Number));
  return [...corners, corners.at(-1)];
}

test.each([
  ['cross', '0 0 0, 4 0 0, 2 2 0.5, 2 -2 0.5', 0.5],
  ['are parallel', '0 0 0, 4 0 0, 4 3 0, 1 3 0', 3],
  ['are nearest at an end', '0 0 0, 4 0 0, 4 3 0, 1 1 0', 1],
  ['intersect', '0 0 0, 4 0 0, 4 3 0, 1 -1 0', 0],
])('the gap of links that %s is their distance less two radii', (_, corners, distance) => {
  expectNear(clearanceOf([leg(corners)], 0.1), distance - 0.2, 1e-14);
});

test('links that are joined by less than their thickness do not count', () => {
  const hairpin = [leg('0 0 0, 4 0 0, 4 0.3 0, 0 0.3 0')];
  expectNear(clearanceOf(hairpin, 0.1), 0.1, 1e-14);
  expect(clearanceOf(hairpin, 0.2)).toBe(Infinity);
});
