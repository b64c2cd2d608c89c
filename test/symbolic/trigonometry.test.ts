import { describe, expect, it } from 'vitest';
import { countOperations, Graph, named, nodesOf } from '../../generator/symbolic/graph.js';
import { atan2, cos, mul, sin } from '../../generator/symbolic/operations.js';
import { evaluate } from '../../generator/symbolic/substitute.js';
import {
  lowerTrigonometry,
  polynomialAtan2,
  polynomialSinCos,
  SMALL_ANGLE,
  smallSinCos,
} from '../../generator/symbolic/trigonometry.js';
import { samples } from '../rotations/support.js';

const spacing = (x) => 2 ** (Math.floor(Math.log2(Math.abs(x))) - 52);
const ulps = (actual, expected) =>
  actual === expected ? 0 : Math.abs(actual - expected) / spacing(expected);
const worst = (list, error) => list.reduce((most, entry) => Math.max(most, error(entry)), 0);
const PAIRS = samples(20000, 2);

describe('polynomialSinCos', () => {
  const error = (x) =>
    Math.max(ulps(polynomialSinCos(x).sin, Math.sin(x)), ulps(polynomialSinCos(x).cos, Math.cos(x)));

  it.each([1e-150, 1e-8, 1, 10, 1e3, 1e6])('is within 3 ulp up to %d', (limit) => {
    expect(worst(PAIRS, ([x]) => error(limit * x))).toBeLessThanOrEqual(3);
  });

  it('is within 3 ulp at its zeros and where the quadrant changes', () => {
    for (const limit of [20, 1.27e6]) {
      expect(worst(PAIRS, ([x]) => error((Math.round(limit * x) * Math.PI) / 4))).toBeLessThanOrEqual(3);
    }
  });

  it('is exact at zero', () => expect(polynomialSinCos(0)).toEqual({ sin: 0, cos: 1 }));

  it('degrades no faster than its argument, and stays on the unit circle', () => {
    const large = PAIRS.map(([sign, size]) => Math.sign(sign) * 10 ** (6 + 9 * Math.abs(size)));
    expect(
      worst(large, (x) => Math.abs(polynomialSinCos(x).sin - Math.sin(x)) / spacing(x)),
    ).toBeLessThanOrEqual(1);

    expect(worst(large, (x) => Math.abs(Math.hypot(...Object.values(polynomialSinCos(x))) - 1))).toBeLessThan(
      1e-11,
    );
  });

  it('passes on what is not a number', () => {
    for (const x of [NaN, Infinity, -Infinity]) expect(polynomialSinCos(x)).toEqual({ sin: NaN, cos: NaN });
  });
});

describe('smallSinCos', () => {
  it('is within one rounding step up to its bound', () => {
    const angles = [SMALL_ANGLE, -SMALL_ANGLE, 0, ...PAIRS.map(([x]) => SMALL_ANGLE * x)];
    expect(worst(angles, (x) => ulps(smallSinCos(x).sin, Math.sin(x)))).toBeLessThanOrEqual(1);
    expect(worst(angles, (x) => ulps(smallSinCos(x).cos, Math.cos(x)))).toBeLessThanOrEqual(1);
  });
});

describe('polynomialAtan2', () => {
  const error = ([y, x]) => ulps(polynomialAtan2(y, x), Math.atan2(y, x));

  it.each([1e-190, 1, 1e90])('is within 4 ulp for arguments of size %d', (size) => {
    expect(worst(PAIRS, ([y, x]) => error([size * y, size * x]))).toBeLessThanOrEqual(4);
  });

  it('is within 4 ulp on the axes, at the seams and for extreme ratios', () => {
    const sizes = [1e-200, 1e-100, 1e-9, Math.SQRT2 - 1, 1, Math.SQRT2 + 1, 1e9, 1e90];
    const values = [0, ...sizes, ...sizes.map((size) => -size)];
    const grid = values.flatMap((y) => values.map((x) => [y, x]));
    expect(worst(grid, error)).toBeLessThanOrEqual(4);
  });

  it('takes zeros as positive', () => {
    for (const zero of [0, -0]) {
      expect(polynomialAtan2(zero, zero)).toBe(0);
      expect(polynomialAtan2(zero, -1)).toBe(Math.PI);
      expect(polynomialAtan2(-1, zero)).toBe(-Math.PI / 2);
    }
  });
});

describe('lowerTrigonometry', () => {
  const graph = new Graph();
  const [a, b] = [graph.input('a'), graph.input('b')];
  const roots = [named('sinA', sin(a)), cos(a), named('bearing', atan2(b, a)), atan2(mul(3, sin(b)), cos(b))];
  const lowered = lowerTrigonometry(roots);

  it('leaves only operations that compile without a call or a branch', () => {
    const operations = new Set(nodesOf(lowered).map(({ op }) => op));
    expect([...operations].sort()).toEqual(['abs', 'add', 'div', 'floor', 'input', 'mul', 'neg', 'sub']);
  });

  it('keeps the values, so the simplifier spares the rounding steps', () => {
    for (const [x, y] of PAIRS.slice(0, 200)) {
      const inputs = { a: 1e6 * x ** 7, b: 10 * y };
      const expected = evaluate(roots, inputs);
      evaluate(lowered, inputs).forEach((value, i) =>
        expect(ulps(value, expected[i])).toBeLessThanOrEqual(4),
      );
    }
  });

  it('keeps the labels', () => expect([lowered[0].label, lowered[2].label]).toEqual(['sinA', 'bearing']));

  it('shares the work of a sine and its cosine', () => {
    expect(countOperations(lowered.slice(0, 2)) - countOperations([lowered[0]])).toBeLessThanOrEqual(4);
  });
});
