import { add, cross, det, dot, norm, subtract, transpose } from 'mathjs';
import { describe, expect, it } from 'vitest';
import * as r from '../../generator/rotations/index.js';
import {
  chain,
  DEG,
  distance,
  E0,
  expectAngles,
  expectClose,
  fixedTangent,
  I,
  randomRotations,
  rot,
  samples,
  SPECIAL_ROTATIONS,
  times,
  turns,
  unit,
  X,
  Y,
  Z,
} from './support.js';

const { sin, cos, tan, sqrt, PI } = Math;

// The chart, its f, and at E0 the first coordinate, the tangent's A and B, and the slope of f.
const CHARTS = [
  ['rotation-vector', (t) => t, 0.429000739, 0.858001478, 0.085728501, 1],
  ['gibbs', (t) => 2 * tan(t / 2), 0.5, 1, 0.25, 1.5625],
  ['mrp', (t) => 4 * tan(t / 4), 0.444444444, 0.888888889, 0.125, 1.111111111],
  ['cayley-3', (t) => 6 * tan(t / 6), 0.435703627, 0.871407254, 0.103042525, 1.047459413],
  ['cayley-4', (t) => 8 * tan(t / 8), 0.432740427, 0.865480854, 0.095440392, 1.026334039],
  [
    { grp: 0.5 },
    (t) => (3 * sin(t / 2)) / (cos(t / 2) + 0.5),
    0.461538462,
    0.923076923,
    0.166666667,
    1.24260355,
  ],
  ['quaternion-vector', (t) => 2 * sin(t / 2), 0.4, 0.8, 0, 0.8],
  ['lambert', (t) => 4 * sin(t / 4), 0.421637021, 0.843274043, 0.065880785, 0.948683298],
  ['breusing', (t) => 4 * tan(t / 4) * sqrt(cos(t / 4)), 0.432890554, 0.865781108, 0.096252197, 1.028115066],
  ['linear', sin, 0.32, 0.64, -0.390625, 0.28],
];

describe.each(CHARTS)('the chart %j', (chart, f, first, a, b, slope) => {
  const largest = chart === 'linear' ? 1.5 : 3;

  it('has the tabulated values', () => {
    const v = times(first, [1, 2, 2]);
    const columns = I.map((e) => add(times(a, e), times(0.5, cross(v, e)), times(b * dot(v, e), v)));
    const { tangent } = r.chartTangent(E0, chart, 'body');
    expectClose(r.toChart(E0, chart), v, 2e-9);
    expectClose(tangent, transpose(columns), 2e-9);
    expectClose(chain(tangent, v), times(slope, v), 2e-9);
  });

  it('is f(angle) axis, and maps back', () => {
    for (const [fraction, ...axis] of samples(100, 4)) {
      const angle = largest * fraction;
      expectClose(r.toChart(rot(axis, angle), chart), times(f(angle), unit(axis)));
      expectClose(r.fromChart(times(f(angle), unit(axis)), chart), rot(axis, angle));
    }
  });

  it('has the tangent and the cost that finite differences give', () => {
    for (const rotation of randomRotations(8, largest - 0.3)) {
      const expected = fixedTangent((moved) => r.toChart(moved, chart), rotation);
      const [fixed, body] = ['fixed', 'body'].map((frame) => r.chartTangent(rotation, chart, frame));
      expectClose([fixed.tangent, body.tangent], [expected, chain(expected, rotation)], 1e-7);
      for (const { tangent, inverse } of [fixed, body]) expectClose(chain(tangent, inverse), I);
      expectClose(
        fixedTangent((moved) => [r.chartCost(moved, chart)], rotation),
        r.toChart(rotation, chart),
        1e-7,
      );
    }
    expectClose(r.chartCost(I, chart), 0);
  });

  it('keeps its relative accuracy at zero', () => {
    for (const angle of [0, 1e-200, 1e-9]) {
      expectClose(r.toChart(rot(X, angle), chart), [angle, 0, 0], 1e-15 * angle);
      expectClose(Object.values(r.chartTangent(rot(X, angle), chart)).slice(0, 2), [I, I], angle + 1e-15);
    }
  });

  it('is finite and maps back at and beside zero, quarter and half turns', () => {
    // These two flatten out at their edge, where a double holds only half the digits of the angle.
    const edge = { linear: PI / 2, 'quaternion-vector': PI }[chart] ?? Infinity;
    for (const rotation of SPECIAL_ROTATIONS) {
      const [coordinates, angle] = [r.toChart(rotation, chart), distance(I, rotation)];
      const { tangent, inverse = [] } = r.chartTangent(rotation, chart);
      expect(
        [coordinates, tangent, inverse, r.chartCost(rotation, chart)].flat(2).every(Number.isFinite),
      ).toBe(true);
      if (angle < edge + 1e-6)
        expectClose(r.fromChart(coordinates, chart), rotation, angle < edge - 1e-6 ? 1e-12 : 1e-7);
    }
  });

  it('extends to screws', () => {
    const [axis, through, angle, slide] = [unit([2, -1, 3]), [0.3, 0.5, -0.2], 1.1, 0.7];
    const rotation = rot(axis, angle);
    const translation = add(subtract(through, chain(rotation, through)), times(slide, axis));
    const rise = (f(angle + 1e-5) - f(angle - 1e-5)) / 2e-5;
    const { linear, angular } = r.toScrewChart(rotation, translation, chart);
    expectClose(linear, add(times(f(angle), cross(through, axis)), times(slide * rise, axis)), 1e-9);
    expectClose(Object.values(r.fromScrewChart(linear, angular, chart)), [rotation, translation]);
    expectClose(Object.values(r.fromScrewChart(through, [0, 0, 0], chart)), [I, through]);
  });
});

describe('vectorial charts', () => {
  it('match the MRP examples', () => {
    const halfTurn = [X, [0, -1, 0], [0, 0, -1]];
    expectClose(
      r.chartTangent(E0, 'mrp', 'body').tangent,
      times(1 / 81, [74, -32, 40, 40, 80, -10, -32, 26, 80]),
    );
    expectClose(r.toChart(halfTurn, 'mrp'), [4, 0, 0]);
    expectClose(r.chartTangent(halfTurn, 'mrp', 'body').tangent, [2, 0, 0, 0, 0, -2, 0, 2, 0]);
    expectClose(r.toChart(rot(Z, 270 * DEG), 'mrp'), [0, 0, -1.656854249], 1e-9);
    const spun = (spin) => r.toChart(turns([X, Z], [60 * DEG, spin]), 'mrp');
    expectClose(spun(0).slice(0, 2), [1.07179677, 0], 1e-9);
    expectClose(spun(PI - 1e-12).slice(0, 2), [0, -2], 1e-9);
  });

  it.each([
    ['rotation-vector', 120],
    ['gibbs', 49.6],
    ['mrp', 99.2],
    ['cayley-4', 114.6],
    ['lambert', 132.3],
    ['quaternion-vector', 198.5],
  ])('%s takes a Newton step of %d deg from 120', (chart, degrees) => {
    const rotation = rot([1, 2, 3], 120 * DEG);
    expectClose(
      norm(chain(r.chartTangent(rotation, chart).inverse, r.toChart(rotation, chart))) / DEG,
      degrees,
      0.05,
    );
  });

  it('flag a tangent that has lost rank', () => {
    for (const [chart, angle] of [
      ['quaternion-vector', PI],
      ['linear', PI / 2],
      ['linear', PI],
    ]) {
      expect(r.chartTangent(rot(Y, angle), chart)).toMatchObject({ singular: true, inverse: undefined });
    }
    expectClose(r.chartTangent(rot(Y, PI), 'linear').tangent, [0, 0, 0, 0, -1, 0, 0, 0, 0]);
    expect(() => r.fromScrewChart(X, [2, 0, 0], 'quaternion-vector')).toThrow(/singularity/);
    for (const angle of [2 * PI, 7])
      expect(() => r.fromScrewChart(Y, [angle, 0, 0], 'rotation-vector')).toThrow(/singularity/);
  });

  it('map back coordinates beyond a half turn', () => {
    for (const [chart, f] of CHARTS.filter(
      ([name]) => !['gibbs', 'quaternion-vector', 'linear'].includes(name),
    )) {
      expectClose(r.fromChart([0, f(4), 0], chart), rot(Y, 4));
    }
  });
});

describe('generalised Rodrigues switching', () => {
  it.each([0.2, 0.5, 1])('goes to the shadow and back for a = %d', (a) => {
    for (const [fraction, ...axis] of samples(50, 4)) {
      const [c, v] = [cos(1.5 * fraction), times(sin(1.5 * fraction), unit(axis))];
      const short = times((2 * (1 + a)) / (c + a), v);
      const { parameters, root } = r.shadowRodrigues(short, a);
      expectClose(times((c - a) / (2 * (1 + a)), parameters), v);
      expectClose(r.switchRodrigues(parameters, a, root), short);
      expect(r.switchRodrigues(short, a)).toEqual(short);
      expect(norm(short)).toBeLessThanOrEqual(Math.min(norm(parameters), (2 * (1 + a)) / a));
    }
  });

  it('is the inversion in a sphere for MRP, and finite at zero', () => {
    expectClose(r.shadowRodrigues([1, 2, 2]).parameters, times(-16 / 9, [1, 2, 2]));
    expectClose(r.switchRodrigues([0, 8, 0]), [0, -2, 0]);
    expectClose(times(1e-9, r.shadowRodrigues([1e-9, 0, 0]).parameters), [-16, 0, 0]);
    const { parameters, root } = r.shadowRodrigues([0, 0, 0]);
    expectClose(r.switchRodrigues(parameters, 1, root), [0, 0, 0]);
  });
});

describe('swing and twist', () => {
  it('have the tabulated values', () => {
    const { w, u, twist, wTangent, uTangent } = r.toSwingTwist(E0);
    expectClose([w, u, twist], [0.4, 0.3, 0, 0.5, 0.927295218], 1e-9);
    expectClose(wTangent, [0.535, 0.12, 0.3, 0.12, 0.465, -0.4, -0.3, 0.4, 1]);
    expectClose(uTangent, [0.375, 0, -0.5, 0, 0.625, 0, 0.5, 0, 1]);
    expectClose(det(wTangent), 1.25 ** 2 / 4);
    for (const spin of [0, 1, -3]) {
      const spun = r.toSwingTwist(turns([X, Z], [60 * DEG, spin]));
      expectClose([spun.u, spun.twist], [0.577350269, 0, spin], 1e-9);
    }
  });

  it('follow from Tait-Bryan angles', () => {
    for (const [yaw, pitch, roll] of samples(30, 3).map(([a, b, c]) => [3 * a, 1.5 * b, 2.5 * c])) {
      const { w, twist } = r.toSwingTwist(turns([Z, Y, X], [yaw, pitch, roll]));
      expectClose(w, times(1 / (1 + cos(roll) * cos(pitch)), [sin(roll) * cos(pitch), sin(pitch)]));
      expectAngles([twist], [yaw - 2 * Math.atan(tan(roll / 2) * tan(pitch / 2))]);
    }
  });

  it('have the tangents that finite differences give', () => {
    for (const rotation of randomRotations(10, 2.5)) {
      const rates = (swing) =>
        fixedTangent((moved) => [...r.toSwingTwist(moved)[swing], r.toSwingTwist(moved).twist], rotation);
      expectClose(r.toSwingTwist(rotation).wTangent, chain(rates('w'), rotation), 1e-7);
      expectClose(r.toSwingTwist(rotation).uTangent, rates('u'), 1e-7);
    }
  });

  it('map back everywhere, even with the z axis reversed', () => {
    const reversed = [0, 1e-9].map((gap) => turns([Z, X, Z], [0.5, PI - gap, 1.7]));
    for (const rotation of [...randomRotations(50), ...SPECIAL_ROTATIONS, ...reversed]) {
      const { w, u, twist } = r.toSwingTwist(rotation);
      expectClose(r.fromSwingTwist(w, twist), rotation);
      expectClose(chain(r.fromSwingTwist(u, 0), rot(Z, twist)), rotation);
    }
    expect(reversed.map((rotation) => r.toSwingTwist(rotation).singular)).toEqual([true, false]);
  });
});
