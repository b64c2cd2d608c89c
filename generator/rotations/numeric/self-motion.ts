import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { determinant } from '../../symbolic/linear-solve.js';
import { range } from '../../symbolic/matrix.js';
import { selfMotionBasis } from '../self-motion.js';
import { number, numbers, readAxes, readChoice, readList, ROUNDING } from './read.js';
import type { Axes, Numbers } from './types.js';

export interface SelfMotion {
  /** Rows of joint rates that span the self-motion: one for each free joint, or orthonormal if `coplanar`. */
  basis: number[][];
  /** The three joints that follow the free ones. Absent if `coplanar`. */
  dependent?: number[];
  /** Takes any joint rates to the nearest that leave the orientation alone. */
  projector: number[][];
  /** All axes lie in one plane: a singularity, where there are more than n - 3 such directions. */
  coplanar: boolean;
}

const volume = (axes: number[][], joints: number[]): number =>
  Math.abs(number(determinant(joints.map((joint) => axes[joint]))));

/** The three joints whose axes are furthest from coplanar. */
function widestTriple(axes: number[][]): number[] {
  const triples = range(axes.length).flatMap((k) => range(k).flatMap((j) => range(j).map((i) => [i, j, k])));
  return triples.reduce((best, triple) => (volume(axes, triple) > volume(axes, best) ? triple : best));
}

/**
 * The joint rates of a spherical chain that keep its orientation, from its current axes in one frame.
 * `dependent` gives the indices, from 0, of three joints; by default the best conditioned.
 */
export function selfMotion(axes: Axes, options: { dependent?: Numbers } = {}): SelfMotion {
  const chain = readAxes(axes);
  if (chain.length < 3) throw new RangeError(`axes must have at least 3 entries, not ${chain.length}`);
  const widest = widestTriple(chain);
  const coplanar = volume(chain, widest) < ROUNDING;
  const readJoint = (name: string, joint: number) => readChoice(name, joint, range(chain.length));
  const dependent = readList('dependent', options.dependent ?? widest, 3, readJoint);
  if (options.dependent && volume(chain, dependent) < ROUNDING) {
    throw new RangeError(`The axes of the dependent joints ${dependent.join(', ')} must not be coplanar`);
  }

  // Padded to a square, so that the decomposition also yields the null space.
  const square = chain.map((_, row) => chain.map((axis) => axis[row] ?? 0));
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(square);
  const rank = coplanar ? (diagonal[1] < ROUNDING ? 1 : 2) : 3;
  const directions = rightSingularVectors.transpose().to2DArray();
  const moving = new Matrix(directions.slice(0, rank));
  const projector = Matrix.eye(chain.length).sub(moving.transpose().mmul(moving)).to2DArray();
  if (coplanar) return { basis: directions.slice(rank), projector, coplanar };
  return { basis: selfMotionBasis(chain, dependent).map(numbers), dependent, projector, coplanar };
}
