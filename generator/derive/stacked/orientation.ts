// A leg's orientation rows, by the chain rule over the error rotation `E = reference^T R`.
import type { ChartChoice } from '../../mechanism/mechanism.js';
import type { Expr } from '../../symbolic/graph.js';
import { type Matrix, multiply, transpose } from '../../symbolic/matrix.js';
import { type ChartFactor, chartFactor } from './chart-factor.js';
import { blockDiagonal, TRANSPOSER } from './stacking.js';

/** A rotation, and `d vec` of it by the variables that move it. */
export interface Turning {
  rotation: Matrix;
  rates: Matrix;
}

/** One of the two ways in which E changes. */
export interface Path {
  /** `blockdiag` of the transposed rotation that stands still. */
  block: Expr[][];
  /** `d vec(E)`. */
  errorRates: Expr[][];
  /** `A d vec(E)`: all three of the chart's rows. */
  angleRates: Expr[][];
}

export interface Orientation {
  error: Expr[][];
  chart: ChartFactor;
  byOwn: Path;
  /** By the target's angles, or for a follower by the leader's joints. */
  byReference: Path;
}

export function stackOrientation(choice: ChartChoice, own: Turning, reference: Turning): Orientation {
  const error = multiply(transpose(reference.rotation), own.rotation);
  const chart = chartFactor(choice, error);
  const pathOf = (still: Turning, moving: Turning, isTransposed: boolean): Path => {
    const block = blockDiagonal(transpose(still.rotation));
    const product = multiply(block, moving.rates);
    const errorRates = isTransposed ? multiply(TRANSPOSER, product) : product;
    return { block, errorRates, angleRates: multiply(chart.factor, errorRates) };
  };
  return { error, chart, byOwn: pathOf(reference, own, false), byReference: pathOf(own, reference, true) };
}
