// R = R(a1, t1) R(a2, t2) R(a3, t3) for unit axes with a2 parallel to neither neighbour (Mladenova and
// Mladenov 2011; Bongardt 2014). Euler angles, Davenport angles and spherical wrists are all this problem.
import type { Expr } from '../symbolic/graph.js';
import { determinant } from '../symbolic/linear-solve.js';
import { apply, cross, dot, type Matrix, scaled, type Vector } from '../symbolic/matrix.js';
import { abs, add, div, ge, mul, select, square, sub } from '../symbolic/operations.js';
import type { SinCos } from '../symbolic/trigonometry.js';
import { type AnglePair, opposite, positivePart, sinCosOf, sinCosOfAngle } from './angle.js';
import { angleBetween, applyInverse, crossing, rotate, sinusoid, turn } from './axis.js';

/** The sine of the angle between the first and the moved third axis below which they count as one line. */
const LOCK = 1e-13;

export interface AxesSolution {
  angles: AnglePair[];
  /** The squared determinant of the three moved axes. Zero: singular. Negative: out of reach. */
  discriminant: Expr;
  /** The mask of gimbal lock, where the target lies along the first axis. */
  locked: Expr;
}

/** The t2 that gives `R(a2, t2) a3` the same angle to a1 as the unit target has. */
function middleAngle([a1, a2, a3]: Matrix, target: Vector, branch: Expr) {
  const { offset, peak } = sinusoid(a1, a2, a3);
  const [g12, g23, along] = [dot(a1, a2), dot(a2, a3), dot(a1, target)];
  const [across, firstBend] = [cross(a1, target), cross(a1, a2)];
  // Unlike the discriminant of `cone`, this form keeps its relative accuracy near lock.
  const discriminant = sub(
    mul(dot(across, across), dot(firstBend, firstBend)),
    square(sub(g23, mul(g12, along))),
  );
  const angle = crossing(peak, sub(along, offset), discriminant, branch);
  return { angle, discriminant, locked: ge(LOCK ** 2, dot(across, across)) };
}

const unlessLocked = (locked: Expr, angle: AnglePair, atLock: SinCos): AnglePair => ({
  y: select(locked, atLock.sin, angle.y),
  x: select(locked, atLock.cos, angle.x),
});

/** The two angles with `R(a1, t1) R(a2, t2) a3 = target`, or that come closest. At lock t1 is 0. */
export function aim(axes: Matrix, target: Vector, branch: Expr): AxesSolution {
  const [a1, a2, a3] = axes;
  const { angle, discriminant, locked } = middleAngle(axes, target, branch);
  const first = turn(a1, rotate(a2, sinCosOf(angle), a3), target);
  return { angles: [unlessLocked(locked, first, { sin: 0, cos: 1 }), angle], discriminant, locked };
}

/**
 * The three angles of a rotation, or of a nearest one within reach. For a wrist, pass its axes at the zero
 * pose and `R_target R_zero^T`. At lock t3 is `thirdAtLock`; without one it is arbitrary, which costs less.
 * Either way t1 makes up for it, so the product stays accurate at and near lock.
 */
export function threeAxes(axes: Matrix, rotation: Matrix, branch: Expr, thirdAtLock?: SinCos): AxesSolution {
  const [a1, a2, a3] = axes;
  const { angle: second, discriminant, locked } = middleAngle(axes, apply(rotation, a3), branch);
  const measured = turn(a3, applyInverse(rotation, a1), rotate(a2, opposite(sinCosOf(second)), a1));
  const third = thirdAtLock ? unlessLocked(locked, measured, thirdAtLock) : measured;
  const first = turn(a1, a2, apply(rotation, rotate(a3, opposite(sinCosOf(third)), a2)));
  return { angles: [first, second, third], discriminant, locked };
}

/** The two angles of `R(a1, t1) R(a2, t2)`. They give the rotation exactly when `a1 . R a2 = a1 . a2`. */
export function twoAxes([a1, a2]: Matrix, rotation: Matrix): AnglePair[] {
  const first = turn(a1, a2, apply(rotation, a2));
  return [first, turn(a2, applyInverse(rotation, a1), a1)];
}

/** The least and greatest angle that the third axis can make with the first. */
export function reach([a1, a2, a3]: Matrix): { low: Expr; high: Expr } {
  const [first, second] = [angleBetween(a1, a2), angleBetween(a2, a3)];
  return { low: abs(sub(first, second)), high: sub(Math.PI, abs(sub(Math.PI, add(first, second)))) };
}

/** The angle from the target of the third axis, `R a3`, to the nearest direction within reach. */
export function miss(axes: Matrix, target: Vector): Expr {
  const { low, high } = reach(axes);
  const angle = angleBetween(axes[0], target);
  return add(positivePart(sub(low, angle)), positivePart(sub(angle, high)));
}

/** Each axis after the turns about those before it. Angle rates weight them to the angular velocity. */
export const movedAxes = (axes: Matrix, angles: Vector): Expr[][] =>
  axes.map((axis, i) =>
    angles
      .slice(0, i)
      .reduceRight((moved: Expr[], angle, j) => rotate(axes[j], sinCosOfAngle(angle), moved), [...axis]),
  );

/** The vectors whose dot products with the given three form the identity. They need a nonzero determinant. */
export function dualBasis(basis: Matrix): Expr[][] {
  const scale = div(1, determinant(basis));
  return [0, 1, 2].map((i) => scaled(scale, cross(basis[(i + 1) % 3], basis[(i + 2) % 3])));
}
