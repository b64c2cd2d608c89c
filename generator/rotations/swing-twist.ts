// The (w, z) chart of Tsiotras and Longuski (1995): R = Rz(z) S(w) = S(u) Rz(z), where the swing S has its
// axis in the xy plane and the Gibbs vector (w1, w2, 0) or (u1, u2, 0).
import type { Expr } from '../symbolic/graph.js';
import { type Matrix, multiply, scaled, type Vector } from '../symbolic/matrix.js';
import { add, atan2, div, mul, neg, square, sub } from '../symbolic/operations.js';
import { angleSum } from './angle.js';
import { rotationAbout } from './axis.js';
import { rotationOf } from './quaternion.js';

/**
 * `scale` is `1 / (1 + R33)`, left to the caller, who decides what happens when the z axis is reversed.
 * The tangent gives the rates of (w1, w2, z) for `dR = [w] R`.
 */
export function swingTwist(r: Matrix, scale: Expr): { w: Expr[]; twist: Expr; tangent: Expr[][] } {
  const [y, x] = [sub(r[1][0], r[0][1]), add(r[0][0], r[1][1])];
  const u = scaled(scale, [neg(r[1][2]), r[0][2]]);
  const [sin, cos] = scaled(mul(scale, scale), [y, x]);
  return {
    w: scaled(scale, [r[2][1], neg(r[2][0])]),
    twist: atan2(y, x),
    tangent: [
      [cos, sin, 0],
      [neg(sin), cos, 0],
      [u[1], neg(u[0]), 1],
    ],
  };
}

/** Dearer than `swingTwist`, but accurate up to the pole, where the matrix entries cancel to nothing. */
export function swingTwistOfQuaternion([c, x, y, z]: Vector): { w: Expr[]; u: Expr[]; twist: Expr } {
  const scale = div(1, add(square(c), square(z)));
  const swingTurnedBy = (sine: Expr) => {
    const swing = angleSum({ y, x }, { y: sine, x: c });
    return scaled(scale, [swing.x, swing.y]);
  };
  return { w: swingTurnedBy(neg(z)), u: swingTurnedBy(z), twist: mul(2, atan2(z, c)) };
}

/** At w it gives the rates of (w, z) for `dR = R [w]`. At u its transpose gives those of (u, z) for `[w] R`. */
export function swingTangent([p1, p2]: Vector): Expr[][] {
  const excess = mul(0.5, sub(square(p1), square(p2)));
  return [
    [add(0.5, excess), mul(p1, p2), p2],
    [mul(p1, p2), sub(0.5, excess), neg(p1)],
    [neg(p2), p1, 1],
  ];
}

export const rotationOfSwingTwist = (w: Vector, twist: Expr): Expr[][] =>
  multiply(rotationAbout([0, 0, 1], twist), rotationOf([1, ...w, 0]));
