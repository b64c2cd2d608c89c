import { determinant } from '../../symbolic/linear-solve.js';
import { apply, cross, norm, transpose } from '../../symbolic/matrix.js';
import type { ConeRoot } from '../axis.js';
import * as pointing from '../pointing.js';
import { dualBasis } from '../three-axes.js';
import {
  areParallel,
  number,
  numbers,
  radians,
  readBranch,
  readList,
  readNumber,
  readNumbers,
  readUnit,
  readVector,
  requireApart,
  ROUNDING,
  vector3,
} from './read.js';
import type { Branch, Numbers, Rows, Vector3 } from './types.js';

function readFrame(p: Numbers, v: Numbers): [number[], number[]] {
  const [first, second] = [readUnit('p', p), readUnit('v', v)];
  requireApart('p and v', first, second);
  return [first, second];
}

/** A vector in the basis of the directions p, v and their cross product. It is constant if all move as one. */
export const toMovingFrame = (p: Numbers, v: Numbers, vector: Numbers): Vector3 =>
  vector3(pointing.frameCoordinates(...readFrame(p, v), readVector('vector', vector)));

/** The inverse of `toMovingFrame`. */
export const fromMovingFrame = (p: Numbers, v: Numbers, coordinates: Numbers): Vector3 =>
  vector3(pointing.frameVector(...readFrame(p, v), readVector('coordinates', coordinates)));

/** A spherical five-bar. The first motor carries the platform's first axis, the second motor a link. */
export interface FiveBar {
  motorAxes: Rows;
  /** The two axes that the motors carry, at motor angles of zero. */
  elbowAxes: Rows;
  /** Between the pointing direction and the first elbow axis. */
  pointingAngle: number;
  /** Between the second elbow axis and the platform's second axis. */
  linkAngle: number;
  /** The platform's second axis, as `toMovingFrame(direction, first elbow axis, that axis)`. */
  platformAxis: Numbers;
}

function readMotors(mechanism: { motorAxes: Rows; elbowAxes: Rows }, count: number) {
  const motorAxes = readList('motorAxes', mechanism.motorAxes, count, readUnit);
  const elbowAxes = readList('elbowAxes', mechanism.elbowAxes, count, readUnit);
  motorAxes.forEach((axis, i) => requireApart(`motorAxes[${i}] and elbowAxes[${i}]`, axis, elbowAxes[i]));
  return { motorAxes, elbowAxes };
}

function readArc(name: string, angle: number): number {
  if (readNumber(name, angle) > 0 && angle < Math.PI) return angle;
  throw new RangeError(`${name} must lie strictly between 0 and pi radians, not ${angle}`);
}

function readFiveBar(bar: FiveBar): pointing.FiveBar {
  const pointingAngle = readArc('pointingAngle', bar.pointingAngle);
  const platformAxis = readVector('platformAxis', bar.platformAxis);
  const elbow = [Math.cos(pointingAngle), Math.sin(pointingAngle), 0];
  const length = number(norm(pointing.frameVector([1, 0, 0], elbow, platformAxis)));
  if (Math.abs(length - 1) > 1e-3) {
    throw new RangeError(
      `platformAxis must be the coordinates of a unit vector, but gives a length of ${length}`,
    );
  }
  return {
    ...readMotors(bar, 2),
    pointingAngle,
    linkAngle: readArc('linkAngle', bar.linkAngle),
    platformAxis: platformAxis.map((entry) => entry / length),
  };
}

export interface MotorAngles {
  /** Meaningful only if `reachable`. */
  angles: [number, number];
  reachable: boolean;
}

const motorAngles = (legs: ConeRoot[]): MotorAngles => ({
  angles: [radians(legs[0].angle), radians(legs[1].angle)],
  reachable: legs.every(({ gap }) => number(gap) <= ROUNDING),
});

/** The motor angles that point a five-bar along a direction (Bai 2023): one branch for each motor. */
export const fiveBarInverse = (bar: FiveBar, direction: Numbers, branches: readonly Branch[]): MotorAngles =>
  motorAngles(
    pointing.fiveBarMotors(
      readFiveBar(bar),
      readUnit('direction', direction),
      readList('branches', branches, 2, readBranch),
    ),
  );

export interface FiveBarDirection {
  /** Absent if the loop cannot close, or is `singular`. */
  direction?: Vector3;
  /** The motor angles do not determine the direction. */
  singular: boolean;
}

/** Where a five-bar points at these motor angles, in the assembly mode `branch`. */
export function fiveBarForward(bar: FiveBar, angles: Numbers, branch: Branch): FiveBarDirection {
  const { direction, discriminant, spread } = pointing.fiveBarDirection(
    readFiveBar(bar),
    readNumbers('angles', angles, 2),
    readBranch('branch', branch),
  );
  const singular = number(spread) < ROUNDING ** 2;
  const closes = !singular && number(discriminant) >= -ROUNDING;
  return { direction: closes ? vector3(direction) : undefined, singular };
}

export interface FiveBarVelocity {
  /** Of the platform, in the fixed frame. */
  angularVelocity: Vector3;
  directionRate: Vector3;
  /** About the z axis, and towards it. Both are absent if the direction lies along it. */
  longitudeRate?: number;
  latitudeRate?: number;
}

/** The platform's motion for these motor rates. Undefined where the loop cannot close or is singular. */
export function fiveBarVelocity(
  bar: FiveBar,
  angles: Numbers,
  branch: Branch,
  rates: Numbers,
): FiveBarVelocity | undefined {
  const motorRates = readNumbers('rates', rates, 2);
  const { direction } = fiveBarForward(bar, angles, branch);
  if (!direction) return undefined;
  const { rows, values } = pointing.fiveBarRateEquations(
    readFiveBar(bar),
    Array.from(angles),
    direction,
    motorRates,
  );
  // The direction holds a square root that vanishes with this determinant, so its noise is the root of rounding.
  if (number(determinant(rows)) ** 2 < 1e-14) return undefined;
  const angularVelocity = vector3(apply(transpose(dualBasis(rows)), values));
  const directionRate = vector3(cross(angularVelocity, direction));
  if (areParallel(direction, [0, 0, 1])) return { angularVelocity, directionRate };
  const [longitudeRate, latitudeRate] = numbers(pointing.geographicRates(direction, directionRate));
  return { angularVelocity, directionRate, longitudeRate, latitudeRate };
}

/** A spherical 3-RRR mechanism. Each list has an entry for each leg. */
export interface ThreeRrr {
  motorAxes: Rows;
  /** The axes that the motors carry, at motor angles of zero. */
  elbowAxes: Rows;
  /** Between a leg's elbow axis and its platform axis. */
  linkAngles: Numbers;
  /** In the platform's frame, whose z axis is the pointing direction. */
  platformAxes: Rows;
}

/** The first two motor angles that point a 3-RRR with its third motor held (Bai 2023): one branch for each leg. */
export function threeRrrInverse(
  mechanism: ThreeRrr,
  direction: Numbers,
  heldAngle: number,
  branches: readonly Branch[],
): MotorAngles {
  const platformAxes = readList('platformAxes', mechanism.platformAxes, 3, readUnit);
  requireApart('platformAxes[2] and the z axis', platformAxes[2], [0, 0, 1]);
  const linkAngles = readList('linkAngles', mechanism.linkAngles, 3, readArc);
  return motorAngles(
    pointing.threeRrrMotors(
      { ...readMotors(mechanism, 3), linkAngles, platformAxes },
      readUnit('direction', direction),
      readNumber('heldAngle', heldAngle),
      readList('branches', branches, 3, readBranch),
    ),
  );
}
