import type { Expr } from '../symbolic/graph.js';
import { abs, add, atan2, cos, div, mul, neg, sin, sqrt, square, sub } from '../symbolic/operations.js';
import type { SinCos } from '../symbolic/trigonometry.js';

/**
 * An angle as the arguments of atan2: its sine and cosine times any positive factor. Angles add and give
 * their sine and cosine in this form with no trigonometry. (0, 0) stands for the angle 0.
 */
export interface AnglePair {
  y: Expr;
  x: Expr;
}

/** Moves (0, 0) onto the positive x axis, whatever the signs of the zeros. Its square is still a double. */
const offOrigin = (x: Expr): Expr => add(x, 1e-150);

/** In [-pi, pi]. */
export const angleOf = ({ y, x }: AnglePair): Expr => atan2(y, offOrigin(x));

export function sinCosOf({ y, x }: AnglePair): SinCos {
  const scale = div(1, sqrt(add(square(y), square(offOrigin(x)))));
  return { sin: mul(y, scale), cos: mul(offOrigin(x), scale) };
}

export const sinCosOfAngle = (angle: Expr): SinCos => ({ sin: sin(angle), cos: cos(angle) });

export const opposite = (angle: SinCos): SinCos => ({ sin: neg(angle.sin), cos: angle.cos });

export const angleSum = (a: AnglePair, b: AnglePair): AnglePair => ({
  y: add(mul(a.y, b.x), mul(a.x, b.y)),
  x: sub(mul(a.x, b.x), mul(a.y, b.y)),
});

/** `max(a, 0)`, exactly, without the branch that `Math.max` has in machine code. */
export const positivePart = (a: Expr): Expr => mul(0.5, add(a, abs(a)));
