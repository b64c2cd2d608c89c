// Other ways to give an orientation, turned into the pose's angles: Rx(phiX) Ry(phiY) Rz(phiZ).

const wrapped = (angle: number): number =>
  Math.abs(angle) > Math.PI ? angle - 2 * Math.PI * Math.sign(angle) : angle + 0;

/**
 * By the half sum and half difference of the outer angles, which stays exact at
 * gimbal lock. There phiZ is 0. The quaternion may have any length.
 */
export function quaternionAngles(w: number, x: number, y: number, z: number): number[] {
  const [plus, minus] = [Math.sqrt((w + y) ** 2 + (x + z) ** 2), Math.sqrt((w - y) ** 2 + (x - z) ** 2)];
  let [sum, difference] = [Math.atan2(x + z, w + y), Math.atan2(x - z, w - y)];
  if (minus < 1e-15) difference = sum;
  if (plus < 1e-15) sum = difference;
  return [
    wrapped(sum + difference),
    Math.atan2(2 * (w * y + x * z), plus * minus) + 0,
    wrapped(sum - difference),
  ];
}

/** As in URDF: Rz(yaw) Ry(pitch) Rx(roll). */
export function rollPitchYawAngles(roll: number, pitch: number, yaw: number): number[] {
  const [sr, sp, sy] = [Math.sin(roll / 2), Math.sin(pitch / 2), Math.sin(yaw / 2)];
  const [cr, cp, cy] = [Math.cos(roll / 2), Math.cos(pitch / 2), Math.cos(yaw / 2)];
  return quaternionAngles(
    cr * cp * cy + sr * sp * sy,
    sr * cp * cy - cr * sp * sy,
    cr * sp * cy + sr * cp * sy,
    cr * cp * sy - sr * sp * cy,
  );
}
