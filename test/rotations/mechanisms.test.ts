import { cross, det, dot, transpose } from 'mathjs';
import { describe, expect, it } from 'vitest';
import * as r from '../../generator/rotations/index.js';
import {
  chain,
  DEG,
  derivative,
  E0,
  expectAngles,
  expectClose,
  I,
  radians,
  randomAxes,
  rot,
  samples,
  times,
  turns,
  unit,
  X,
  Y,
  Z,
} from './support.js';

const SIGNS = [1, -1];

describe('self-motion', () => {
  it('of four axes follows their determinants', () => {
    const { basis } = r.selfMotion([X, Y, Z, [1, 2, 2]], { dependent: [0, 1, 2] });
    expectClose(basis, times(-1, [1 / 3, 2 / 3, 2 / 3, -1]));
  });

  it('of the orthogonal six-joint loop has the tabulated rates', () => {
    const link = (angle) => turns([X, Z], [angle, Math.PI / 2]);
    const angles = radians([30, 45, 90, -22.207654, -110.704811, -130.893395]);
    const axes = angles.map((_, i) => chain(I, ...angles.slice(0, i).map(link), X));
    expectClose(chain(...angles.map(link)), I, 1e-7);
    expectClose(det(axes.slice(3)), -0.935414347, 1e-8);
    expectClose(
      transpose(r.selfMotion(axes, { dependent: [3, 4, 5] }).basis),
      [
        ...I,
        [-0.808122, -0.349927, 0.142857],
        [-0.654654, 0.377964, 0.92582],
        [0.285714, 0.989743, -0.404061],
      ],
      1e-6,
    );
  });

  it.each([
    [randomAxes(3, 1), 0, false],
    [randomAxes(4, 2), 1, false],
    [randomAxes(7, 3), 4, false],
    [[X, X, Y, Y, Z], 2, false],
    [[X, Y, unit([1, 1, 0]), X].map((axis) => chain(E0, axis)), 2, true],
    [[Z, Z, [0, 0, -1]], 2, true],
  ])('of chain %# keeps the orientation', (axes, dimension, coplanar) => {
    const result = r.selfMotion(axes);
    const { basis, projector } = result;
    expect([basis.length, result.coplanar]).toEqual([dimension, coplanar]);
    for (const rates of [...basis, ...projector]) {
      expectClose(
        derivative((t) => turns(axes, times(t, rates)).flat()),
        Array(9).fill(0),
        1e-8,
      );
      expectClose(chain(projector, rates), rates);
    }
    expectClose(projector, transpose(projector));
    expectClose(
      projector.reduce((trace, row, i) => trace + row[i], 0),
      dimension,
    );
  });
});

describe('the moving frame', () => {
  it('gives coordinates that no rotation changes', () => {
    const vectors = randomAxes(3, 1);
    const [p, v, n] = vectors.map((vector) => chain(E0, vector));
    const g = dot(p, v);
    const expected = times(1 / (1 - g * g), [
      dot(n, p) - g * dot(n, v),
      dot(n, v) - g * dot(n, p),
      dot(n, cross(p, v)),
    ]);
    expectClose(r.toMovingFrame(...vectors), expected);
    expectClose(r.fromMovingFrame(p, v, expected), n);
  });
});

describe("Bai's spherical five-bar", () => {
  const BAR = {
    motorAxes: [X, Y],
    elbowAxes: [Y, [-Math.sqrt(3) / 2, 0.5, 0]],
    pointingAngle: 110 * DEG,
    linkAngle: 60 * DEG,
    platformAxis: [-0.223637, 0.34613, 0.938187],
  };

  it.each([
    [
      [1, 1],
      [-2.844, -1.7049],
    ],
    [
      [1, -1],
      [-2.844, 3.1172],
    ],
    [
      [-1, 1],
      [-0.4516, 1.1363],
    ],
    [
      [-1, -1],
      [-0.4516, -1.2694],
    ],
  ])('has the published inverse on the branches %j', (branches, angles) => {
    const result = r.fiveBarInverse(BAR, [0.3551, 0.0719, 0.932], branches);
    expect(result.reachable).toBe(true);
    expectClose(result.angles, angles, 1e-4);
  });

  it.each([
    [1, [-0.5815, 0.64, 0.5022], [-0.5796, 0.6402, 0.5039]],
    [-1, [0.0377, 0.7313, 0.6811], [0.0376, 0.7307, 0.6816]],
  ])(
    'has the forward solution of branch %d, and the printed one at the corrected angles',
    (branch, exact, printed) => {
      expectClose(r.fiveBarForward(BAR, [2.67, 3.35], branch).direction, exact, 1e-4);
      expectClose(r.fiveBarForward(BAR, [2.6708, 3.3508], branch).direction, printed, 2e-4);
    },
  );

  it('points where it was asked to', () => {
    const solved = randomAxes(100, 1)
      .map((direction, i) => ({
        direction,
        ...r.fiveBarInverse(BAR, direction, [SIGNS[i % 2], SIGNS[+(i % 3 > 0)]]),
      }))
      .filter(({ reachable }) => reachable);
    expect(solved.length).toBeGreaterThan(40);
    for (const { direction, angles } of solved) {
      const [plus, minus] = SIGNS.map((branch) => r.fiveBarForward(BAR, angles, branch).direction);
      const nearer = dot(plus, direction) > dot(minus, direction) ? plus : minus;
      if (dot(plus, minus) < 0.999) expectClose(nearer, direction);
    }
  });

  it('moves as finite differences say', () => {
    const [angles, rates] = [
      [2.67, 3.35],
      [0.7, -0.4],
    ];
    for (const branch of SIGNS) {
      const at = (t) =>
        r.fiveBarForward(
          BAR,
          angles.map((angle, i) => angle + t * rates[i]),
          branch,
        ).direction;
      const elbow = (t) => chain(rot(X, angles[0] + t * rates[0]), Y);
      const { angularVelocity, directionRate, longitudeRate, latitudeRate } = r.fiveBarVelocity(
        BAR,
        angles,
        branch,
        rates,
      );
      expectClose([directionRate, cross(angularVelocity, at(0))], [derivative(at), derivative(at)], 1e-8);
      expectClose(cross(angularVelocity, elbow(0)), derivative(elbow), 1e-8);
      expectClose(
        [longitudeRate, latitudeRate],
        derivative((t) => [Math.atan2(at(t)[1], at(t)[0]), Math.asin(at(t)[2])]),
        1e-8,
      );
    }
  });

  it('flags what it cannot do', () => {
    expect(r.fiveBarInverse(BAR, X, [1, 1]).reachable).toBe(false);
    const short = { ...BAR, linkAngle: 5 * DEG };
    expect(r.fiveBarForward(short, [Math.PI, 0], 1)).toEqual({ singular: false });
    expect(r.fiveBarVelocity(short, [Math.PI, 0], 1, [1, 1])).toBeUndefined();
    const folded = { ...BAR, elbowAxes: [Z, Z] };
    expect(r.fiveBarForward(folded, [0, 0], 1)).toEqual({ singular: true });
    expect(() => r.fiveBarForward({ ...BAR, linkAngle: 60 }, [0, 0], 1)).toThrow(/linkAngle.*radians/);
    expect(() => r.fiveBarForward({ ...BAR, platformAxis: [1, 1, 1] }, [0, 0], 1)).toThrow(/unit vector/);
  });

  it('has no longitude at the pole', () => {
    const { angles } = r.fiveBarInverse(BAR, Z, [1, 1]);
    const branch = SIGNS.find((sign) => r.fiveBarForward(BAR, angles, sign).direction[2] > 1 - 1e-12);
    expect(Object.keys(r.fiveBarVelocity(BAR, angles, branch, [1, 1]))).toEqual([
      'angularVelocity',
      'directionRate',
    ]);
  });
});

describe("Bai's spherical 3-RRR", () => {
  const around = (vector, start = 0) => [0, 1, 2].map((i) => chain(rot(Z, 120 * (i + start) * DEG), vector));
  const MECHANISM = {
    motorAxes: around([0, 1, -1]),
    elbowAxes: around(Y),
    linkAngles: radians([90, 90, 90]),
    platformAxes: around([Math.sqrt(3) / 2, 0, 0.5], 1),
  };
  const BRANCHES = SIGNS.flatMap((a) => SIGNS.flatMap((b) => SIGNS.map((c) => [a, b, c])));
  const nearest = (results, expected) => {
    const error = ({ angles }) =>
      Math.hypot(...angles.map((angle, i) => Math.sin((angle - expected[i]) / 2)));
    return results.filter(({ reachable }) => reachable).sort((a, b) => error(a) - error(b))[0].angles;
  };

  it('has the eight published solutions', () => {
    const results = BRANCHES.map((branches) =>
      r.threeRrrInverse(MECHANISM, [0.4143, 0.1401, 0.8993], (7 * Math.PI) / 12, branches),
    );
    const grid = (firsts, seconds) => firsts.flatMap((first) => seconds.map((second) => [first, second]));
    for (const angles of [
      ...grid([2.992, 0.064], [2.242, 0.602]),
      ...grid([1.832, -1.979], [1.047, -1.74]),
    ]) {
      expectClose(nearest(results, angles), angles, 1e-3);
    }
  });

  it('recovers the motor angles of mechanisms built around a known posture', () => {
    samples(20, 3).forEach((fractions, seed) => {
      const [motorAxes, elbowAxes, platformAxes] = [0, 100, 200].map((offset) =>
        randomAxes(3, seed + offset),
      );
      const angles = times(3, fractions);
      const linkAngles = angles.map((angle, i) =>
        Math.acos(dot(chain(rot(motorAxes[i], angle), elbowAxes[i]), chain(E0, platformAxes[i]))),
      );
      const mechanism = { motorAxes, elbowAxes, platformAxes, linkAngles };
      const results = BRANCHES.map((branches) =>
        r.threeRrrInverse(mechanism, chain(E0, Z), angles[2], branches),
      );
      expectAngles(nearest(results, angles), angles.slice(0, 2), 1e-10);
    });
  });

  it('flags a direction that the held leg cannot reach', () => {
    expect(r.threeRrrInverse(MECHANISM, MECHANISM.elbowAxes[2], 0, [1, 1, 1]).reachable).toBe(false);
  });
});
