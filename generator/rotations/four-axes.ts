// R = R1 R2 R3 R4 (Brezov 2018). One angle is spare: fixing it leaves a problem of three axes.
import type { Expr } from '../symbolic/graph.js';
import { apply, dot, type Matrix, multiply, transpose } from '../symbolic/matrix.js';
import { add, atan2, cos, mul, sqrt, square, sub } from '../symbolic/operations.js';
import { type AnglePair, positivePart } from './angle.js';
import { cone, rotationAbout, sinusoid } from './axis.js';
import { reach } from './three-axes.js';

/** The axes and the rotation whose three angles are the remaining ones. */
export function withoutFactor(
  axes: Matrix,
  rotation: Matrix,
  index: number,
  angle: Expr,
): { axes: Matrix; rotation: Matrix } {
  const factor = rotationAbout(axes[index], angle);
  return {
    axes: [...axes.slice(0, index), ...axes.slice(index + 1).map((axis) => apply(factor, axis))],
    rotation: multiply(rotation, transpose(factor)),
  };
}

/** The first angle that leaves the other three furthest from their singularity. It works if any does. */
export const safestFirstAngle = ([a1, a2, a3, a4]: Matrix, rotation: Matrix, branch: Expr): AnglePair =>
  cone(apply(rotation, a4), a1, a2, mul(dot(a2, a3), dot(a3, a4)), branch).angle;

/** If the rotation is within reach, the first angle may lie from `inner` to `outer` either side of `centre`. */
export function firstAngleArcs(
  [a1, ...rest]: Matrix,
  rotation: Matrix,
): { centre: AnglePair; inner: Expr; outer: Expr } {
  const { offset, peak } = sinusoid(apply(rotation, rest[2]), a1, rest[0]);
  const halfWidth = (bound: Expr, slack: number) => {
    const level = add(sub(cos(bound), offset), slack);
    return atan2(sqrt(positivePart(sub(add(square(peak.x), square(peak.y)), square(level)))), level);
  };
  // Without the slack, rounding would part arcs that just join by a gap of 1e-8.
  const { low, high } = reach(rest);
  return { centre: peak, inner: halfWidth(low, 1e-14), outer: halfWidth(high, -1e-14) };
}
