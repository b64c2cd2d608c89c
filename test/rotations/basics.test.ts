import { add, cross, dot, norm, subtract } from 'mathjs';
import { describe, expect, it } from 'vitest';
import * as r from '../../generator/rotations/index.js';
import {
  chain,
  DEG,
  derivative,
  distance,
  E0,
  expectAngles,
  expectClose,
  I,
  randomAxes,
  randomRotations,
  rot,
  samples,
  SPECIAL_ROTATIONS,
  times,
  unit,
  X,
  Y,
  Z,
} from './support.js';

const ROTATIONS = [...randomRotations(100), ...SPECIAL_ROTATIONS];
const VELOCITY = [0.3, -0.8, 0.5];
const rateAlong = (f, rotation) => derivative((t) => f(chain(rot(VELOCITY, t * norm(VELOCITY)), rotation)));

describe('conversions', () => {
  it('have the tabulated values', () => {
    expectClose(r.toQuaternion(E0), [0.8, 0.2, 0.4, 0.4]);
    expectClose(Object.values(r.toAxisAngle(E0)), [1 / 3, 2 / 3, 2 / 3, 1.287002218], 1e-9);
    expectClose(r.toGibbs(E0), [0.25, 0.5, 0.5]);
    const { tau, alpha, beta } = r.toSphericalGibbs(E0);
    expectClose([tau, alpha / DEG, beta / DEG], [0.75, -63.434949, -41.810315], 1e-6);
  });

  it('go there and back for every rotation', () => {
    for (const rotation of ROTATIONS) {
      const { axis, angle } = r.toAxisAngle(rotation);
      expectClose([rot(axis, angle), r.fromAxisAngle(axis, angle)], [rotation, rotation]);
      expect(r.toQuaternion(rotation)[0]).toBeGreaterThanOrEqual(0);
      expectClose(r.fromQuaternion(r.toQuaternion(rotation)), rotation);
      expectClose(r.fromGibbs(r.toGibbs(rotation)), rotation);
      expectClose(r.fromSphericalGibbs(r.toSphericalGibbs(rotation)), rotation);
    }
  });

  it('compose as matrices do, half turns included', () => {
    expect(r.multiplyQuaternions([1, 1, 0, 0], [1, 0, 1, 0])).toEqual([1, 1, 1, 1]);
    expect(r.multiplyQuaternions([1, 1, 0, 0], [1, 1, 0, 0])).toEqual([0, 2, 0, 0]);
    expectClose(r.composeGibbs(X, Y), [1, 1, 1]);
    expectClose(r.fromGibbs(r.composeGibbs(X, X)), rot(X, Math.PI));
    ROTATIONS.forEach((left, i) => {
      const right = ROTATIONS.at(i - 7);
      expectClose(r.fromGibbs(r.composeGibbs(r.toGibbs(left), r.toGibbs(right))), chain(left, right));
    });
  });

  it('have the rates that finite differences give', () => {
    expectClose(r.gibbsRate(r.toGibbs(E0), VELOCITY), rateAlong(r.toGibbs, E0), 1e-8);
    const { axis, angle } = r.toAxisAngle(E0);
    const { axisRate, angleRate } = r.axisAngleRates(axis, angle, VELOCITY);
    expectClose(
      [axisRate, angleRate],
      rateAlong((moved) => Object.values(r.toAxisAngle(moved)).flat(), E0),
      1e-8,
    );
    expectClose(r.axisAngleVelocity(axis, angle, axisRate, angleRate), VELOCITY);
    expect(r.axisAngleRates(Z, 0, VELOCITY)).toEqual({ angleRate: 0.5, singular: true });
  });
});

describe('angles about one axis', () => {
  it('measure a turn, also of vectors close to the axis', () => {
    samples(30, 1).forEach(([fraction], i) => {
      const [axis, from] = randomAxes(2, i);
      expectClose(r.turnAngle(axis, from, chain(rot(axis, 3 * fraction), from)), 3 * fraction);
      const close = add(axis, times(1e-7, from));
      expectClose(r.turnAngle(axis, close, chain(rot(axis, 1), close)), 1, 1e-7);
    });
    expect(r.turnAngle(Z, X, [-1, -0, 0])).toBe(Math.PI);
  });

  it('find both roots on a cone, or the closest approach', () => {
    samples(60, 7).forEach(([value, ...entries], i) => {
      const [fixed, moving, [axis]] = [entries.slice(0, 3), entries.slice(3), randomAxes(1, i)];
      const error = (angle) => Math.abs(dot(fixed, chain(rot(axis, angle), moving)) - value);
      const [plus, minus] = [1, -1].map((branch) => r.coneAngle(fixed, axis, moving, value, branch));
      expect(plus.reachable).toBe(plus.discriminant > 0);
      expect(plus.angle !== minus.angle).toBe(plus.reachable);
      if (plus.reachable) expectClose([error(plus.angle), error(minus.angle)], [0, 0]);
      else
        expect(error(plus.angle)).toBeLessThan(Math.min(error(plus.angle + 1e-3), error(plus.angle - 1e-3)));
    });
    expectAngles([r.coneAngle(X, Z, X, -1).angle], [Math.PI]);
  });

  it('say when the angle does not matter', () => {
    expect(r.coneAngle(Z, Z, [1, 0, 0.5], 0.5)).toMatchObject({ angle: 0, free: true, reachable: true });
    expect(r.coneAngle(Z, Z, [1, 0, 0.5], 0.5 + 1e-9)).toMatchObject({ free: true, reachable: false });
  });
});

describe('rotations from vectors', () => {
  it('take the shortest arc, also between equal and opposite directions', () => {
    for (const from of [...I, [0, 0, -1], ...randomAxes(10, 1)]) {
      const normal = cross(from, [0.3, 0.5, 0.7]);
      for (const angle of [0, 1e-9, 1, 3, ...[1e-9, 1e-13, 1e-14, 0].map((gap) => Math.PI - gap)]) {
        const to = chain(rot(normal, angle), from);
        const arc = r.shortestArc(from, times(3, to));
        expectClose([chain(arc, from), distance(I, arc)], [to, angle]);
      }
      expectClose(chain(r.shortestArc(from, times(-1, from)), from), times(-1, from));
    }
  });

  it('recover a rotation from exact pairs', () => {
    const from = randomAxes(4, 3);
    for (const rotation of ROTATIONS) {
      const to = from.map((vector) => chain(rotation, vector));
      expectClose(r.alignPairs(from.slice(0, 2), to.slice(0, 2)), rotation);
      expectClose(
        Object.values(r.fitRotation(from, to)).map((value) => (value === true ? 1 : value)),
        [rotation, 0, 1],
      );
    }
  });

  it('fit noisy pairs at the weighted minimum', () => {
    const [from, weights] = [randomAxes(5, 4), [1, 2, 0.5, 0, 3]];
    const to = randomAxes(5, 5).map((noise, i) => add(chain(E0, from[i]), times(0.4, noise)));
    const costOf = (rotation) =>
      dot(
        weights,
        from.map((vector, i) => norm(subtract(to[i], chain(rotation, vector))) ** 2),
      );
    const { rotation, cost } = r.fitRotation(from, to, { weights });
    expectClose(cost, costOf(rotation));
    for (const step of [...randomRotations(30, 1e-3), ...randomRotations(30)])
      expect(costOf(chain(step, rotation))).toBeGreaterThan(cost);
  });

  it('fit two unit pairs by their sum and difference', () => {
    const [from, to] = [randomAxes(2, 6), randomAxes(2, 7)];
    const bisectors = ([a, b]) => [add(a, b), subtract(a, b)];
    expectClose(r.fitRotation(from, to).rotation, r.alignPairs(bisectors(from), bisectors(to)));
  });

  it('say when the fit is not unique', () => {
    const { rotation, unique } = r.fitRotation([X, times(2, X)], [Y, times(2, Y)]);
    expect(unique).toBe(false);
    expectClose(chain(rotation, X), Y);
    expect(r.fitRotation([[0, 0, 0]], [Z])).toMatchObject({ unique: false, cost: 1 });
  });
});

describe('arguments', () => {
  it('may be typed arrays, and axes of any length', () => {
    expectClose(r.toGibbs(E0.map((row) => Float64Array.from(row))), [0.25, 0.5, 0.5]);
    for (const size of [1e-300, 1e300])
      expectClose(r.fromAxisAngle([size, size, 0], 1), rot(unit([1, 1, 0]), 1));
  });

  it('are left as they were', () => {
    const rounded = E0.map((row) => Object.freeze(row.map((entry) => entry + 1e-5)));
    const axes = Object.freeze(I.map((axis) => Object.freeze([...axis])));
    expectClose(r.fromAngles(axes, r.davenportAngles(Object.freeze(rounded), axes).angles), E0, 1e-4);
  });

  it.each([
    [() => r.toQuaternion(E0.flat()), 'rotation must have 3 entries, not 9'],
    [() => r.toQuaternion(undefined), 'rotation must be an array, not undefined'],
    [() => r.toQuaternion([X, Y, [0, NaN, 1]]), 'rotation[2][1] must be a finite number, not NaN'],
    [() => r.toQuaternion([X, Y, [0, 0, 2]]), 'rotation is no rotation'],
    [() => r.toQuaternion([X, Y, [1e200, -1e200, 0]]), 'rotation is no rotation'],
    [() => r.toQuaternion([Y, X, Z]), 'rotation is a reflection'],
    [() => r.fromAxisAngle([0, 0, 0], 1), 'axis must not be zero'],
    [() => r.fromAxisAngle(X, '1'), "angle must be a finite number, not '1'"],
    [() => r.fromAngles('xyz', X), 'capital letters'],
    [() => r.fromAngles('XY', X), 'angles must have 2 entries, not 3'],
    [() => r.eulerAngles(I, 'XXY'), "order must be one of 'XYZ'"],
    [() => r.eulerAngles(I, 'XYZ', { branch: 0 }), 'branch must be one of 1, -1, not 0'],
    [() => r.eulerAngles(I, 'XYZ', { thirdAtLock: NaN }), 'thirdAtLock must be a finite number'],
    [() => r.davenportAngles(I, [X, [1, 1, 0], Z]), 'must be perpendicular'],
    [() => r.threeAxisAngles(I, [X, Y, [0, -2, 0]]), 'axes[1] and axes[2] must not be parallel'],
    [() => r.rateMatrices('XYZ', X, 'world'), "frame must be one of 'fixed', 'body'"],
    [() => r.fourAxisAngles(I, 'ZXYX', { fixed: { index: 4, angle: 0 } }), 'fixed.index must be one of'],
    [() => r.fourAxisAngles(I, 'ZXYX', { fixed: { index: 2, angle: 0 } }), 'axes[1] and axes[3] parallel'],
    [() => r.cheapestFourAxisAngles(I, 'ZXYX', { weights: [1, 1, -1, 1] }), 'must not be negative'],
    [() => r.toChart(I, 'constructor'), "chart must be one of 'rotation-vector'"],
    [() => r.toChart(I, { grp: 2 }), 'grp must lie between 0 and 1'],
    [() => r.fromChart([3, 0, 0], 'quaternion-vector'), 'at most 2, not 3'],
    [() => r.turnAngle(Z, Z, X), 'axis and from must not be parallel'],
    [() => r.alignPairs([X, X], [X, Y]), 'from[0] and from[1] must not be parallel'],
    [() => r.fitRotation([X, Y], [X]), 'to must have 2 entries, not 1'],
    [() => r.fitRotation([], []), 'at least one vector'],
    [() => r.selfMotion('XY'), 'at least 3 entries'],
    [() => r.selfMotion('XYXZ', { dependent: [0, 1, 2] }), 'must not be coplanar'],
  ])('are refused by name in case %#', (call, message) => {
    expect(call).toThrow(RangeError);
    expect(call).toThrow(message);
  });
});
