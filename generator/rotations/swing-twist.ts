// The (w, z) chart of Tsiotras and Longuski (1995): R = Rz(z) S(w) = S(u) Rz(z), where the swing S has its
// axis in the xy plane and the Gibbs vector (w1, w2, 0) or (u1, u2, 0).
import type { Expr } from '../symbolic/graph.js';
import { type Matrix, multiply, scaled, type Vector } from '../symbolic/matrix.js';
import { add, atan2, mul, neg, sub } from '../symbolic/operations.js';
import { rotationAbout } from './axis.js';
import { rotationOf } from './quaternion.js';

/**
 * `scale` is `1 / (1 + R33)`, left to the caller, who decides what happens when the z axis is reversed.
 * The tangent gives the rates of (w1, w2, z) for `dR = [w] R`.
 */
export function swingTwist(r: Matrix, scale: Expr): { w: Expr[]; u: Expr[]; twist: Expr; tangent: Expr[][] } {
  const [y, x] = [sub(r[1][0], r[0][1]), add(r[0][0], r[1][1])];
  const u = scaled(scale, [neg(r[1][2]), r[0][2]]);
  const [sin, cos] = scaled(mul(scale, scale), [y, x]);
  return {
    w: scaled(scale, [r[2][1], neg(r[2][0])]),
    u,
    twist: atan2(y, x),
    tangent: [
      [cos, sin, 0],
      [neg(sin), cos, 0],
      [u[1], neg(u[0]), 1],
    ],
  };
}

export const rotationOfSwingTwist = (w: Vector, twist: Expr): Expr[][] =>
  multiply(rotationAbout([0, 0, 1], twist), rotationOf([1, ...w, 0]));
