// Rotations that take given vectors to others (Davenport 1968).
import type { Expr } from '../symbolic/graph.js';
import {
  cross,
  dot,
  type Matrix,
  minus,
  multiply,
  plus,
  scaled,
  transpose,
  unit,
  type Vector,
} from '../symbolic/matrix.js';
import { add, ge, mul, select, sub } from '../symbolic/operations.js';
import { axialVector, normalTo, trace } from './axis.js';

/** The quaternion, up to scale, of the smallest turn between unit vectors. Their sum avoids cancellation. */
export function arcQuaternion(from: Vector, to: Vector): Expr[] {
  const middle = plus(from, to);
  const reversed = ge(1e-28, dot(middle, middle));
  const halfTurn = [0, ...normalTo(from)];
  const arc = [mul(0.5, dot(middle, middle)), ...cross(from, middle)];
  return arc.map((entry, i) => select(reversed, halfTurn[i], entry));
}

/** Rows: the first unit vector, the normal of both, and the cross product of those. */
function triad([first, second]: Matrix): Matrix {
  const rough = cross(first, second);
  // For vectors that nearly agree, rounding tilts the cross product towards them.
  const normal = unit(minus(rough, scaled(dot(rough, first), first)));
  return [first, normal, cross(first, normal)];
}

/** Takes the first unit vector onto its image, and the plane of both onto the plane of their images. */
export const pairRotation = (from: Matrix, to: Matrix): Expr[][] =>
  multiply(transpose(triad(to)), triad(from));

/** The symmetric matrix whose top eigenvector is the quaternion that minimises the sum of `|to - R from|^2`. */
export function fitMatrix(from: Matrix, to: Matrix): Expr[][] {
  const s = multiply(transpose(to), from);
  const z = axialVector(s);
  const rows = s.map((row, i) => [
    z[i],
    ...row.map((entry, j) => sub(add(entry, s[j][i]), i === j ? mul(2, trace(s)) : 0)),
  ]);
  return [[0, ...z], ...rows];
}
