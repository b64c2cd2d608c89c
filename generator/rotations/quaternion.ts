// Quaternions are (c, v1, v2, v3), scalar first. Up to scale they also hold Gibbs vectors, as (1, g).
import type { Expr } from '../symbolic/graph.js';
import {
  apply,
  cross,
  dot,
  identity,
  type Matrix,
  multiply,
  norm,
  plus,
  scaled,
  skew,
  type Vector,
} from '../symbolic/matrix.js';
import { add, div, ge, mul, neg, signOf, sub } from '../symbolic/operations.js';
import { axialVector, trace } from './axis.js';

/** The unit quaternion with c >= 0, accurate for every rotation. */
export function quaternionOf(rotation: Matrix): Expr[] {
  const [xx, yy, zz] = rotation.map((row, i) => row[i]);
  const axial = axialVector(rotation);
  const shift = sub(1, trace(rotation));
  const symmetric = rotation.map((row, i) =>
    row.map((entry, j) => add(add(entry, rotation[j][i]), i === j ? shift : 0)),
  );
  // This is 4 q q^T. The masks pick a column whose diagonal entry is at least 1.
  const outer = [[add(1, trace(rotation)), ...axial], ...symmetric.map((row, i) => [axial[i], ...row])];
  const upright = ge(zz, 0);
  const scalarMask = mul(upright, ge(xx, neg(yy)));
  const xMask = mul(sub(1, upright), ge(xx, yy));
  const picked = apply(outer, [scalarMask, xMask, sub(sub(1, upright), xMask), sub(upright, scalarMask)]);
  return scaled(div(signOf(picked[0]), norm(picked)), picked);
}

/** The rotation of a quaternion of any nonzero length. */
export function rotationOf(quaternion: Vector): Expr[][] {
  const [c, ...v] = quaternion;
  const scale = div(2, dot(quaternion, quaternion));
  const [once, twice] = [skew(v), multiply(skew(v), skew(v))];
  return identity(3).map((row, i) => plus(row, scaled(scale, plus(scaled(c, once[i]), twice[i]))));
}

/** The quaternion of the matrix product `R(a) R(b)`. */
export const quaternionProduct = ([c, ...v]: Vector, [d, ...w]: Vector): Expr[] => [
  sub(mul(c, d), dot(v, w)),
  ...plus(plus(scaled(c, w), scaled(d, v)), cross(v, w)),
];
