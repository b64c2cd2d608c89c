// Rates of an axis with its angle, and of a Gibbs vector. Angular velocities are in the fixed frame.
import type { Expr } from '../symbolic/graph.js';
import { apply, cross, dot, minus, plus, scaled, type Vector } from '../symbolic/matrix.js';
import { cos, div, sin, sub, tan } from '../symbolic/operations.js';
import { isotropic } from './vectorial.js';

export const velocityOfAxisAngle = (axis: Vector, angle: Expr, axisRate: Vector, angleRate: Expr): Expr[] =>
  plus(
    scaled(angleRate, axis),
    plus(scaled(sin(angle), axisRate), scaled(sub(1, cos(angle)), cross(axis, axisRate))),
  );

/** The axis has no rate at the angle 0. */
export function ratesOfAxisAngle(
  axis: Vector,
  angle: Expr,
  velocity: Vector,
): { angleRate: Expr; axisRate: Expr[] } {
  const angleRate = dot(axis, velocity);
  const across = scaled(div(1, tan(div(angle, 2))), minus(velocity, scaled(angleRate, axis)));
  return { angleRate, axisRate: scaled(0.5, minus(across, cross(axis, velocity))) };
}

export const rateOfGibbs = (gibbs: Vector, velocity: Vector): Expr[] =>
  apply(isotropic(gibbs, 0.5, -0.5, 0.5), velocity);
