import { dot, minus, norm, scaled } from '../../symbolic/matrix.js';
import * as axial from '../axis.js';
import { quaternionOf, quaternionProduct, rotationOf } from '../quaternion.js';
import { ratesOfAxisAngle, velocityOfAxisAngle } from '../rates.js';
import {
  matrix3,
  number,
  numbers,
  radians,
  readAxes,
  readBranch,
  readNumber,
  readNumbers,
  readRotation,
  readUnit,
  readVector,
  requireApart,
  ROUNDING,
  vector3,
} from './read.js';
import type { Axes, Branch, Matrix3, Numbers, Quaternion, Rows, Vector3 } from './types.js';

/** The right-handed turn about an axis. */
export const fromAxisAngle = (axis: Numbers, angle: number): Matrix3 =>
  matrix3(axial.rotationAbout(readUnit('axis', axis), readNumber('angle', angle)));

/** The unit axis, and the angle in [0, pi]. The identity gets the z axis. */
export function toAxisAngle(rotation: Rows): { axis: Vector3; angle: number } {
  const [c, ...v] = toQuaternion(rotation);
  const sine = Math.hypot(...v);
  if (sine === 0) return { axis: [0, 0, 1], angle: 0 };
  return { axis: vector3(v.map((entry) => entry / sine)), angle: 2 * Math.atan2(sine, c) };
}

/** The product of turns about any number of axes, left to right. It undoes every decomposition. */
export function fromAngles(axes: Axes, angles: Numbers): Matrix3 {
  const list = readAxes(axes);
  return matrix3(axial.rotationOfTurns(list, readNumbers('angles', angles, list.length)));
}

/** The unit quaternion whose scalar part is not negative. */
export const toQuaternion = (rotation: Rows): Quaternion =>
  numbers(quaternionOf(readRotation('rotation', rotation))) as Quaternion;

/** The rotation of a quaternion of any nonzero length, such as `[1, ...gibbs]` or `[0, ...axis]`. */
export const fromQuaternion = (quaternion: Numbers): Matrix3 =>
  matrix3(rotationOf(readUnit('quaternion', quaternion, 4)));

/** The quaternion of the matrix product `R(left) R(right)`. Nothing is normalised. */
export const multiplyQuaternions = (left: Numbers, right: Numbers): Quaternion =>
  numbers(quaternionProduct(readNumbers('left', left, 4), readNumbers('right', right, 4))) as Quaternion;

/** The angle about the axis from one vector to another. Neither may lie along the axis. */
export function turnAngle(axis: Numbers, from: Numbers, to: Numbers): number {
  const [a, u, v] = [readUnit('axis', axis), readUnit('from', from), readUnit('to', to)];
  requireApart('axis and from', a, u);
  requireApart('axis and to', a, v);
  return radians(axial.turn(a, u, v));
}

export interface ConeAngle {
  /** A solution, or else the angle that comes closest. */
  angle: number;
  reachable: boolean;
  /** The angle does not enter the equation, because a vector lies along the axis. It is then 0. */
  free: boolean;
  /** Positive for two solutions, zero for one, negative for none. */
  discriminant: number;
}

/** Solves `fixed . R(axis, angle) moving = value`. The two vectors keep their lengths. */
export function coneAngle(
  fixed: Numbers,
  axis: Numbers,
  moving: Numbers,
  value: number,
  branch: Branch = 1,
): ConeAngle {
  const [u, a, v] = [readVector('fixed', fixed), readUnit('axis', axis), readVector('moving', moving)];
  const { angle, discriminant, gap } = axial.cone(
    u,
    a,
    v,
    readNumber('value', value),
    readBranch('branch', branch),
  );
  const { peak } = axial.sinusoid(u, a, v);
  const amplitude = number(norm([peak.x, peak.y]));
  const tolerance = ROUNDING * Math.hypot(...u) * Math.hypot(...v);
  const free = amplitude <= tolerance;
  return {
    angle: free ? 0 : radians(angle),
    reachable: number(gap) <= tolerance,
    free,
    discriminant: number(discriminant),
  };
}

/** The rates of the angle and the unit axis, from a fixed-frame angular velocity. No axis rate at angle 0. */
export function axisAngleRates(
  axis: Numbers,
  angle: number,
  angularVelocity: Numbers,
): { angleRate: number; axisRate?: Vector3; singular: boolean } {
  const singular = Math.abs(Math.sin(readNumber('angle', angle) / 2)) < ROUNDING;
  const rates = ratesOfAxisAngle(
    readUnit('axis', axis),
    angle,
    readVector('angularVelocity', angularVelocity),
  );
  return {
    angleRate: number(rates.angleRate),
    axisRate: singular ? undefined : vector3(rates.axisRate),
    singular,
  };
}

/** The fixed-frame angular velocity. `axisRate` is that of the unit axis: a part along it is ignored. */
export function axisAngleVelocity(
  axis: Numbers,
  angle: number,
  axisRate: Numbers,
  angleRate: number,
): Vector3 {
  const [n, rate] = [readUnit('axis', axis), readVector('axisRate', axisRate)];
  const across = minus(rate, scaled(dot(n, rate), n));
  return vector3(
    velocityOfAxisAngle(n, readNumber('angle', angle), across, readNumber('angleRate', angleRate)),
  );
}
