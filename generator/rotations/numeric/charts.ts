import { apply, type Matrix, minus, norm, scaled, transpose } from '../../symbolic/matrix.js';
import { rotationOf } from '../quaternion.js';
import { rotationOfSwingTwist, swingTangent, swingTwistOfQuaternion } from '../swing-twist.js';
import {
  generalisedRodrigues,
  inverseTangent,
  slope,
  VECTORIAL_CHARTS,
  type VectorialChart,
  vectorialCoordinates,
} from '../vectorial.js';
import { toAxisAngle, toQuaternion } from './basics.js';
import {
  isBodyFrame,
  matrix3,
  number,
  numbers,
  offPole,
  readBranch,
  readChoice,
  readNumber,
  readNumbers,
  readVector,
  ROUNDING,
  vector3,
  wrap,
} from './read.js';
import type { Branch, Matrix3, Numbers, Rows, Vector3, VelocityFrame } from './types.js';

/** A chart `f(angle) axis` with slope 1 at zero. `{ grp: a }` runs from `gibbs` at 0 to `mrp` at 1. */
export type ChartName =
  | 'rotation-vector'
  | 'gibbs'
  | 'mrp'
  | 'cayley-3'
  | 'cayley-4'
  | 'quaternion-vector'
  | 'lambert'
  | 'breusing'
  | 'linear'
  | { grp: number };

function readRodrigues(a: number, root: Branch = 1): VectorialChart {
  if (!(readNumber('grp', a) >= 0 && a <= 1)) throw new RangeError(`grp must lie between 0 and 1, not ${a}`);
  return generalisedRodrigues(a, readBranch('root', root));
}

function readChart(chart: ChartName): VectorialChart {
  if (typeof chart === 'object' && chart !== null) return readRodrigues(chart.grp);
  readChoice<string>('chart', chart, Object.keys(VECTORIAL_CHARTS));
  return VECTORIAL_CHARTS[chart];
}

function readQuaternion(name: string, coordinates: Numbers, chart: VectorialChart): number[] {
  const r = readVector(name, coordinates);
  // The formulas square the length twice, so even an unbounded chart has a limit.
  const [length, limit] = [Math.hypot(...r), Math.min(chart.radius, 1e50)];
  if (length > limit * (1 + 1e-14)) {
    throw new RangeError(`${name} must have a length of at most ${limit}, not ${length}`);
  }
  return numbers(chart.quaternion(r));
}

function chartAt(rotation: Rows, chart: ChartName) {
  const [c, ...v] = toQuaternion(rotation);
  const quaternion = [offPole(c), ...v];
  const scalars = readChart(chart).scalars(quaternion[0], v);
  return { quaternion, scalars, ...vectorialCoordinates(scalars, quaternion) };
}

/** The coordinates, for the angle in [0, pi]. `linear` tells rotations apart only up to a quarter turn. */
export const toChart = (rotation: Rows, chart: ChartName): Vector3 =>
  vector3(chartAt(rotation, chart).values);

/** The rotation of coordinates. Throws if they are longer than the chart allows. */
export const fromChart = (coordinates: Numbers, chart: ChartName): Matrix3 =>
  matrix3(rotationOf(readQuaternion('coordinates', coordinates, readChart(chart))));

export interface ChartTangent {
  /** Angular velocity to the rate of the coordinates. */
  tangent: Matrix3;
  /** The rate of the coordinates to angular velocity. Absent where singular. */
  inverse?: Matrix3;
  singular: boolean;
}

/** The derivative of `toChart`, and its inverse. */
export function chartTangent(rotation: Rows, chart: ChartName, frame: VelocityFrame = 'fixed'): ChartTangent {
  const { quaternion, scalars, tangent } = chartAt(rotation, chart);
  const inFrame = isBodyFrame(frame) ? (m: Matrix) => matrix3(transpose(m)) : matrix3;
  const singular = numbers([slope(scalars, quaternion), scalars.k]).some(
    (value) => Math.abs(value) < ROUNDING,
  );
  const inverse = singular ? undefined : inFrame(inverseTangent(scalars, quaternion));
  return { tangent: inFrame(tangent), inverse, singular };
}

/** The cost whose gradient by an angular velocity, in either frame, is the chart's coordinates. */
export const chartCost = (rotation: Rows, chart: ChartName): number =>
  number(readChart(chart).cost(toAxisAngle(rotation).angle));

/**
 * The other generalised Rodrigues parameters of the same rotation. For a < 1 such a set can belong to two
 * rotations, and `root` says which: pass it to `switchRodrigues` to get back. Zero stays zero.
 */
export function shadowRodrigues(parameters: Numbers, a = 1): { parameters: Vector3; root: Branch } {
  const [c, ...v] = readQuaternion('parameters', parameters, readRodrigues(a));
  // This is a - c, without the cancellation that a small rotation would suffer at a = 1.
  const difference = c > 0 ? a - 1 + Math.hypot(...v) ** 2 / (1 + c) : a - c;
  const divisor = Math.abs(difference) < 1e-80 ? offPole(0) : difference;
  return { parameters: vector3(scaled((-2 * (1 + a)) / divisor, v)), root: divisor > 0 ? 1 : -1 };
}

/** The shorter set of the same rotation. After each step of an integration it keeps them off their pole. */
export function switchRodrigues(parameters: Numbers, a = 1, root: Branch = 1): Vector3 {
  const quaternion = readQuaternion('parameters', parameters, readRodrigues(a, root));
  if (root === 1 && quaternion[0] >= 0) return vector3(Array.from(parameters));
  return toChart(matrix3(rotationOf(quaternion)), { grp: a });
}

/** The displacement from x to `rotation * x + translation`. */
export interface Displacement {
  rotation: Matrix3;
  translation: Vector3;
}

/** Six coordinates of a displacement (Trainelli 2002). With `rotation-vector` they are its exponential ones. */
export function toScrewChart(
  rotation: Rows,
  translation: Numbers,
  chart: ChartName,
): { linear: Vector3; angular: Vector3 } {
  const { values, tangent } = chartAt(rotation, chart);
  return {
    linear: vector3(apply(tangent, readVector('translation', translation))),
    angular: vector3(values),
  };
}

/** The inverse of `toScrewChart`. Throws at and beyond a singularity of the chart's tangent. */
export function fromScrewChart(linear: Numbers, angular: Numbers, chart: ChartName): Displacement {
  const quaternion = readQuaternion('angular', angular, readChart(chart));
  const [c, ...v] = quaternion;
  const scalars = readChart(chart).scalars(c, v);
  const regular = number(slope(scalars, quaternion)) >= ROUNDING && number(scalars.k) < 1 / ROUNDING;
  // Beyond a full turn the quaternion repeats, and leads to the scalars of other coordinates.
  const drift = number(norm(minus(scaled(scalars.k, v), Array.from(angular))));
  if (!(regular && drift <= 1e-9 * (1 + Math.hypot(...Array.from(angular))))) {
    throw new RangeError(
      'angular lies at or beyond a singularity of this chart, where the translation is lost',
    );
  }
  const translation = apply(inverseTangent(scalars, quaternion), readVector('linear', linear));
  return { rotation: matrix3(rotationOf(quaternion)), translation: vector3(translation) };
}

/** `R = Rz(twist) S(w) = S(u) Rz(twist)`, where the swing `S(p)` has the Gibbs vector `(p[0], p[1], 0)`. */
export interface SwingTwist {
  /** Unchanged by a turn about the fixed z axis. Its length is `tan(tilt / 2)`. */
  w: [number, number];
  /** Unchanged by a turn about the body's z axis. */
  u: [number, number];
  twist: number;
  /** Body-frame angular velocity to the rates of `(w[0], w[1], twist)`. */
  wTangent: Matrix3;
  /** Fixed-frame angular velocity to the rates of `(u[0], u[1], twist)`. */
  uTangent: Matrix3;
  /** The z axis is reversed. The swing then has a length near 1e16, and still maps back to the rotation. */
  singular: boolean;
}

/** The (w, z) chart of Tsiotras and Longuski (1995). */
export function toSwingTwist(rotation: Rows): SwingTwist {
  const [c, x, y, z] = toQuaternion(rotation);
  const singular = Math.hypot(c, z) < ROUNDING;
  const { w, u, twist } = swingTwistOfQuaternion([singular ? offPole(c) : c, x, y, z]);
  return {
    w: numbers(w) as SwingTwist['w'],
    u: numbers(u) as SwingTwist['u'],
    twist: wrap(twist),
    wTangent: matrix3(swingTangent(w)),
    uTangent: matrix3(transpose(swingTangent(u))),
    singular,
  };
}

/** `Rz(twist) S(w)`. */
export const fromSwingTwist = (w: Numbers, twist: number): Matrix3 =>
  matrix3(rotationOfSwingTwist(readNumbers('w', w, 2), readNumber('twist', twist)));
