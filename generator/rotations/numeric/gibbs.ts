// The classical Gibbs vector, tan(angle / 2) axis. The chart named 'gibbs' is twice that.
import type { Vector } from '../../symbolic/matrix.js';
import { quaternionProduct } from '../quaternion.js';
import { rateOfGibbs } from '../rates.js';
import { gibbsOfSpherical, sphericalOfGibbs } from '../spherical-gibbs.js';
import { fromQuaternion, toQuaternion } from './basics.js';
import { numbers, offPole, readNumber, readUnit, readVector, vector3, wrap } from './read.js';
import type { Matrix3, Numbers, Rows, Vector3 } from './types.js';

const gibbsOf = ([c, ...v]: Vector): Vector3 => vector3(numbers(v).map((entry) => entry / offPole(c)));

/** `tan(angle / 2) axis`. A half turn gives a length of 1e16, which maps back to it. */
export const toGibbs = (rotation: Rows): Vector3 => gibbsOf(toQuaternion(rotation));

/** The rotation of the Gibbs vector `tan(angle / 2) axis`. */
export const fromGibbs = (gibbs: Numbers): Matrix3 => fromQuaternion([1, ...readVector('gibbs', gibbs)]);

/** The Gibbs vector of the matrix product `R(left) R(right)`. */
export function composeGibbs(left: Numbers, right: Numbers): Vector3 {
  const quaternion = (name: string, gibbs: Numbers) => readUnit(name, [1, ...readVector(name, gibbs)], 4);
  return gibbsOf(quaternionProduct(quaternion('left', left), quaternion('right', right)));
}

/** The rate of a Gibbs vector, from the angular velocity in the fixed frame. */
export const gibbsRate = (gibbs: Numbers, angularVelocity: Numbers): Vector3 =>
  vector3(rateOfGibbs(readVector('gibbs', gibbs), readVector('angularVelocity', angularVelocity)));

/** The Gibbs vector `tau (cos alpha cos beta, -sin alpha cos beta, -sin beta)`. */
export interface SphericalGibbs {
  tau: number;
  alpha: number;
  beta: number;
}

/** An angle that the rotation leaves open, as at the identity or about z, is 0. */
export function toSphericalGibbs(rotation: Rows): SphericalGibbs {
  const [tau, alpha, beta] = numbers(sphericalOfGibbs(toGibbs(rotation)));
  return { tau, alpha: wrap(alpha), beta };
}

/** The inverse of `toSphericalGibbs`. */
export const fromSphericalGibbs = ({ tau, alpha, beta }: SphericalGibbs): Matrix3 =>
  fromGibbs(
    numbers(gibbsOfSpherical([readNumber('tau', tau), readNumber('alpha', alpha), readNumber('beta', beta)])),
  );
