// Unrolled linear algebra without pivoting. Structural zeros fold away as the expressions are built.
import { type Expr, named } from './graph.js';
import { column, dot, type Matrix, range, transpose, type Vector } from './matrix.js';
import { add, div, mul, neg, sub, sum } from './operations.js';

/** `L D L^T` with a unit lower triangle: row i of `lower` has i entries. */
export interface Factors {
  lower: Expr[][];
  inversePivots: Expr[];
}

/** The lower triangle of `M^T M`, for a matrix given by its columns. */
export const gram = (columns: Matrix): Expr[][] =>
  columns.map((a, i) => range(i + 1).map((j) => dot(a, columns[j])));

/** Raising the diagonal by this factor outweighs rounding, so that no pivot of a singular matrix is negative. */
export const ROUNDING_GUARD = 1 + 1e-14;

/** Keeps the pivots positive where a joint moves nothing, and is far below any regular posture's. */
export const LEAST_DAMPING = 1e-24;

export const damped = (triangle: Matrix, damping: Expr): Expr[][] =>
  triangle.map((row, i) =>
    row.map((entry, j) => (i === j ? add(mul(ROUNDING_GUARD, entry), damping) : entry)),
  );

/** Factors a positive definite matrix, given by its lower triangle. */
export function factorise(triangle: Matrix): Factors {
  const factors: Factors = { lower: [], inversePivots: [] };
  triangle.forEach((row, i) => {
    const unscaled = forwardSubstitute(factors.lower, row.slice(0, i));
    const lower = unscaled.map((entry, j) =>
      named(`lower${i + 1}${j + 1}`, mul(entry, factors.inversePivots[j])),
    );
    factors.lower.push(lower);
    factors.inversePivots.push(
      named(`inversePivot${i + 1}`, div(1, subtractProducts(row[i], unscaled, lower))),
    );
  });
  return factors;
}

/** Subtracts in order, so that the value that is ready last is needed last. */
const subtractProducts = (start: Expr, a: Vector, b: Vector): Expr =>
  a.reduce((rest: Expr, entry, i) => sub(rest, mul(entry, b[i])), start);

export function forwardSubstitute(lower: Matrix, right: Vector): Expr[] {
  const result: Expr[] = [];
  right.forEach((entry, i) => result.push(subtractProducts(entry, lower[i], result)));
  return result;
}

export function backSubstitute(lower: Matrix, right: Vector): Expr[] {
  const result = [...right];
  for (let i = result.length - 1; i > 0; i--) {
    for (let j = 0; j < i; j++) result[j] = sub(result[j], mul(lower[i][j], result[i]));
  }
  return result;
}

export const overPivots = ({ inversePivots }: Factors, a: Vector): Expr[] =>
  a.map((entry, i) => mul(entry, inversePivots[i]));

export const solveFactored = (factors: Factors, right: Vector): Expr[] =>
  backSubstitute(factors.lower, overPivots(factors, forwardSubstitute(factors.lower, right)));

/** By expansion along the first row; the graph shares the minors. For small matrices only. */
export function determinant(m: Matrix): Expr {
  if (m.length === 0) return 1;
  const terms = m[0].map((entry, j) => {
    if (entry === 0) return 0;
    const minor = determinant(m.slice(1).map((row) => row.filter((_, index) => index !== j)));
    return mul(j % 2 ? neg(entry) : entry, minor);
  });
  return sum(terms);
}

/** The adjugate and determinant of a 4x4 matrix, from the twelve 2x2 minors of its upper and lower half. */
export function adjugate4(m: Matrix): { adjugate: Expr[][]; determinant: Expr } {
  const cofactors = range(4).map((i) =>
    range(4).map((j) => {
      const rows = m.map((row, index) => (index === i ? row.map((_, entry) => +(entry === j)) : row));
      return determinant(i < 2 ? rows : [rows[2], rows[3], rows[0], rows[1]]);
    }),
  );
  const adjugate = transpose(cofactors);
  return { adjugate, determinant: dot(m[0], column(adjugate, 0)) };
}
