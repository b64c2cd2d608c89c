import type { Expr } from '../symbolic/graph.js';
import { apply, cross, dot, minus, plus, scaled } from '../symbolic/matrix.js';
import { add, atan2, div, mul, neg, sqrt, square } from '../symbolic/operations.js';
import { angleSum } from './angle.js';
import { applyInverse } from './axis.js';
import type { Chart } from './chart.js';

/** Keeps the tangent finite at gimbal lock, and vanishes in rounding near the identity. */
const LOCK_EPSILON = 1e-16;

/** How far from a right angle, in radians, neighbouring axes may be given. */
const SKEW_TOLERANCE = 1e-9;

/** Exact zeros let a coordinate axis fold, and show whether the first axis is z. */
function cleanAxis(axis: readonly number[]): number[] {
  const length = Math.hypot(...axis);
  if (axis.length !== 3 || !(length > 0 && length < Infinity)) {
    throw new RangeError(
      `A Davenport axis needs three finite numbers, not all zero: got [${axis.join(', ')}]`,
    );
  }
  return axis.map((entry) => (Math.abs(entry) < 1e-12 * length ? 0 : entry / length));
}

/** Three unit axes, the middle one perpendicular to the others to rounding. Throws if they are far from it. */
export function davenportAxes(given: readonly (readonly number[])[]): number[][] {
  if (given.length !== 3) throw new RangeError(`Davenport angles need three axes, not ${given.length}`);
  const axes = given.map(cleanAxis);
  for (const i of [1, 2]) {
    const cosine = dot(axes[i - 1], axes[i]) as number;
    if (Math.abs(cosine) > SKEW_TOLERANCE) {
      const degrees = +((Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI).toFixed(8);
      throw new RangeError(
        `Davenport axes ${i} and ${i + 1} must be perpendicular to reach every rotation, but meet at ${degrees} deg`,
      );
    }
    axes[i] = minus(axes[i], scaled(cosine, axes[i - 1])) as number[];
  }
  return axes;
}

/**
 * The angles of `E = R(a1, t1) R(a2, t2) R(a3, t3)` on the branch through zero. Each angle comes straight
 * from entries of E, so t2 and t3 depend on `a1^T E` alone. For Z, Y, X it folds to the textbook formulas.
 */
export function davenportChart(given: readonly (readonly number[])[]): Chart {
  const axes = davenportAxes(given);
  const [a1, a2, a3] = axes;
  const [b, c] = [cross(a1, a2), cross(a2, a3)];
  const offset = { y: dot(b, a3) as number, x: dot(a1, a3) };
  if (Math.abs(offset.y) < 1e-6) {
    throw new RangeError(
      'These angles are singular at zero error, because their first and third axes are parallel: ' +
        'use three different axes, as in ZYX',
    );
  }
  const branch = -Math.sign(offset.y);
  const coordinates = axes.map((axis) => axis.findIndex((entry) => Math.abs(entry) === 1));
  const rows = coordinates.includes(-1) ? [0, 1, 2] : [2, 1, 0].map((axis) => coordinates.indexOf(axis));

  return {
    splitsTurn: a1[0] === 0 && a1[1] === 0,
    at(error) {
      const [firstInTool, movedThird] = [applyInverse(error, a1), apply(error, a3)];
      const along = dot(firstInTool, a3);
      const [sin1, cos1] = scaled(branch, [dot(a2, movedThird), neg(dot(b, movedThird))]);
      const [sin3, cos3] = scaled(branch, [dot(firstInTool, a2), neg(dot(firstInTool, c))]);
      const acrossSquared = add(square(sin3), square(cos3));
      const across = sqrt(acrossSquared);
      const second = angleSum(offset, { y: mul(branch, across), x: along });
      const values = [atan2(sin1, cos1), atan2(second.y, second.x), atan2(sin3, cos3)];

      // At lock the epsilon leaves the rows a1, a2 and 0, so a step turns about a2 and out of the lock.
      const scale = div(1, add(acrossSquared, LOCK_EPSILON));
      const [sin, cos] = scaled(scale, [sin1, cos1]);
      const thirdRate = scaled(branch, minus(scaled(sin, a2), scaled(cos, b)));
      const secondRate = plus(
        scaled(add(mul(cos, across), mul(LOCK_EPSILON, scale)), a2),
        scaled(mul(sin, across), b),
      );
      const tangent: Expr[][] = [minus(a1, scaled(along, thirdRate)), secondRate, thirdRate];
      return { values: rows.map((row) => values[row]), tangent: rows.map((row) => tangent[row]) };
    },
  };
}
