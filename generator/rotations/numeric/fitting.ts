import { EigenvalueDecomposition } from 'ml-matrix';
import { apply, dot, minus, scaled } from '../../symbolic/matrix.js';
import { rotationOf } from '../quaternion.js';
import { arcQuaternion, fitMatrix, pairRotation } from '../vector-pairs.js';
import {
  matrix3,
  number,
  numbers,
  readList,
  readUnit,
  readVector,
  readWeights,
  requireApart,
  ROUNDING,
} from './read.js';
import type { Matrix3, Numbers, Rows } from './types.js';

/** The smallest rotation from one direction to another. Opposite ones give a half turn about some normal. */
export const shortestArc = (from: Numbers, to: Numbers): Matrix3 =>
  matrix3(rotationOf(arcQuaternion(readUnit('from', from), readUnit('to', to))));

/** Takes two directions to two others. The first is met exactly, the second as nearly as that allows. */
export function alignPairs(from: Rows, to: Rows): Matrix3 {
  const readPair = (name: string, rows: Rows) => {
    const [first, second] = readList(name, rows, 2, readUnit);
    requireApart(`${name}[0] and ${name}[1]`, first, second);
    return [first, second];
  };
  return matrix3(pairRotation(readPair('from', from), readPair('to', to)));
}

export interface RotationFit {
  rotation: Matrix3;
  /** The sum of `weight * |to - rotation * from|^2`. */
  cost: number;
  /** False if other rotations fit as well, as when all vectors lie on one line. */
  unique: boolean;
}

/** The least-squares rotation between two lists of vectors (Davenport 1968). The vectors keep their lengths. */
export function fitRotation(from: Rows, to: Rows, options: { weights?: Numbers } = {}): RotationFit {
  const sources = readList('from', from, undefined, readVector);
  const targets = readList('to', to, sources.length, readVector);
  if (sources.length === 0) throw new RangeError('from must hold at least one vector');
  const weights = readWeights(options.weights, sources.length);

  const weighted = targets.map((target, i) => scaled(weights[i], target));
  const eigen = new EigenvalueDecomposition(fitMatrix(sources, weighted).map(numbers), {
    assumeSymmetric: true,
  });
  const [lowest, , second, top] = eigen.realEigenvalues;
  const rotation = matrix3(rotationOf(eigen.eigenvectorMatrix.getColumn(3)));
  const errors = sources.map((source, i) => minus(targets[i], apply(rotation, source)));
  const cost = number(
    dot(
      weights,
      errors.map((error) => dot(error, error)),
    ),
  );
  return { rotation, cost, unique: top - second > ROUNDING * (top - lowest) };
}
