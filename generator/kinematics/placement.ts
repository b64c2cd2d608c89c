// Rigid transforms of plain numbers.
import { poseFrame } from './frame.js';
import { best, minus, multiply, norm, plus, scaled, transpose } from '../numeric/linear.js';

export interface Placement {
  position: number[];
  rotation: number[][];
}

export const placementOf = (pose: number[]): Placement => poseFrame(pose) as Placement;

/** The angle plus the multiple of `period` that brings it nearest to `near`. */
export const nearestTurn = (angle: number, near: number, period = 2 * Math.PI): number =>
  angle + period * Math.round((near - angle) / period);

/** The six pose numbers: those nearest to `near` if given, else with phiY within a quarter turn. */
export function poseOf({ position, rotation }: Placement, near?: number[]): number[] {
  const [nearX, nearY, nearZ] = near?.slice(3) ?? [0, 0, 0];
  const [cos, sin] = [rotation[0][0], -rotation[0][1]];
  let phiZ = Math.hypot(cos, sin) < 1e-14 ? nearZ : Math.atan2(sin, cos);
  if (near) phiZ = nearestTurn(phiZ, nearZ, Math.PI);
  // Taking the other angles from what phiZ leaves keeps the pose exact at gimbal lock.
  const tilt = multiply(rotation, placementOf([0, 0, 0, 0, 0, -phiZ]).rotation);
  const phiX = nearestTurn(Math.atan2(tilt[2][1], tilt[1][1]), nearX);
  const phiY = nearestTurn(Math.atan2(tilt[0][2], tilt[0][0]), nearY);
  return [...position, phiX, phiY, phiZ].map((value) => value + 0);
}

function rotationVector(r: number[][]): number[] {
  const sine = scaled(0.5, [r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]]);
  const angle = Math.atan2(norm(sine), (r[0][0] + r[1][1] + r[2][2] - 1) / 2);
  // At a half turn the sine says nothing of the axis, but every row of R + I lies along it.
  const rowsPlusIdentity = () => r.map((row, i) => row.map((entry, j) => entry + Number(i === j)));
  const axis = Math.PI - angle < 1e-8 ? best(rowsPlusIdentity(), norm) : sine;
  return scaled(angle / (norm(axis) || 1), axis);
}

/** The shift, in units of `size`, and the rotation vector that take one placement to another. */
export const displacement = (from: Placement, to: Placement, size: number): number[] => [
  ...scaled(1 / size, minus(to.position, from.position)),
  ...rotationVector(multiply(to.rotation, transpose(from.rotation))),
];

/** Applies a displacement, to first order in its turn. */
export function displaced(from: Placement, by: number[], size: number): Placement {
  const { position, rotation } = placementOf(by);
  return {
    position: plus(from.position, scaled(size, position)),
    rotation: multiply(rotation, from.rotation),
  };
}
