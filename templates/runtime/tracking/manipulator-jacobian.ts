import type { SolverState } from '../core/state.js';
import type { Rates } from '../jacobian/rates.js';

/** At phiY = +-90 degrees the angles are singular and the robot is not, so they are read this far from there. */
const CLEAR_OF_LOCK = 0.005;

/**
 * Needs the frames. `out` gets the matrix whose condition number a solver reports: a row for each actuator of a
 * parallel robot, whose legs' inverses it leaves, or for each joint of an arm.
 */
export function manipulatorJacobian(state: SolverState, rates: Rates, out: Float64Array): void {
  const { lead, legs, pose } = state.memory;
  const { frame } = lead;
  const axisY = frame[8];
  const axisZ = frame[11];
  if (axisY * axisY + axisZ * axisZ < CLEAR_OF_LOCK * CLEAR_OF_LOCK) {
    frame[8] = -CLEAR_OF_LOCK * Math.sin(pose[3]);
    frame[11] = CLEAR_OF_LOCK * Math.cos(pose[3]);
  }
  if (legs.length === 1) poseRatesByJoint(state, out);
  else if (state.definition.model.coordinates.length === 6) {
    rates.invertLegs();
    actuatorRatesByPose(state, out);
  } else {
    rates.update();
    rates.jointRates(out, true);
  }
  frame[8] = axisY;
  frame[11] = axisZ;
}

function poseRatesByJoint({ memory, definition }: SolverState, out: Float64Array): void {
  const { frame, jacobian, q } = memory.lead;
  const { coordinates } = definition.model;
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

/** What `Rates` gives too, but in a fraction of the time, since no coordinate depends on another. */
function actuatorRatesByPose({ memory, actuated }: SolverState, out: Float64Array): void {
  const { frame } = memory.lead;
  const across = Math.sqrt(frame[8] * frame[8] + frame[11] * frame[11]);
  for (let row = 0, leg = 0; row < actuated.length; row++) {
    while (actuated[row] >= memory.legs[leg].first + memory.legs[leg].q.length) leg++;
    const { inverse, first } = memory.legs[leg];
    const at = 6 * (actuated[row] - first);
    for (let k = 0; k < 4; k++) out[6 * row + k] = inverse[at + k];
    out[6 * row + 4] = (frame[11] * inverse[at + 4] - frame[8] * inverse[at + 5]) / across;
    out[6 * row + 5] = frame[5] * inverse[at + 3] + frame[8] * inverse[at + 4] + frame[11] * inverse[at + 5];
  }
}
