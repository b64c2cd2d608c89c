import { type Expr, named } from './graph.js';
import { add, div, mul, neg, sqrt, sub, sum } from './operations.js';

export type Vector = readonly Expr[];
/** An array of rows. */
export type Matrix = readonly Vector[];

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export const plus = (a: Vector, b: Vector): Expr[] => a.map((entry, i) => add(entry, b[i]));
export const minus = (a: Vector, b: Vector): Expr[] => a.map((entry, i) => sub(entry, b[i]));
export const scaled = (factor: Expr, a: Vector): Expr[] => a.map((entry) => mul(factor, entry));
export const dot = (a: Vector, b: Vector): Expr => sum(a.map((entry, i) => mul(entry, b[i])));
export const norm = (a: Vector): Expr => sqrt(dot(a, a));
export const unit = (a: Vector): Expr[] => scaled(div(1, norm(a)), a);

export const cross = (a: Vector, b: Vector): Expr[] => [
  sub(mul(a[1], b[2]), mul(a[2], b[1])),
  sub(mul(a[2], b[0]), mul(a[0], b[2])),
  sub(mul(a[0], b[1]), mul(a[1], b[0])),
];

/** The matrix of the cross product with `a`. */
export const skew = ([x, y, z]: Vector): Expr[][] => [
  [0, neg(z), y],
  [z, 0, neg(x)],
  [neg(y), x, 0],
];

export const identity = (size: number): Expr[][] =>
  range(size).map((i) => range(size).map((j) => +(i === j)));
export const column = (m: Matrix, index: number): Expr[] => m.map((row) => row[index]);
export const transpose = (m: Matrix): Expr[][] => range(m[0]?.length ?? 0).map((j) => column(m, j));
export const apply = (m: Matrix, a: Vector): Expr[] => m.map((row) => dot(row, a));

export function multiply(a: Matrix, b: Matrix): Expr[][] {
  const columns = transpose(b);
  return a.map((row) => apply(columns, row));
}

/** Names a vector's entries: `X`, `Y`, `Z` for three of them, else numbers from 1. */
export const namedVector = (label: string, a: Vector): Expr[] =>
  a.map((entry, i) => named(label + (a.length === 3 ? 'XYZ'[i] : i + 1), entry));

export const namedMatrix = (label: string, m: Matrix): Expr[][] =>
  m.map((row, i) => row.map((entry, j) => named(`${label}${i + 1}${j + 1}`, entry)));
