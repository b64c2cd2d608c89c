// One joint's motion and its derivative by the joint's value.
import { compose, type Frame, IDENTITY } from '../../kinematics/frame.js';
import type { JointType } from '../../mechanism/mechanism.js';
import type { Expr } from '../../symbolic/graph.js';
import { Piece } from '../../symbolic/mathjs.js';
import { apply, type Matrix, multiply, range, scaled, skew } from '../../symbolic/matrix.js';

/** A transform, and the derivative of each of its entries. */
export interface Moving {
  frame: Frame;
  rate: Frame;
}

/** An entry of the rotation about a unit axis k, from those of `k k^T`, `I - k k^T` and `[k]`. */
const ROTATION_ENTRY = new Piece('along + across * cos(angle) + around * sin(angle)');

export const zeros = (rows: number, columns: number): Expr[][] =>
  range(rows).map(() => range(columns).fill(0));

export function elementaryMotion(type: JointType, axis: readonly number[], value: Expr): Moving {
  if (type === 'P') {
    return {
      frame: { rotation: IDENTITY.rotation, position: scaled(value, axis) },
      rate: { rotation: zeros(3, 3), position: axis },
    };
  }
  const scopes = skew(axis).map((row, i) =>
    row.map((around, j) => {
      const along = axis[i] * axis[j];
      return { along, across: +(i === j) - along, around, angle: value };
    }),
  );
  const turned = (rotation: Matrix): Frame => ({ rotation, position: IDENTITY.position });
  return {
    frame: turned(scopes.map((row) => row.map((scope) => ROTATION_ENTRY.value(scope)))),
    rate: turned(scopes.map((row) => row.map((scope) => ROTATION_ENTRY.partial('angle', scope)))),
  };
}

/** The derivative of `before * T * after`, given that of T. As a 4x4 matrix, a derivative ends in a row of zeros. */
export function productRate(before: Frame, rate: Frame, after: Frame = IDENTITY): Frame {
  const carried = {
    rotation: multiply(before.rotation, rate.rotation),
    position: apply(before.rotation, rate.position),
  };
  return compose(carried, after);
}
