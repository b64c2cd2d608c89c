// Velocities at a posture: the platform's free twists, the joint rates that go with them, and their condition.
import { eliminate, multiply, setIdentity, singularValues, transpose } from '../core/linear.js';
import type { SolverState } from '../core/state.js';
import { doubles } from '../core/memory.js';

export class Rates {
  /** 6 x freedoms: the pose rates, and the twist of E, for a unit rate of each independent coordinate. */
  readonly poseRates: Float64Array;
  readonly twists: Float64Array;
  /** The result of `measureCondition`. */
  condition = 0.5;
  /** Parallel robots: actuated joints x freedoms. Serial arms: joints x freedoms, but of the forward Jacobian. */
  private readonly matrix: Float64Array;
  private readonly drivers: number;
  private readonly freedoms: number;
  private readonly isSerial: boolean;
  /** The pose coordinates, the dependent ones first. */
  private readonly order: Int32Array;
  /** The twist by the pose rates. */
  private readonly byPose = doubles(36);
  private readonly lengths = doubles(6);
  private readonly work: Float64Array;
  private readonly product = doubles(36);

  constructor(private readonly state: SolverState) {
    const { coordinates } = state.definition.model;
    this.isSerial = state.memory.legs.length === 1;
    this.freedoms = coordinates.length;
    this.drivers = this.isSerial ? state.seed.length : state.actuated.length;
    this.order = Int32Array.of(...[0, 1, 2, 3, 4, 5].filter((i) => !coordinates.includes(i)), ...coordinates);
    this.poseRates = doubles(6 * this.freedoms);
    this.twists = doubles(6 * this.freedoms);
    this.matrix = doubles(this.drivers * this.freedoms);
    this.work = doubles(6 * (state.seed.length + 6));
    setIdentity(this.byPose, 6);
  }

  /** Needs the frames. Fills the legs' inverses and the robot's constraint. */
  invertLegs(): void {
    const { memory, definition } = this.state;
    for (let i = 0; i < 36; i++) memory.constraint[i] = 0;
    definition.inverses(memory);
  }

  /** Needs the frames. Fills `poseRates` and `twists`, and the legs' inverses. */
  update(): void {
    const { byPose, product, work, order, freedoms, poseRates } = this;
    const dependent = 6 - freedoms;
    this.invertLegs();
    this.readAngleAxes();
    if (dependent > 0) {
      // The dependent rates are those that leave no twist for the legs' constraints to block.
      multiply(this.state.memory.constraint, byPose, product, 6, 6, 6);
      for (let i = 0; i < 6 * dependent; i++) {
        work[i] = 0;
        for (let k = 0; k < 36; k += 6) work[i] += byPose[k + order[(i / 6) | 0]] * product[k + order[i % 6]];
      }
      // At gimbal lock two dependent angles may share an axis, and then need a pivot that outweighs rounding.
      for (let i = 0; i < dependent; i++) work[7 * i] *= 1 + 1e-13;
      eliminate(work, dependent, 6);
    }
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < freedoms; j++) {
        poseRates[order[i] * freedoms + j] =
          i < dependent ? -work[6 * i + dependent + j] : +(i === dependent + j);
      }
    }
    multiply(byPose, poseRates, this.twists, 6, 6, freedoms);
  }

  /** The axes of phiX, phiY and phiZ are x, `Rx(phiX) y` and the tool axis. */
  private readAngleAxes(): void {
    const { byPose } = this;
    const { frame } = this.state.memory.lead;
    const along = frame[8] === 0 && frame[11] === 0 ? 1e-17 : frame[11];
    const across = Math.sqrt(frame[8] * frame[8] + along * along);
    byPose[28] = along / across;
    byPose[34] = -frame[8] / across;
    byPose[23] = frame[5];
    byPose[29] = frame[8];
    byPose[35] = along;
  }

  /** `out` (joints x freedoms) gets the rates of all joints, or of the actuated ones. Needs `update`. */
  jointRates(out: Float64Array, actuatedOnly: boolean): void {
    const { memory, definition } = this.state;
    const { freedoms, twists } = this;
    let next = 0;
    for (let joint = 0; joint < memory.q.length; joint++) {
      const info = definition.model.joints[joint];
      if (actuatedOnly && !info.actuated) continue;
      const { inverse, first } = memory.legs[info.leg];
      for (let j = 0; j < freedoms; j++) {
        let sum = 0;
        for (let k = 0; k < 6; k++) sum += inverse[6 * (joint - first) + k] * twists[k * freedoms + j];
        out[next++] = sum;
      }
    }
  }

  /** The pose rates by a serial arm's joints, in rows of 6 + joints with the rates last. Needs the frames. */
  solveSerial(): Float64Array {
    const { work, drivers } = this;
    const { jacobian } = this.state.memory.lead;
    this.readAngleAxes();
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < 6 + drivers; j++) {
        work[i * (6 + drivers) + j] = j < 6 ? this.byPose[6 * i + j] : jacobian[i * drivers + j - 6];
      }
    }
    eliminate(work, 6, 6 + drivers);
    return work;
  }

  /** Needs the frames. */
  readJacobian(): void {
    const { matrix, work, drivers, freedoms } = this;
    if (this.isSerial) {
      this.solveSerial();
      for (let i = 0; i < matrix.length; i++) {
        matrix[i] =
          work[this.order[6 - freedoms + (i % freedoms)] * (6 + drivers) + 6 + ((i / freedoms) | 0)];
      }
    } else {
      this.update();
      this.jointRates(matrix, true);
    }
  }

  /** Needs the frames. */
  measureCondition(): void {
    const { matrix, work, drivers, freedoms, lengths } = this;
    this.readJacobian();
    transpose(matrix, work, drivers, freedoms);
    singularValues(work, freedoms, drivers, drivers, lengths);
    let least = Infinity;
    let most = 0;
    for (let i = 0; i < freedoms; i++) {
      least = Math.min(least, lengths[i]);
      most = Math.max(most, lengths[i]);
    }
    this.condition = (most + Number.MIN_VALUE) / (drivers >= freedoms ? least : 0);
  }

  /** After `readJacobian` or `measureCondition`: a sign that changes across a singularity, or 0 if the Jacobian is not square. */
  side(): number {
    if (this.drivers !== this.freedoms) return 0;
    transpose(this.matrix, this.work, this.drivers, this.freedoms);
    return eliminate(this.work, this.freedoms, this.freedoms);
  }
}
