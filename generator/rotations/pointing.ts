// Spherical pointing mechanisms without orientation angles (Bai 2023). All axes are unit vectors.
import type { Expr } from '../symbolic/graph.js';
import { apply, cross, dot, type Matrix, plus, scaled, transpose, type Vector } from '../symbolic/matrix.js';
import { add, cos, div, mul, sin, sqrt, square, sub } from '../symbolic/operations.js';
import { positivePart, sinCosOf, sinCosOfAngle } from './angle.js';
import { cone, type ConeRoot, normalTo, rotate } from './axis.js';
import { dualBasis } from './three-axes.js';

/** A vector in the basis (p, v, p x v). If all three are fixed in a body, no pose changes the result. */
export const frameCoordinates = (p: Vector, v: Vector, vector: Vector): Expr[] =>
  apply(dualBasis([p, v, cross(p, v)]), vector);

export const frameVector = (p: Vector, v: Vector, coordinates: Vector): Expr[] =>
  apply(transpose([p, v, cross(p, v)]), coordinates);

export interface FiveBar {
  motorAxes: Matrix;
  /** The axes that the motors carry, at motor angles of zero. The first one holds the platform. */
  elbowAxes: Matrix;
  /** Between the pointing direction and the first elbow axis. */
  pointingAngle: Expr;
  /** Between the second elbow axis and the platform's second axis. */
  linkAngle: Expr;
  /** The platform's second axis, in the frame of the pointing direction and the first elbow axis. */
  platformAxis: Vector;
}

const movedElbows = ({ motorAxes, elbowAxes }: FiveBar, angles: Vector): Expr[][] =>
  angles.map((angle, i) => rotate(motorAxes[i], sinCosOfAngle(angle), elbowAxes[i]));

export function fiveBarMotors(bar: FiveBar, direction: Vector, branches: Vector): ConeRoot[] {
  const [[u1, u2], [v0, w0]] = [bar.motorAxes, bar.elbowAxes];
  const first = cone(direction, u1, v0, cos(bar.pointingAngle), branches[0]);
  const held = frameVector(direction, rotate(u1, sinCosOf(first.angle), v0), bar.platformAxis);
  return [first, cone(held, u2, w0, cos(bar.linkAngle), branches[1])];
}

/**
 * Both loop equations are planes in the direction, and their line meets the unit sphere. `spread` is zero
 * where the planes are parallel, and `discriminant` negative where the line misses.
 */
export function fiveBarDirection(
  bar: FiveBar,
  angles: Vector,
  branch: Expr,
): { direction: Expr[]; discriminant: Expr; spread: Expr } {
  const [v, w] = movedElbows(bar, angles);
  const [mu, nu, lambda] = bar.platformAxis;
  const q = plus(scaled(mu, w), scaled(lambda, cross(v, w)));
  const level = sub(cos(bar.linkAngle), mul(nu, dot(w, v)));
  const line = cross(v, q);
  const spread = dot(line, line);
  const scale = div(1, add(spread, 1e-100));
  const nearest = scaled(
    scale,
    plus(scaled(cos(bar.pointingAngle), cross(q, line)), scaled(level, cross(line, v))),
  );
  const discriminant = sub(1, dot(nearest, nearest));
  const along = mul(branch, sqrt(mul(positivePart(discriminant), scale)));
  return { direction: plus(nearest, scaled(along, line)), discriminant, spread };
}

/** The three equations `rows * angular velocity = values` that the motor rates impose on the platform. */
export function fiveBarRateEquations(
  bar: FiveBar,
  angles: Vector,
  direction: Vector,
  rates: Vector,
): { rows: Matrix; values: Vector } {
  const [[u1, u2], [v, w]] = [bar.motorAxes, movedElbows(bar, angles)];
  const held = frameVector(direction, v, bar.platformAxis);
  // The first leg allows the motor's rate plus a spin about v. That fixes both components normal to v.
  const normal = normalTo(v);
  const binormal = cross(v, normal);
  return {
    rows: [normal, binormal, cross(w, held)],
    values: [
      mul(dot(normal, u1), rates[0]),
      mul(dot(binormal, u1), rates[0]),
      mul(dot(held, cross(u2, w)), rates[1]),
    ],
  };
}

/** The rates of longitude and latitude of a unit vector off the z axis. */
export function geographicRates(direction: Vector, rate: Vector): Expr[] {
  const radiusSquared = add(square(direction[0]), square(direction[1]));
  return [div(cross(direction, rate)[2], radiusSquared), div(rate[2], sqrt(radiusSquared))];
}

export interface ThreeRrr {
  motorAxes: Matrix;
  /** The axes that the motors carry, at motor angles of zero. */
  elbowAxes: Matrix;
  /** For each leg, between its elbow axis and its platform axis. */
  linkAngles: Vector;
  /** In the platform's frame, whose z axis is the pointing direction. */
  platformAxes: Matrix;
}

/** The first two motors' angles with the third held, then the swing of the third leg about its elbow. */
export function threeRrrMotors(
  { motorAxes, elbowAxes, linkAngles, platformAxes }: ThreeRrr,
  direction: Vector,
  heldAngle: Expr,
  branches: Vector,
): ConeRoot[] {
  const elbow = rotate(motorAxes[2], sinCosOfAngle(heldAngle), elbowAxes[2]);
  const start = plus(scaled(cos(linkAngles[2]), elbow), scaled(sin(linkAngles[2]), normalTo(elbow)));
  const swing = cone(direction, elbow, start, platformAxes[2][2], branches[2]);
  const third = rotate(elbow, sinCosOf(swing.angle), start);
  const motors = [0, 1].map((i) => {
    const held = frameVector(direction, third, frameCoordinates([0, 0, 1], platformAxes[2], platformAxes[i]));
    return cone(held, motorAxes[i], elbowAxes[i], cos(linkAngles[i]), branches[i]);
  });
  return [...motors, swing];
}
