import type { Machine } from '../machine.js';
import type { Rates } from '../rates.js';

/** At phiY = +-90 degrees the angles are singular and the robot is not, so they are read this far from there. */
const CLEAR_OF_LOCK = 0.005;

/**
 * Needs the frames. `out` gets the matrix whose condition number a solver reports: a row for each actuator of a
 * parallel robot, whose legs' inverses it leaves, or for each joint of an arm.
 */
export function manipulatorJacobian(machine: Machine, rates: Rates, out: Float64Array): void {
  const { lead, legs, pose } = machine.memory;
  const { frame } = lead;
  const axisY = frame[8];
  const axisZ = frame[11];
  if (axisY * axisY + axisZ * axisZ < CLEAR_OF_LOCK * CLEAR_OF_LOCK) {
    frame[8] = -CLEAR_OF_LOCK * Math.sin(pose[3]);
    frame[11] = CLEAR_OF_LOCK * Math.cos(pose[3]);
  }
  if (legs.length === 1) poseRatesByJoint(machine, out);
  else {
    rates.update();
    rates.jointRates(out, true);
  }
  frame[8] = axisY;
  frame[11] = axisZ;
}

function poseRatesByJoint({ memory, blueprint }: Machine, out: Float64Array): void {
  const { frame, jacobian, q } = memory.lead;
  const { coordinates } = blueprint.model;
  const across = Math.sqrt(frame[8] * frame[8] + frame[11] * frame[11]);
  for (let joint = 0, next = 0; joint < q.length; joint++) {
    const aboutY = jacobian[4 * q.length + joint];
    const aboutZ = jacobian[5 * q.length + joint];
    const phiY = (frame[11] * aboutY - frame[8] * aboutZ) / across;
    const phiZ = (frame[8] * aboutY + frame[11] * aboutZ) / (across * across);
    for (let k = 0; k < coordinates.length; k++) {
      const row = coordinates[k];
      const rate = jacobian[row * q.length + joint];
      out[next++] = row < 3 ? rate : row === 3 ? rate - frame[5] * phiZ : row === 4 ? phiY : phiZ;
    }
  }
}
