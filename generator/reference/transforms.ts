// 4x4 homogeneous transforms. Every motion is exp(value * X) for a constant 4x4 generator X,
// so its derivative by the value is X times itself.
import { WrapperMatrix2D } from 'ml-matrix';
import type { JointType, Motion, Scalar, Transform } from '../mechanism/mechanism.js';

/** An array of rows. */
export type Matrix = number[][];
export type ParameterValues = Readonly<Record<string, number>>;

export const X = [1, 0, 0];
export const Y = [0, 1, 0];
export const Z = [0, 0, 1];
export const IDENTITY: Matrix = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => Number(i === j)));

export const times = (factor: number, m: Matrix): Matrix =>
  m.map((row) => row.map((entry) => factor * entry));
export const sum = (...terms: Matrix[]): Matrix =>
  terms.reduce((a, b) => a.map((row, i) => row.map((entry, j) => entry + b[i][j])));
export const product = (...factors: Matrix[]): Matrix =>
  factors.reduce((a, b) => new WrapperMatrix2D(a).mmul(new WrapperMatrix2D(b)).to2DArray());
export const transposed = (m: Matrix): Matrix => new WrapperMatrix2D(m).transpose().to2DArray();
export const ZERO = times(0, IDENTITY);

export const positionOf = (m: Matrix): number[] => [m[0][3], m[1][3], m[2][3]];
export const rotationOf = (m: Matrix): Matrix => m.slice(0, 3).map((row) => row.slice(0, 3));
export const zAxisOf = (m: Matrix): number[] => [m[0][2], m[1][2], m[2][2]];
/** `A^T B` and `A B^T` of the rotation blocks. */
export const relative = (a: Matrix, b: Matrix): Matrix => product(transposed(rotationOf(a)), rotationOf(b));
export const outer = (a: Matrix, b: Matrix): Matrix => product(rotationOf(a), transposed(rotationOf(b)));
/** The vector w of a skew matrix [w]. */
export const unskew = (m: Matrix): number[] =>
  [m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]].map((entry) => entry / 2);

/** A turn about, or a slide along, a unit axis. */
export interface Screw {
  generator: Matrix;
  by(value: number): Matrix;
}

export function screw(type: JointType, [x, y, z]: number[]): Screw {
  if (type === 'P') {
    const generator = [x, y, z, 0].map((entry) => [0, 0, 0, entry]);
    return { generator, by: (distance) => sum(IDENTITY, times(distance, generator)) };
  }
  const generator = [
    [0, -z, y, 0],
    [z, 0, -x, 0],
    [-y, x, 0, 0],
    [0, 0, 0, 0],
  ];
  const squared = product(generator, generator);
  return {
    generator,
    by: (angle) => sum(IDENTITY, times(Math.sin(angle), generator), times(1 - Math.cos(angle), squared)),
  };
}

/** In the order of a pose's six numbers. */
export const ELEMENTARY: Record<Motion['kind'], Screw> = {
  Tx: screw('P', X),
  Ty: screw('P', Y),
  Tz: screw('P', Z),
  Rx: screw('R', X),
  Ry: screw('R', Y),
  Rz: screw('R', Z),
};

export function evaluate(scalar: Scalar, parameters: ParameterValues): number {
  if (typeof scalar === 'number') return scalar;
  if ('parameter' in scalar) return parameters[scalar.parameter];
  const [a, b] = scalar.operands.map((operand) => evaluate(operand, parameters));
  switch (scalar.operator) {
    case 'add':
      return a + b;
    case 'sub':
      return a - b;
    case 'mul':
      return a * b;
    case 'div':
      return a / b;
    case 'neg':
      return -a;
    default:
      return Math[scalar.operator](a, b);
  }
}

export const matrixOf = (transform: Transform, parameters: ParameterValues): Matrix =>
  product(IDENTITY, ...transform.map(({ kind, value }) => ELEMENTARY[kind].by(evaluate(value, parameters))));
