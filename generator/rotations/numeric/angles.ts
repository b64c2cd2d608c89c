import { determinant } from '../../symbolic/linear-solve.js';
import {
  apply,
  dot,
  identity,
  type Matrix,
  multiply,
  transpose,
  type Vector,
} from '../../symbolic/matrix.js';
import { sinCosOfAngle } from '../angle.js';
import { angleBetween, rotationOfTurns } from '../axis.js';
import { davenportAxes } from '../davenport-chart.js';
import { aim, dualBasis, miss, movedAxes, reach, threeAxes, twoAxes } from '../three-axes.js';
import { toAxisAngle } from './basics.js';
import {
  isBodyFrame,
  matrix3,
  number,
  radians,
  readAxes,
  readBranch,
  readChain,
  readChoice,
  readNumber,
  readRotation,
  readUnit,
  readVector,
  ROUNDING,
  vector3,
  wrap,
} from './read.js';
import type { Axes, Branch, EulerOrder, Matrix3, Numbers, Rows, Vector3, VelocityFrame } from './types.js';

export interface AngleOptions {
  /** Which of the two solutions. Each function has its own default. */
  branch?: Branch;
  /** The third angle at gimbal lock, such as its previous value. Default 0. */
  thirdAtLock?: number;
}

export interface Angles {
  angles: Vector3;
  branch: Branch;
  /** Gimbal lock: the first and third axes line up, and only the sum or difference of their angles is fixed. */
  locked: boolean;
}

export interface Reachability {
  reachable: boolean;
  /** The angle from the target to what the returned angles give, which is the nearest within reach. */
  miss: number;
  /** The squared determinant of the moved axes: positive for two solutions, zero for one, negative for none. */
  discriminant: number;
}

function reachability(axes: Matrix, target: Vector, discriminant: number): Reachability {
  const gap = number(miss(axes, target));
  return { reachable: gap <= ROUNDING, miss: gap <= ROUNDING ? 0 : gap, discriminant };
}

/** `threeAxisAngles` on checked arguments. */
export function decompose(
  rotation: Matrix,
  axes: Matrix,
  branch: Branch,
  thirdAtLock = 0,
): Angles & Reachability {
  const atLock = sinCosOfAngle(readNumber('thirdAtLock', thirdAtLock));
  const { angles, discriminant, locked } = threeAxes(axes, rotation, readBranch('branch', branch), atLock);
  return {
    angles: vector3(angles.map(radians)),
    branch,
    locked: locked === 1,
    ...reachability(axes, apply(rotation, axes[2]), number(discriminant)),
  };
}

const EULER_ORDERS = 'XYZ XZY YXZ YZX ZXY ZYX XYX XZX YXY YZY ZXZ ZYZ'.split(' ');

/** By default the middle angle is in [-pi/2, pi/2] for three different axes, and else in [0, pi]. */
export const eulerAngles = (rotation: Rows, order: EulerOrder, options: AngleOptions = {}): Angles =>
  davenportAngles(rotation, readChoice<string>('order', order, EULER_ORDERS), options);

/**
 * The angles about three axes whose middle one is perpendicular to the others. With L the angle about the
 * middle axis from the third to the first, the middle angle lies between L and `L + branch * pi`. The default
 * branch is the one whose range holds 0, and the range [0, pi] if the outer axes are parallel.
 */
export function davenportAngles(rotation: Rows, axes: Axes, options: AngleOptions = {}): Angles {
  const exact = davenportAxes(readAxes(axes, 3));
  const sine = number(determinant(exact));
  const lock = Math.atan2(Math.abs(sine) < ROUNDING ? 0 : sine, number(dot(exact[0], exact[2])));
  const { branch = lock > 0 ? -1 : 1, thirdAtLock } = options;
  const { angles, locked } = decompose(readRotation('rotation', rotation), exact, branch, thirdAtLock);
  angles[1] = wrap(angles[1], lock + (branch * Math.PI) / 2);
  return { angles, branch, locked };
}

/** The angles about any three axes. The default branch has the smaller sum of `tan(angle / 2)^2`. */
export function threeAxisAngles(
  rotation: Rows,
  axes: Axes,
  options: AngleOptions = {},
): Angles & Reachability {
  const [target, chain] = [readRotation('rotation', rotation), readChain(axes, 3)];
  const onBranch = (branch: Branch) => decompose(target, chain, branch, options.thirdAtLock);
  if (options.branch !== undefined) return onBranch(options.branch);
  const cost = ({ angles }: Angles) => angles.reduce((sum, angle) => sum + Math.tan(angle / 2) ** 2, 0);
  const [plus, minus] = [onBranch(1), onBranch(-1)];
  return cost(minus) < cost(plus) ? minus : plus;
}

/** The one pair of angles about two axes that can give the rotation, and whether it does. */
export function twoAxisAngles(rotation: Rows, axes: Axes): { angles: [number, number]; reachable: boolean } {
  const [target, [a1, a2]] = [readRotation('rotation', rotation), readChain(axes, 2)];
  const [first, second] = twoAxes([a1, a2], target).map(radians);
  const gap = number(angleBetween(a1, apply(target, a2))) - number(angleBetween(a1, a2));
  return { angles: [first, second], reachable: Math.abs(gap) <= ROUNDING };
}

export interface RateMatrices {
  /** Angle rates to angular velocity. Its columns are the moved axes. */
  toVelocity: Matrix3;
  /** Angular velocity to angle rates. Absent where singular. */
  toRates?: Matrix3;
  determinant: number;
  singular: boolean;
}

/** The matrices between the rates of three angles and the angular velocity, for any three axes. */
export function rateMatrices(axes: Axes, angles: Numbers, frame: VelocityFrame = 'fixed'): RateMatrices {
  const [chain, values] = [readAxes(axes, 3), readVector('angles', angles)];
  const fixed = movedAxes(chain, values);
  const moved = isBodyFrame(frame) ? multiply(fixed, rotationOfTurns(chain, values)) : fixed;
  const volume = number(determinant(moved));
  const singular = Math.abs(volume) < ROUNDING;
  const toRates = singular ? undefined : matrix3(dualBasis(moved));
  return { toVelocity: matrix3(transpose(moved)), toRates, determinant: volume, singular };
}

export interface Aim extends Reachability {
  angles: [number, number];
  /** The direction lies along the first axis, whose angle is then free and returned as 0. */
  locked: boolean;
}

/** The turns about the first two axes that point the third along a direction: a pan-tilt joint. */
export function aimAngles(direction: Numbers, axes: Axes, branch: Branch = 1): Aim {
  const [target, chain] = [readUnit('direction', direction), readChain(axes, 3)];
  const { angles, discriminant, locked } = aim(chain, target, readBranch('branch', branch));
  const [first, second] = angles.map(radians);
  return {
    angles: [first, second],
    locked: locked === 1,
    ...reachability(chain, target, number(discriminant)),
  };
}

export interface FiveFactorOptions {
  branch?: Branch;
  /** Aim against the rotation's axis and turn the other way. By default only if that alone is within reach. */
  reversed?: boolean;
}

/**
 * The angles (t1, t2, f, -t2, -t1) about the axes (a1, a2, a3, a2, a1): aim a3 along the rotation's axis,
 * turn by its angle, and undo the aiming (Brezov, Mladenova and Mladenov 2017).
 */
export function fiveFactorAngles(
  rotation: Rows,
  axes: Axes,
  { branch, reversed }: FiveFactorOptions = {},
): { angles: number[]; axes: Vector3[]; reachable: boolean } {
  const { axis, angle } = toAxisAngle(rotation);
  const [a1, a2, a3] = readChain(axes, 3);
  const along = (sign: number) => ({
    sign,
    ...aimAngles(
      axis.map((entry) => sign * entry),
      axes,
      branch,
    ),
  });
  const [ahead, behind] = [along(1), along(-1)];
  const { sign, angles, reachable } = (reversed ?? (behind.reachable && !ahead.reachable)) ? behind : ahead;
  // The axis of so small a turn is rounding noise.
  const still = angle < 1e-14;
  return {
    angles: [...angles, sign * angle, -angles[1], -angles[0]].map((value) => (still ? 0 : wrap(value))),
    axes: [a1, a2, a3, a2, a1].map(vector3),
    reachable: reachable || still,
  };
}

/**
 * What a wrist with these axes at its zero pose reaches: the orientations in which its last axis makes an
 * angle from `low` to `high` with its first. They are the fraction `share` of all orientations.
 */
export function wristReach(axes: Axes): { low: number; high: number; share: number } {
  const bounds = reach(readChain(axes, 3));
  const [low, high] = [number(bounds.low), number(bounds.high)];
  return { low, high, share: (Math.cos(low) - Math.cos(high)) / 2 };
}

export interface WristOptions {
  /** The tool's orientation at joint angles of zero. Default: the identity. */
  zeroOrientation?: Rows;
  thirdAtLock?: number;
}

export interface WristSolutions extends Reachability {
  /** For the branches +1 and -1. They agree at and beyond the edge of reach, where they give `nearest`. */
  solutions: [Vector3, Vector3];
  /** The target if it is reachable, else a nearest orientation that is. */
  nearest: Matrix3;
  locked: boolean;
}

/** Both solutions of a spherical wrist with any axis angles and no joint limits (Bongardt 2014). */
export function solveWrist(target: Rows, axes: Axes, options: WristOptions = {}): WristSolutions {
  const chain = readChain(axes, 3);
  const zero = readRotation('zeroOrientation', options.zeroOrientation ?? (identity(3) as number[][]));
  const rotation = multiply(readRotation('target', target), transpose(zero));
  const onBranch = (branch: Branch) => decompose(rotation, chain, branch, options.thirdAtLock);
  const { angles, locked, reachable, miss, discriminant } = onBranch(1);
  const nearest = matrix3(multiply(rotationOfTurns(chain, angles), zero));
  return { solutions: [angles, onBranch(-1).angles], nearest, locked, reachable, miss, discriminant };
}
