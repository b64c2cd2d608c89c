// Converts between a pose, `T(x, y, z) Rx(phiX) Ry(phiY) Rz(phiZ)`, and other ways to write a frame.
// Each function fills and returns `out`, or a new value without one. Bad input throws a RangeError.
import { doubles } from '../runtime/core/memory.js';
import { poseOfFrame } from '../runtime/core/pose.js';
import { demand } from '../runtime/core/settings.js';
import type { Numbers } from '../runtime/core/types.js';

/** By name, since libraries disagree on the order. */
export interface Quaternion {
  w: number;
  x: number;
  y: number;
  z: number;
}

/** How far the numbers of a rotation may be off, as when they were written with three decimals. */
const ROUNDING = 5e-3;

/** The position, then the rotation row by row. */
const placement = doubles(12);
const work = doubles(16);

function load(values: ArrayLike<number>, length: number): void {
  let usable = values?.length === length;
  for (let i = 0; usable && i < length; i++) {
    usable = Number.isFinite(values[i]);
    work[i] = values[i];
  }
  if (!usable) throw new RangeError(`Expected ${length} finite numbers.`);
}

/** Fills the frame from the pose in `work`. */
function place(): void {
  for (let i = 0; i < 12; i++) placement[i] = i < 3 ? work[i] : +(i % 4 === 3);
  for (let axis = 0; axis < 3; axis++) {
    const sin = Math.sin(work[3 + axis]);
    const cos = Math.cos(work[3 + axis]);
    for (let row = 3; row < 12; row += 3) {
      const a = row + ((axis + 1) % 3);
      const b = row + ((axis + 2) % 3);
      const first = placement[a];
      placement[a] = cos * first + sin * placement[b];
      placement[b] = cos * placement[b] - sin * first;
    }
  }
}

function transpose(): void {
  for (let i = 0; i < 9; i++) work[i] = placement[3 + i];
  for (let i = 0; i < 9; i++) placement[3 + i] = work[(i % 3) * 3 + ((i / 3) | 0)];
}

function poseAt(position: ArrayLike<number>, out: Numbers): void {
  load(position, 3);
  for (let i = 0; i < 3; i++) placement[i] = work[i];
  poseOfFrame(placement, out);
}

/** The 4x4 homogeneous matrix: 16 numbers, row by row. */
export function poseToMatrix(pose: ArrayLike<number>, out: Numbers = []): Numbers {
  load(pose, 6);
  place();
  for (let i = 0; i < 16; i++) {
    out[i] = i >= 12 ? +(i === 15) : placement[i % 4 === 3 ? i >> 2 : 3 + i - (i >> 2)];
  }
  return out;
}

/** From a 4x4 homogeneous matrix, row by row, or from the 12 numbers of a solver's `forward`. */
export function poseFromMatrix(matrix: ArrayLike<number>, out: Numbers = []): Numbers {
  const isFrame = matrix?.length === 12;
  load(matrix, isFrame ? 12 : 16);
  for (let i = 0; i < 12; i++) placement[isFrame ? i : i % 4 === 3 ? i >> 2 : 3 + i - (i >> 2)] = work[i];
  let miss = 0;
  for (let i = 12; i < 16 && !isFrame; i++) miss = Math.max(miss, Math.abs(work[i] - +(i === 15)));
  // Only a rotation survives the way to the angles and back.
  poseOfFrame(placement, work);
  for (let i = 3; i < 12; i++) work[i + 3] = placement[i];
  place();
  for (let i = 3; i < 12; i++) miss = Math.max(miss, Math.abs(placement[i] - work[i + 3]));
  demand(miss <= ROUNDING, 'The matrix is not a rigid motion written row by row.');
  for (let i = 0; i < 6; i++) out[i] = work[i];
  return out;
}

/** The unit quaternion of the pose's orientation, with w >= 0. */
export function poseToQuaternion(
  pose: ArrayLike<number>,
  out: Quaternion = { w: 1, x: 0, y: 0, z: 0 },
): Quaternion {
  load(pose, 6);
  const sinX = Math.sin(work[3] / 2);
  const cosX = Math.cos(work[3] / 2);
  const sinY = Math.sin(work[4] / 2);
  const cosY = Math.cos(work[4] / 2);
  const sinZ = Math.sin(work[5] / 2);
  const cosZ = Math.cos(work[5] / 2);
  const w = cosX * cosY * cosZ - sinX * sinY * sinZ;
  const sign = w < 0 ? -1 : 1;
  out.w = sign * w;
  out.x = sign * (sinX * cosY * cosZ + cosX * sinY * sinZ);
  out.y = sign * (cosX * sinY * cosZ - sinX * cosY * sinZ);
  out.z = sign * (cosX * cosY * sinZ + sinX * sinY * cosZ);
  return out;
}

/** From a position and a quaternion of any length but 0. */
export function poseFromQuaternion(
  position: ArrayLike<number>,
  { w, x, y, z }: Readonly<Quaternion>,
  out: Numbers = [],
): Numbers {
  const scale = 2 / (w * w + x * x + y * y + z * z);
  demand(scale > 0 && scale < Infinity, 'Expected a quaternion { w, x, y, z } that is not 0.');
  placement[3] = 1 - scale * (y * y + z * z);
  placement[4] = scale * (x * y - w * z);
  placement[5] = scale * (x * z + w * y);
  placement[6] = scale * (x * y + w * z);
  placement[7] = 1 - scale * (x * x + z * z);
  placement[8] = scale * (y * z - w * x);
  placement[9] = scale * (x * z - w * y);
  placement[10] = scale * (y * z + w * x);
  placement[11] = 1 - scale * (x * x + y * y);
  poseAt(position, out);
  return out;
}

// `Rz(yaw) Ry(pitch) Rx(roll)` is the transpose of `Rx(-roll) Ry(-pitch) Rz(-yaw)`.

/** Roll, pitch and yaw as in URDF: `Rz(yaw) Ry(pitch) Rx(roll)`. At gimbal lock the roll is 0. */
export function poseToRpy(pose: ArrayLike<number>, out: Numbers = []): Numbers {
  load(pose, 6);
  place();
  transpose();
  poseOfFrame(placement, work);
  for (let i = 0; i < 3; i++) out[i] = 0 - work[3 + i];
  return out;
}

/** From a position, and roll, pitch and yaw as in URDF. */
export function poseFromRpy(position: ArrayLike<number>, rpy: ArrayLike<number>, out: Numbers = []): Numbers {
  load(rpy, 3);
  for (let i = 0; i < 3; i++) work[3 + i] = -work[i];
  place();
  transpose();
  poseAt(position, out);
  return out;
}
