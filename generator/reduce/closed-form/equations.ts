// The four equations in one joint value that a closed form is made of, and their roots.
import { type Frame, slide, turn } from '../../kinematics/frame.js';
import { angleOf, type AnglePair, positivePart, sinCosOf } from '../../rotations/angle.js';
import { crossing } from '../../rotations/axis.js';
import { type Expr, named } from '../../symbolic/graph.js';
import { abs, add, div, mul, neg, sqrt, square } from '../../symbolic/operations.js';

export type Equation =
  /** The angle itself. The pair's length is the square of a distance from the axis. */
  | { form: 'turn'; angle: AnglePair }
  /** `peak.x cos t + peak.y sin t = level`. */
  | { form: 'cone'; peak: AnglePair; level: Expr; discriminant: Expr }
  /** `rate t = offset`. */
  | { form: 'linear'; rate: Expr; offset: Expr }
  /** `(t - middle)^2 = discriminant`. */
  | { form: 'quadratic'; middle: Expr; discriminant: Expr };

export const hasTwoRoots = (equation: Equation): boolean => 'discriminant' in equation;

const length = ({ x, y }: AnglePair): Expr => sqrt(add(square(x), square(y)));

/**
 * For an equation with the root 0: how firmly it holds that root. With two roots, its sign is the branch and
 * its square the discriminant.
 */
export function firmness(equation: Equation): Expr {
  switch (equation.form) {
    case 'turn':
      return sqrt(length(equation.angle));
    case 'cone':
      return neg(equation.peak.y);
    case 'linear':
      return equation.rate;
    case 'quadratic':
      return neg(equation.middle);
  }
}

/** The most that the firmness can be while only this equation's joint moves. */
export const amplitude = (equation: Equation): Expr =>
  equation.form === 'cone' ? length(equation.peak) : abs(firmness(equation));

export interface Root {
  value: Expr;
  motion: Frame;
  /** The squared firmness, continued below zero where there is no root. */
  margin: Expr;
}

/** `number` is the joint's, for the labels. Without a real root, the value is the one that comes closest. */
export function rootOf(equation: Equation, sign: Expr, number: number): Root {
  const turned = (angle: AnglePair, margin: Expr): Root => {
    const { sin, cos } = sinCosOf(angle);
    const motion = turn(2, { sin: named(`sinQ${number}`, sin), cos: named(`cosQ${number}`, cos) });
    return { value: named(`angle${number}`, angleOf(angle)), motion, margin };
  };
  const slid = (value: Expr, margin: Expr): Root => ({
    value: named(`slide${number}`, value),
    motion: slide(2, value),
    margin,
  });
  if ('discriminant' in equation) named(`discriminant${number}`, equation.discriminant);
  switch (equation.form) {
    case 'turn':
      return turned(equation.angle, length(equation.angle));
    case 'cone': {
      const { peak, level, discriminant } = equation;
      return turned(crossing(peak, level, discriminant, sign), discriminant);
    }
    case 'linear': {
      const { rate, offset } = equation;
      return slid(mul(offset, div(rate, add(square(rate), 1e-30))), square(rate));
    }
    case 'quadratic': {
      const { middle, discriminant } = equation;
      return slid(add(middle, mul(sign, sqrt(positivePart(discriminant)))), discriminant);
    }
  }
}
