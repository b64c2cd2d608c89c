// Checks the arguments of the public functions, and turns the formulas' results into plain numbers.
import type { Expr } from '../../symbolic/graph.js';
import { determinant } from '../../symbolic/linear-solve.js';
import {
  cross,
  identity,
  type Matrix,
  minus,
  multiply,
  norm,
  scaled,
  transpose,
  type Vector,
} from '../../symbolic/matrix.js';
import { angleOf, type AnglePair } from '../angle.js';
import type { Axes, Branch, Matrix3, Numbers, Rows, Vector3, VelocityFrame } from './types.js';

/** A miss, determinant or discriminant within this of zero is rounding. */
export const ROUNDING = 1e-12;

/** Lets a matrix printed with four decimals pass as a rotation. */
const ROTATION_TOLERANCE = 1e-3;

const shown = (value: unknown): string => (typeof value === 'string' ? `'${value}'` : String(value));

export function readNumber(name: string, value: number): number {
  if (!Number.isFinite(value)) throw new RangeError(`${name} must be a finite number, not ${shown(value)}`);
  return value;
}

/** Checks the length of a list, then each entry. */
export function readList<T, U>(
  name: string,
  list: ArrayLike<T>,
  length: number | undefined,
  read: (name: string, entry: T) => U,
): U[] {
  if (typeof list !== 'object' || typeof list?.length !== 'number') {
    throw new RangeError(`${name} must be an array, not ${shown(list)}`);
  }
  if (length !== undefined && list.length !== length) {
    throw new RangeError(`${name} must have ${length} entries, not ${list.length}`);
  }
  return Array.from(list, (entry, i) => read(`${name}[${i}]`, entry));
}

export const readNumbers = (name: string, list: Numbers, length: number): number[] =>
  readList(name, list, length, readNumber);

export const readVector = (name: string, vector: Numbers): number[] => readNumbers(name, vector, 3);

export function readUnit(name: string, vector: Numbers, length = 3): number[] {
  const entries = readNumbers(name, vector, length);
  const size = Math.hypot(...entries);
  if (size === 0) throw new RangeError(`${name} must not be zero`);
  return entries.map((entry) => entry / size);
}

export function readWeights(weights: Numbers | undefined, length: number): number[] {
  if (weights === undefined) return new Array<number>(length).fill(1);
  const entries = readNumbers('weights', weights, length);
  if (entries.some((weight) => weight < 0)) throw new RangeError('weights must not be negative');
  return entries;
}

export function readChoice<T>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new RangeError(`${name} must be one of ${choices.map(shown).join(', ')}, not ${shown(value)}`);
}

export const readBranch = (name: string, branch: Branch): Branch => readChoice<Branch>(name, branch, [1, -1]);

export const isBodyFrame = (frame: VelocityFrame): boolean =>
  readChoice('frame', frame, ['fixed', 'body']) === 'body';

/** The nearest rotation to a matrix that is one but for its last digits. */
export function readRotation(name: string, rows: Rows): Matrix {
  let matrix: Matrix = readList(name, rows, 3, readVector);
  for (;;) {
    const defect = multiply(transpose(matrix), matrix).map((row, i) => minus(row, identity(3)[i]));
    const size = Math.max(...(defect.flat() as number[]).map(Math.abs));
    if (!(size <= ROTATION_TOLERANCE)) {
      throw new RangeError(
        `${name} is no rotation: its columns are off orthonormal by ${size.toPrecision(2)}`,
      );
    }
    if (size < 1e-14) break;
    // A Newton step towards the polar factor, which squares the defect.
    matrix = multiply(matrix, defect).map((row, i) => minus(matrix[i], scaled(0.5, row)));
  }
  if (number(determinant(matrix)) < 0) throw new RangeError(`${name} is a reflection, not a rotation`);
  return matrix;
}

export function readAxes(axes: Axes, count?: number): number[][] {
  if (typeof axes !== 'string') return readList('axes', axes, count, readUnit);
  if (!/^[XYZ]*$/.test(axes)) throw new RangeError(`axes must be capital letters X, Y and Z, not '${axes}'`);
  return readAxes(
    [...axes].map((letter) => identity(3)['XYZ'.indexOf(letter)] as number[]),
    count,
  );
}

export const areParallel = (a: Vector, b: Vector): boolean => number(norm(cross(a, b))) < 1e-9;

export function requireApart(names: string, a: Vector, b: Vector): void {
  if (areParallel(a, b)) throw new RangeError(`${names} must not be parallel`);
}

/** Axes of which no two neighbours are parallel. */
export function readChain(axes: Axes, count?: number): number[][] {
  const chain = readAxes(axes, count);
  chain.slice(1).forEach((axis, i) => requireApart(`axes[${i}] and axes[${i + 1}]`, chain[i], axis));
  return chain;
}

/** Formulas over numbers give numbers. Adding zero removes a negative zero. */
export const number = (value: Expr): number => (value as number) + 0;
export const numbers = (values: Vector): number[] => values.map(number);
export const vector3 = (values: Vector): Vector3 => numbers(values) as Vector3;
export const matrix3 = (rows: Matrix): Matrix3 => rows.map(vector3) as Matrix3;

/** The same angle in (centre - pi, centre + pi]. */
export function wrap(angle: Expr, centre = 0): number {
  const near = number(angle) + 2 * Math.PI * Math.round((centre - number(angle)) / (2 * Math.PI));
  if (near <= centre - Math.PI) return near + 2 * Math.PI;
  return near > centre + Math.PI ? near - 2 * Math.PI : near + 0;
}

export const radians = (angle: AnglePair): number => wrap(angleOf(angle));

/** A divisor at a pole is rounding noise. Raising it to that size gives finite coordinates that map back. */
export const offPole = (divisor: Expr): number =>
  Math.abs(number(divisor)) < 1e-16 ? 1e-16 : number(divisor);
