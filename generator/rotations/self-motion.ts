import type { Expr } from '../symbolic/graph.js';
import { determinant } from '../symbolic/linear-solve.js';
import { type Matrix, range, scaled } from '../symbolic/matrix.js';
import { div, mul } from '../symbolic/operations.js';

/** Joint rates about four axes that add up to no rotation (Castellet and Thomas 1999). Zero if coplanar. */
export const stillRates = (axes: Matrix): Expr[] =>
  range(4).map((i) => mul((-1) ** i, determinant(axes.toSpliced(i, 1))));

/** A row for each free joint: it moves at rate 1 and the three dependent ones, not coplanar, undo that. */
export const selfMotionBasis = (axes: Matrix, dependent: readonly number[]): Expr[][] =>
  range(axes.length)
    .filter((joint) => !dependent.includes(joint))
    .map((free) => {
      const [own, ...others] = stillRates([free, ...dependent].map((joint) => axes[joint]));
      const rates = scaled(div(1, own), others);
      return axes.map((_, joint) => rates[dependent.indexOf(joint)] ?? +(joint === free));
    });
