import type { Expr } from '../symbolic/graph.js';
import type { Matrix } from '../symbolic/matrix.js';

/** Three coordinates of an error rotation E. They vanish at the identity, where their tangent is regular. */
export interface Chart {
  /** Whether the last two coordinates ignore a turn of the target about its z axis, E to `Rz E`. */
  splitsTurn: boolean;
  /**
   * The coordinates in the order of the residual's rows (Z, Y, X), and their tangent matrix:
   * `d values = tangent * w` when `dE = [w] E`, so w is an angular velocity in the target's frame.
   * Both are finite for every rotation, and the values are small only near the identity.
   */
  at(error: Matrix): { values: Expr[]; tangent: Expr[][] };
}
