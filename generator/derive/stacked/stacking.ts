// Matrices that act on a rotation whose columns are stacked: vec R = (n, o, a).
import type { Expr } from '../../symbolic/graph.js';
import { type Matrix, range, transpose } from '../../symbolic/matrix.js';

export const VEC_LABELS = [...'noa'].flatMap((name) => [...'xyz'].map((axis) => name + axis));

export const vec = (rotation: Matrix): Expr[] => transpose(rotation).flat();

const square = (entry: (i: number, j: number) => Expr): Expr[][] =>
  range(9).map((i) => range(9).map((j) => entry(i, j)));

const blockOf = (index: number): number => Math.floor(index / 3);

/** `vec(L M) = blockDiagonal(L) vec M`. */
export const blockDiagonal = (block: Matrix): Expr[][] =>
  square((i, j) => (blockOf(i) === blockOf(j) ? block[i % 3][j % 3] : 0));

/** PT: `vec(M^T) = TRANSPOSER vec M`. */
export const TRANSPOSER: Matrix = square((i, j) => +(j === 3 * (i % 3) + blockOf(i)));
