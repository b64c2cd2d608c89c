import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import { bestRoute, LONGEST_SHIFT, openTerrain, wrapped } from '../../generator/trajectory/route.js';
import { smoothRoute, splineAt } from '../../generator/trajectory/smooth.js';

function terrainOf(columns, rows, wraps, valueAt) {
  const value = Float64Array.from({ length: columns * rows }, (_, cell) =>
    valueAt(Math.floor(cell / rows), cell % rows),
  );
  const moves = Int32Array.from(value, (_, cell) => {
    let bits = 0;
    for (let shift = -4; shift <= 4; shift++) {
      const row = (cell % rows) + shift;
      if (wraps || (row >= 0 && row < rows)) bits |= 1 << (LONGEST_SHIFT + shift);
    }
    return bits;
  });
  return openTerrain({ columns, rows, value, moves, wraps });
}

const valuesOn = ({ rows, value }, route) =>
  route.map((row, column) => value[column * rows + wrapped(row, rows)]);
const score = (values) => [Math.max(...values), values.reduce((a, b) => a + b)];

describe('the best route', () => {
  it.each([false, true])(
    'has the lowest worst value and then the lowest sum of all routes (wrapping: %s)',
    (wraps) => {
      for (let seed = 0; seed < 30; seed++) {
        const random = seededRandom(seed);
        const terrain = terrainOf(6, 5, wraps, () => Math.floor(random(1, 20)));
        const isStartGiven = seed % 2 === 0;
        let routes = (isStartGiven ? [2] : [0, 1, 2, 3, 4]).map((row) => [row]);
        for (let column = 1; column < 6; column++) {
          routes = routes.flatMap((route) => [-1, 0, 1].map((shift) => [...route, route.at(-1) + shift]));
        }
        const scores = routes
          .filter((route) => wraps || route.every((row) => row >= 0 && row < 5))
          .map((route) => score(valuesOn(terrain, route)))
          .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
        expect(score(valuesOn(terrain, bestRoute(terrain, 1, 2, isStartGiven).rows))).toEqual(scores[0]);
      }
    },
  );

  it('does not leap over a blocked row, however good the other side is', () => {
    const terrain = terrainOf(8, 7, false, (_, row) => (row === 3 ? Infinity : row < 3 ? 9 : 1));
    expect(bestRoute(terrain, 4, 2, true)).toEqual({ rows: Array(8).fill(2), worst: 9 });
  });

  it('ends where every route does', () => {
    const terrain = terrainOf(8, 3, false, (column) => (column === 5 ? Infinity : 1));
    expect(bestRoute(terrain, 1, 0, false).rows.length).toBe(5);
  });

  it('is smoothed around an obstacle without touching it, from rest to rest', () => {
    const isInside = (column, row) => Math.abs(column - 30) <= 3 && row < 20;
    const terrain = terrainOf(60, 40, false, (column, row) =>
      isInside(column, row) ? Infinity : column === 0 ? 100 : row,
    );
    const route = bestRoute(terrain, 4, 5, true);
    const rows = smoothRoute(
      terrain,
      { ...route, rows: route.rows.with(1, 5) },
      { width: 2.5, padding: 2, leastPadding: 0.2, isStartGiven: true },
    );
    const bend = (values) =>
      Math.max(...values.slice(2).map((value, k) => Math.abs(value - 2 * values[k + 1] + values[k])));
    expect(bend(rows.slice(10))).toBeLessThan(bend(route.rows) / 2);
    for (let at = 27; at <= 33; at += 0.25) expect(splineAt(rows, at)).toBeGreaterThan(20);
    expect(splineAt(rows, 0)).toBe(5);
    expect(splineAt(rows, 0.01)).toBeCloseTo(5, 5);
    expect(splineAt(rows, 58.99)).toBeCloseTo(splineAt(rows, 59), 5);
  });
});
