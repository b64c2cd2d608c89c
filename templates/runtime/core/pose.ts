// The pose `x, y, z, phiX, phiY, phiZ` of a frame: 12 numbers, the position and then the rotation row by row.

type Pose = { [index: number]: number };

export const TURN = 2 * Math.PI;

/** With phiY within +-90 degrees. At gimbal lock phiX is 0, or that of `near`, and phiZ takes the rest. */
export function poseOfFrame(frame: ArrayLike<number>, pose: Pose, near?: Readonly<Pose>): void {
  const across = Math.sqrt(frame[8] * frame[8] + frame[11] * frame[11]);
  const phiX = across < 1e-14 ? (near ? near[3] : 0) : Math.atan2(-frame[8], frame[11]) + 0;
  const sin = Math.sin(phiX);
  const cos = Math.cos(phiX);
  for (let i = 0; i < 3; i++) pose[i] = frame[i];
  pose[3] = phiX;
  pose[4] = Math.atan2(frame[5], across);
  // Taking phiZ from what phiX leaves keeps the rotation exact beside the lock, where phiX is noise.
  pose[5] = Math.atan2(cos * frame[6] + sin * frame[9], cos * frame[7] + sin * frame[10]);
}

/**
 * A rotation has two triples of angles, and each angle repeats every turn. This replaces the pose's angles by the
 * triple that is nearest to `near` in its first `compared` angles.
 */
export function unwrapAngles(pose: Pose, near: Readonly<Pose>, compared = 3): void {
  let lead = 0;
  for (let i = 3; i < 3 + compared; i++) {
    const plain = (pose[i] - near[i]) / TURN;
    const flipped = ((i === 4 ? -pose[i] : pose[i]) - near[i]) / TURN + 0.5;
    lead += Math.abs(plain - Math.round(plain)) - Math.abs(flipped - Math.round(flipped));
  }
  for (let i = 3; i < 6; i++) {
    const angle = lead > 0 ? Math.PI + (i === 4 ? -pose[i] : pose[i]) : pose[i];
    pose[i] = angle + TURN * Math.round((near[i] - angle) / TURN);
  }
}

/** Of all the poses of the frame, the one nearest to `near`. */
export function poseNear(frame: ArrayLike<number>, near: Readonly<Pose>, pose: Pose): void {
  poseOfFrame(frame, pose, near);
  unwrapAngles(pose, near);
}
