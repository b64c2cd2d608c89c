import { det, dot, transpose } from 'mathjs';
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
  radians,
  randomAxes,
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

const ORDERS = 'XYZ XZY YXZ YZX ZXY ZYX XYX XZX YXY YZY ZXZ ZYZ'.split(' ');
const axesOf = (order) => [...order].map((letter) => I['XYZ'.indexOf(letter)]);
const DIAGONAL = [[1, 1, 0], [1, -1, 0], Z];
const BESIDE = [0, 1e-15, -1e-13, 1e-9, -1e-9];

describe.each(ORDERS)('Euler angles %s', (order) => {
  const axes = axesOf(order);
  const locks = order[0] === order[2] ? [0, Math.PI] : [-Math.PI / 2, Math.PI / 2];

  it('recover angles in the customary range', () => {
    for (const [a, b, c] of samples(30, 3)) {
      const angles = [Math.PI * a, (locks[0] + locks[1]) / 2 + 1.5 * b, Math.PI * c];
      expectClose(r.eulerAngles(turns(axes, angles), order).angles, angles);
      expectClose(r.fromAngles(order, angles), turns(axes, angles));
    }
  });

  it('rebuild rotations at and beside lock, zero and half turns, on both branches', () => {
    const nearLock = locks.flatMap((lock) => BESIDE.map((gap) => turns(axes, [0.8, lock + gap, -2.1])));
    for (const rotation of [...nearLock, ...SPECIAL_ROTATIONS]) {
      for (const branch of [1, -1]) {
        const { angles } = r.eulerAngles(rotation, order, { branch });
        expectClose(turns(axes, angles), rotation);
        expect([angles[0], angles[2]].every((angle) => angle > -Math.PI && angle <= Math.PI)).toBe(true);
      }
    }
  });

  it('flag lock, and keep the given third angle there', () => {
    for (const lock of locks) {
      const result = r.eulerAngles(turns(axes, [0.8, lock, -2.1]), order, { thirdAtLock: -2.1 });
      expect(result.locked).toBe(true);
      expectClose(result.angles, [0.8, lock, -2.1]);
      expect(r.eulerAngles(turns(axes, [0.8, lock + 1e-9, -2.1]), order).locked).toBe(false);
      expect(r.rateMatrices(order, [0.8, lock, -2.1])).toMatchObject({ singular: true, toRates: undefined });
    }
  });
});

describe('Davenport angles', () => {
  const FIRST = [
    [0.5435, -0.6124, 0.5741],
    [0.7854, 0.6124, -0.0904],
    [-0.2962, 0.5, 0.8138],
  ];
  const SECOND = [
    [0.9929, -0.0887, 0.0795],
    [0.1171, 0.6063, -0.7866],
    [0.0216, 0.7903, 0.6124],
  ];

  it.each([
    [FIRST, [Z, X, Y], -1, [45, 30, 20]],
    [FIRST, [Z, X, Y], 1, [-135, 150, -160]],
    [SECOND, DIAGONAL, 1, [45, 30, 20]],
    [SECOND, DIAGONAL, -1, [-135, -210, -160]],
  ])('match example %# of Shuster and Markley', (printed, axes, branch, degrees) => {
    expectClose(r.davenportAngles(printed, axes, { branch }).angles, radians(degrees), 2e-4);
    expectClose(
      r.davenportAngles(turns(axes, radians([45, 30, 20])), axes, { branch }).angles,
      radians(degrees),
    );
  });

  it('put the sum or the difference into the first angle at lock', () => {
    const atLock = (middle) => r.davenportAngles(turns([Z, X, Y], radians([45, middle, 20])), 'ZXY').angles;
    expectClose(atLock(90), radians([65, 90, 0]));
    expectClose(atLock(-90), radians([25, -90, 0]));
  });

  it('work for outer axes at any angle, in any frame', () => {
    randomRotations(20, Math.PI, 5).forEach((frame, i) => {
      const lock = [0, Math.PI][i] ?? 0.3 * i - 3.1;
      const axes = [Z, X, chain(rot(X, -lock), Z)].map((axis) => chain(frame, axis));
      for (const branch of [1, -1]) {
        const angles = [2.5, lock + branch * 1.1, -0.4];
        expectClose(r.davenportAngles(turns(axes, angles), axes, { branch }).angles, angles);
        expectClose(r.rateMatrices(axes, angles).determinant, -Math.sin(branch * 1.1));
      }
      expectClose(r.davenportAngles(I, axes).angles, [0, 0, 0]);
      for (const gap of BESIDE) {
        const rotation = turns(axes, [1, lock + gap, 2]);
        expectClose(turns(axes, r.davenportAngles(rotation, axes).angles), rotation);
      }
    });
  });
});

describe('three arbitrary axes', () => {
  const polar = (elevation, azimuth) => chain(rot(Z, azimuth * DEG), rot(Y, -elevation * DEG), X);
  const WOHLHART = rot(polar(50, 25), 60 * DEG);
  const [A, B] = [polar(80, 45), X].map((first) => [first, polar(0, 30), X]);

  it.each([
    [A, 1, 0.242704, [48.6355, -4.497, 33.7284], [0.45189, -0.039264, 0.303141], 0.297641],
    [A, -1, 0.242704, [-12.2097, 179.271, -139.7892], [-0.106955, 157.192, -2.731831], 24716.8],
    [B, 1, 0.05605, [38.6768, 108.7379, -102.2723], [0.350947, 1.395188, -1.240915], 3.60958],
    [B, -1, 0.05605, [-40.5477, -108.7379, 178.5033], [-0.369392, -1.395188, 76.5567], 5863.01],
  ])("match row %# of Wohlhart's example", (axes, branch, discriminant, degrees, tangents, cost) => {
    const result = r.threeAxisAngles(WOHLHART, axes, { branch });
    expectClose(result.discriminant, discriminant, 1e-6);
    expectClose(times(1 / DEG, result.angles), degrees, 1e-4);
    const halves = result.angles.map((angle) => Math.tan(angle / 2));
    expectClose(
      [...halves.map((half, i) => half / tangents[i]), dot(halves, halves) / cost],
      [1, 1, 1, 1],
      2e-5,
    );
    expectClose(r.rateMatrices(axes, result.angles).determinant, -branch * Math.sqrt(discriminant), 1e-5);
  });

  it('choose the cheaper branch by default', () => {
    expect(r.threeAxisAngles(WOHLHART, A).branch).toBe(1);
    expect(r.threeAxisAngles(transpose(WOHLHART), A.toReversed()).branch).toBe(-1);
  });

  it('recover the angles that made a rotation', () => {
    samples(200, 3).forEach((fractions, i) => {
      const [axes, angles] = [randomAxes(3, i), times(Math.PI, fractions)];
      const volume = det(axes.map((axis, k) => chain(turns([X, ...axes.slice(0, k)], [0, ...angles]), axis)));
      const result = r.threeAxisAngles(turns(axes, angles), axes, { branch: -Math.sign(volume) });
      expect(result).toMatchObject({ reachable: true, miss: 0 });
      expectClose(result.discriminant, volume ** 2);
      expectClose(turns(axes, result.angles), turns(axes, angles));
      if (Math.abs(volume) > 0.03) expectAngles(result.angles, angles);
    });
  });

  it('stay accurate at and beside the lock of oblique axes', () => {
    const middle = unit([1, 2, 3]);
    const axes = [X, middle, chain(rot(middle, -1), X)];
    for (const gap of BESIDE) {
      const rotation = turns(axes, [0.4, 1 + gap, -2]);
      const result = r.threeAxisAngles(rotation, axes);
      expect(result.reachable).toBe(true);
      expectClose(turns(axes, result.angles), rotation);
    }
  });

  it('have rate matrices that agree with finite differences in both frames', () => {
    const { angles } = r.threeAxisAngles(WOHLHART, A);
    const expected = fixedTangent((rotation) => r.threeAxisAngles(rotation, A).angles, WOHLHART);
    const [fixed, body] = ['fixed', 'body'].map((frame) => r.rateMatrices(A, angles, frame));
    expectClose(fixed.toRates, expected, 1e-8);
    expectClose(body.toRates, chain(expected, WOHLHART), 1e-8);
    for (const { toRates, toVelocity } of [fixed, body]) expectClose(chain(toRates, toVelocity), I);
  });
});

describe('two axes', () => {
  it('recover their angles, and know a rotation that they cannot give', () => {
    samples(30, 2).forEach((fractions, i) => {
      const [axes, angles] = [randomAxes(2, i), times(Math.PI, fractions)];
      expect(r.twoAxisAngles(turns(axes, angles), axes).reachable).toBe(true);
      expectAngles(r.twoAxisAngles(turns(axes, angles), axes).angles, angles);
    });
    expect(r.twoAxisAngles(rot(Z, 1e-9), 'XY').reachable).toBe(false);
  });

  it('aim a third along a direction, or as near as they can', () => {
    randomAxes(100, 999).forEach((direction, i) => {
      const axes = randomAxes(3, i);
      for (const branch of [1, -1]) {
        const { angles, miss, reachable, discriminant } = r.aimAngles(direction, axes, branch);
        const aimed = chain(turns(axes.slice(0, 2), angles), axes[2]);
        expectClose(Math.hypot(...aimed.map((entry, k) => entry - direction[k])), 2 * Math.sin(miss / 2));
        expect(reachable).toBe(discriminant > 0);
      }
    });
  });

  it('aim by azimuth and polar angle for ZYZ, right up to the pole', () => {
    for (const polar of [1, 1e-9, Math.PI - 1e-9]) {
      expectClose(r.aimAngles(chain(rot(Z, 2), rot(Y, polar), Z), 'ZYZ').angles, [2, polar]);
    }
    expect(r.aimAngles([0, 0, -1], 'ZYZ')).toMatchObject({ angles: [0, Math.PI], locked: true });
  });
});

describe('five factors', () => {
  it('give every rotation in four ways about Davenport axes', () => {
    for (const rotation of [...randomRotations(10), ...SPECIAL_ROTATIONS]) {
      for (const options of [1, -1].flatMap((branch) =>
        [false, true].map((reversed) => ({ branch, reversed })),
      )) {
        const { angles, axes, reachable } = r.fiveFactorAngles(rotation, DIAGONAL, options);
        expect(reachable).toBe(true);
        expectClose(turns(axes, angles), rotation);
      }
    }
    expectClose(
      r.fiveFactorAngles(E0, 'ZYZ').angles,
      [Math.atan(2), Math.acos(2 / 3), 1.287002218, -Math.acos(2 / 3), -Math.atan(2)],
      1e-9,
    );
  });

  it('reverse the axis when only that is within reach', () => {
    const narrow = [X, [3, 1, 0], X];
    const { angles, axes, reachable } = r.fiveFactorAngles(rot([-5, 1, 1], 1), narrow);
    expectClose([+reachable, angles[2]], [1, -1]);
    expectClose(turns(axes, angles), rot([-5, 1, 1], 1));
    expect(r.fiveFactorAngles(rot(Z, 1), narrow).reachable).toBe(false);
    expect(r.fiveFactorAngles(I, narrow)).toMatchObject({ angles: [0, 0, 0, 0, 0], reachable: true });
  });
});

describe('a wrist with oblique axes', () => {
  const WRIST = [X, [1, 2, 3], [1, 2, 0]];

  it('has the reach that Bongardt derives', () => {
    const { low, high, share } = r.wristReach(WRIST);
    expectClose([low / DEG, high / DEG, share], [21.197866, 127.799415, 0.772618], 1e-6);
    expectClose(Object.values(r.wristReach('ZYZ')), [0, Math.PI, 1]);
  });

  it.each([
    [E0, 0.413714286, 0, [9.35134, 55.488814, 22.528631], [-78.368386, 168.202081, -90.237661]],
    [I, 0.514285714, 0, [0, 0, 0], [-112.619865, -136.309105, 180]],
    [rot(Z, -60 * DEG), -0.106117189, 17.762917, [-56.309932, -68.154552, 90], undefined],
    [rot(Z, 90 * DEG), -0.514285714, 25.635534, [-56.309932, 111.845448, -90], undefined],
  ])('solves target %#', (target, discriminant, miss, plus, minus) => {
    const result = r.solveWrist(target, WRIST);
    expectClose(result.discriminant, discriminant, 1e-9);
    expectClose([result.miss / DEG, distance(result.nearest, target) / DEG], [miss, miss], 1e-6);
    expect(result.reachable).toBe(miss === 0);
    expectAngles(result.solutions.flat(), radians([...plus, ...(minus ?? plus)]), 1e-8);
  });

  it('returns an orientation that no nearby or sampled posture beats', () => {
    const postures = samples(40, 3, 7);
    for (let i = 0; i < 30; i++) {
      const axes = randomAxes(3, i);
      // Two of the targets put the last axis on the line of the first, where t3 is free.
      const onto = (sign) =>
        chain(
          rot(axes[0], 1),
          rot(
            axes[2].map((entry, k) => entry + sign * axes[0][k]),
            Math.PI,
          ),
        );
      for (const target of [onto(1), onto(-1), ...randomRotations(2, Math.PI, i)]) {
        const { solutions, nearest, miss } = r.solveWrist(target, axes);
        expectClose(turns(axes, solutions[1]), nearest);
        expectClose(distance(nearest, target), miss);
        const rivals = postures.map((step, k) =>
          solutions[0].map((angle, j) => angle + (k % 2 ? 3 : 0.01) * step[j]),
        );
        expect(Math.min(...rivals.map((angles) => distance(turns(axes, angles), target)))).toBeGreaterThan(
          miss - 1e-12,
        );
      }
    }
  });

  it('reaches the edge of its range', () => {
    const edge = r.solveWrist(rot(Z, 90 * DEG), WRIST).solutions[0][1];
    for (const gap of BESIDE) {
      const target = turns(WRIST, [0.3, edge + gap, 1]);
      expect(r.solveWrist(target, WRIST).reachable).toBe(true);
      expectClose(r.solveWrist(target, WRIST).nearest, target);
    }
  });

  it("takes the tool's orientation at zero into account", () => {
    const target = chain(turns(WRIST, [0.1, 0.2, 0.3]), E0);
    const { solutions, nearest } = r.solveWrist(target, WRIST, { zeroOrientation: E0 });
    expectClose([solutions[0], nearest], [[0.1, 0.2, 0.3], target]);
  });
});
