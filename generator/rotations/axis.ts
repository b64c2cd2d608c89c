// Turns about one unit axis. A `branch` is +1 or -1 and picks one of two solutions.
import type { Expr } from '../symbolic/graph.js';
import {
  column,
  cross,
  dot,
  identity,
  type Matrix,
  minus,
  multiply,
  norm,
  plus,
  scaled,
  transpose,
  type Vector,
} from '../symbolic/matrix.js';
import { abs, add, atan2, div, mul, neg, signOf, sqrt, square, sub, sum } from '../symbolic/operations.js';
import type { SinCos } from '../symbolic/trigonometry.js';
import { type AnglePair, angleSum, positivePart, sinCosOfAngle } from './angle.js';

/** The vector turned about the axis. Splitting off the axial part lets a coordinate axis fold completely. */
export function rotate(axis: Vector, angle: SinCos, vector: Vector): Expr[] {
  const axial = scaled(dot(axis, vector), axis);
  return plus(axial, plus(scaled(angle.cos, minus(vector, axial)), scaled(angle.sin, cross(axis, vector))));
}

export const rotationFromSinCos = (axis: Vector, angle: SinCos): Expr[][] =>
  transpose(identity(3).map((basis) => rotate(axis, angle, basis)));

export const rotationAbout = (axis: Vector, angle: Expr): Expr[][] =>
  rotationFromSinCos(axis, sinCosOfAngle(angle));

/** The product of the turns, left to right. */
export const rotationOfTurns = (axes: Matrix, angles: Vector): Expr[][] =>
  axes.reduce((product: Expr[][], axis, i) => multiply(product, rotationAbout(axis, angles[i])), identity(3));

/** A unit vector normal to a unit vector, with no special case. */
export function normalTo([x, y, z]: Vector): Expr[] {
  const lean = div(x, add(1, abs(z)));
  return [sub(1, mul(lean, x)), neg(mul(lean, y)), neg(mul(signOf(z), x))];
}

/** The transpose of the matrix times the vector. */
export const applyInverse = (rotation: Matrix, vector: Vector): Expr[] =>
  [0, 1, 2].map((j) => dot(column(rotation, j), vector));

export const trace = (m: Matrix): Expr => sum(m.map((row, i) => row[i]));

/** The vector whose cross product matrix is `M - M^T`. For a rotation it is `2 sin(angle) axis`. */
export const axialVector = (m: Matrix): Expr[] => [
  sub(m[2][1], m[1][2]),
  sub(m[0][2], m[2][0]),
  sub(m[1][0], m[0][1]),
];

/** In [0, pi], and accurate at both ends, which the arc cosine is not. */
export const angleBetween = (a: Vector, b: Vector): Expr => atan2(norm(cross(a, b)), dot(a, b));

/** The angle about the axis from one vector to another. Crossing first keeps vectors near the axis accurate. */
export function turn(axis: Vector, from: Vector, to: Vector): AnglePair {
  const [start, end] = [cross(axis, from), cross(axis, to)];
  return { y: dot(axis, cross(start, end)), x: dot(start, end) };
}

/** `fixed . R(axis, t) moving` as `offset + x cos t + y sin t`, so that `peak` is the t of its maximum. */
export function sinusoid(fixed: Vector, axis: Vector, moving: Vector): { offset: Expr; peak: AnglePair } {
  const across = cross(axis, moving);
  return {
    offset: mul(dot(axis, fixed), dot(axis, moving)),
    peak: { y: dot(fixed, across), x: dot(cross(axis, fixed), across) },
  };
}

/** The t with `peak.x cos t + peak.y sin t = level`, given `peak.x^2 + peak.y^2 - level^2`. */
export const crossing = (peak: AnglePair, level: Expr, discriminant: Expr, branch: Expr): AnglePair =>
  angleSum(peak, { y: mul(branch, sqrt(positivePart(discriminant))), x: level });

export interface ConeRoot {
  angle: AnglePair;
  discriminant: Expr;
  /** If positive, how far the dot product stays from the value. Unlike the discriminant it is never squared. */
  gap: Expr;
}

/**
 * The t with `fixed . R(axis, t) moving = value`, for vectors of any length. There are two, one or none as
 * the discriminant is positive, zero or negative; with none, the angle is the one that comes closest.
 */
export function cone(fixed: Vector, axis: Vector, moving: Vector, value: Expr, branch: Expr): ConeRoot {
  const { offset, peak } = sinusoid(fixed, axis, moving);
  const level = sub(value, offset);
  const amplitudeSquared = add(square(peak.x), square(peak.y));
  const discriminant = sub(amplitudeSquared, square(level));
  const gap = sub(abs(level), sqrt(amplitudeSquared));
  return { angle: crossing(peak, level, discriminant, branch), discriminant, gap };
}
