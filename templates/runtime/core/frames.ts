// Small jobs on the end frames that the kernels leave in memory.
import { type SolverState, TURN } from './state.js';

/** The pose of a frame, with phiY within +-90 degrees. At gimbal lock the whole turn goes to phiZ. */
export function poseOfFrame(frame: ArrayLike<number>, pose: { [index: number]: number }): void {
  const across = Math.sqrt(frame[8] * frame[8] + frame[11] * frame[11]);
  const phiX = across < 1e-14 ? 0 : Math.atan2(-frame[8], frame[11]);
  const sin = Math.sin(phiX);
  const cos = Math.cos(phiX);
  for (let i = 0; i < 3; i++) pose[i] = frame[i];
  pose[3] = phiX;
  pose[4] = Math.atan2(frame[5], across);
  // Taking phiZ from what phiX leaves keeps the rotation exact beside the lock, where phiX is noise.
  pose[5] = Math.atan2(cos * frame[6] + sin * frame[9], cos * frame[7] + sin * frame[10]);
}

/** Of all the angle triples that give the frame's rotation, takes the one nearest to `near`. */
export function poseNear(frame: Float64Array, near: Float64Array, pose: Float64Array): void {
  poseOfFrame(frame, pose);
  const plain = Math.cos(pose[3] - near[3]) + Math.cos(pose[4] - near[4]) + Math.cos(pose[5] - near[5]);
  const flipped = -Math.cos(pose[3] - near[3]) - Math.cos(pose[4] + near[4]) - Math.cos(pose[5] - near[5]);
  for (let i = 3; i < 6; i++) {
    const angle = flipped <= plain ? pose[i] : i === 4 ? Math.PI - pose[i] : Math.PI + pose[i];
    pose[i] = angle + TURN * Math.round((near[i] - angle) / TURN);
  }
}

/** Whether all legs agree on E to about a degree, so that `q` is in an assembly mode at all. */
export function isAssembled({ definition, memory }: SolverState): boolean {
  definition.frames(memory);
  for (let leg = 1; leg < memory.legs.length; leg++) {
    for (let i = 0; i < 12; i++) {
      const gap = Math.abs(memory.legs[leg].frame[i] - memory.lead.frame[i]);
      if (!(gap <= 0.02 * (i < 3 ? definition.size : 1))) return false;
    }
  }
  return true;
}

/** The published free feed is singular for a horizontal tool; below this slope its residual proves nothing. */
const LEAST_SLOPE = 1e-4;

/** Needs `target`. */
export const isToolTooLevel = ({ settings, memory }: SolverState): boolean =>
  settings.system.piercing && Math.abs(memory.target[11]) < LEAST_SLOPE;
