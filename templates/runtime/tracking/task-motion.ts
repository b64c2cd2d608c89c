// Joint speeds and accelerations that keep the task's residual at zero. The first leg meets the task's rows with a
// twist that the others can follow, and they follow it: nothing larger than one leg is ever solved.
import type { Freedom } from '../freedom.js';
import { multiply, orthonormalise } from '../linear.js';
import type { Machine } from '../machine.js';
import { doubles } from '../memory.js';
import { createMovingMemory, type MovingRobot, type TrackingKernels } from './memory.js';

export class TaskMotion {
  readonly moving: MovingRobot;
  readonly kernels: TrackingKernels['systems'][number];
  /** The result of `measureGain`: the most joint speed for a unit speed of the task, and the joint that has it. */
  gain = 0.5;
  fastest = 0;
  private readonly taskRows: number;
  /** The task's rows, then six for the twists that the legs block, if there are any. */
  private readonly rows: number;
  private readonly rank: number;
  private readonly held = doubles(72);
  private readonly work: Float64Array;
  /** The first leg's joints x rows. */
  private readonly inverse: Float64Array;
  private readonly demand = doubles(12);
  private readonly twist = doubles(6);
  private readonly rest = doubles(6);

  constructor(
    private readonly machine: Machine,
    private readonly all: TrackingKernels,
    private readonly freedom: Freedom,
  ) {
    const { memory, blueprint, settings } = machine;
    const followers = blueprint.legs.slice(1);
    const count = memory.lead.q.length;
    this.moving = createMovingMemory(memory, all);
    this.kernels = all.systems[blueprint.systems.indexOf(settings.system)];
    this.taskRows = settings.system.rows[0];
    this.rows = this.taskRows + (followers.some(({ rank }) => rank < 6) ? 6 : 0);
    this.rank = followers.reduce((sum, { size, rank }) => sum + size - rank, count - settings.nullity);
    this.work = doubles(Math.max(this.rows, this.rank) * (count + this.rows));
    this.inverse = doubles(count * this.rows);
  }

  /** Needs the task measured and the legs' inverses. Inverts the first leg's rows at their known rank. */
  prepare(): void {
    const { memory, settings } = this.machine;
    const { held, work, inverse, rows, taskRows, rank } = this;
    const { tangent, jacobian } = memory.lead;
    const count = memory.lead.q.length;
    const width = count + rows;
    settings.system.poseGradient(memory);
    for (let i = 0; i < 6 * rows; i++) {
      held[i] = i < 6 * taskRows ? tangent[i] : memory.constraint[i - 6 * taskRows];
    }
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < count; j++) {
        let sum = 0;
        for (let k = 0; k < 6; k++) sum += held[6 * i + k] * jacobian[k * count + j];
        work[i * width + j] = sum;
      }
      for (let j = 0; j < rows; j++) work[i * width + count + j] = i === j ? 1 : 0;
    }
    orthonormalise(work, width, count, 0, rank, rows, rows);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < rows; j++) {
        let sum = 0;
        for (let k = 0; k < rank; k++) sum += work[k * width + i] * work[k * width + count + j];
        inverse[i * rows + j] = sum;
      }
    }
  }

  /** One of the speeds that meet `poseRate`. Like the freedom's values, `out` ends with the feed and the turn. */
  speeds(out: Float64Array): void {
    const { demand } = this;
    multiply(this.machine.memory.lead.byPose, this.moving.poseRate, demand, this.taskRows, 6, 1);
    for (let i = this.taskRows; i < this.rows; i++) demand[i] = 0;
    this.spread(this.moving.poseRate, out, false);
  }

  /** Needs `qd`. One of the accelerations that meet `G qdd + Gdot qd + d/dt(Gy yd) = 0`. */
  accelerations(poseAcceleration: Float64Array, out: Float64Array): void {
    const { moving, demand, taskRows } = this;
    const { tangent, byPose } = this.machine.memory.lead;
    const { twist, twistBias, tangentRate, byPoseRate } = moving.lead;
    this.all.motion(moving);
    this.kernels.leaderRates(moving);
    for (let i = 0; i < taskRows; i++) {
      let sum = 0;
      for (let k = 0, at = 6 * i; k < 6; k++, at++) {
        sum += tangent[at] * twistBias[k] + tangentRate[at] * twist[k];
        sum += byPose[at] * poseAcceleration[k] + byPoseRate[at] * moving.poseRate[k];
      }
      demand[i] = sum;
    }
    if (this.rows > taskRows) this.demandFollowable();
    this.spread(poseAcceleration, out, true);
  }

  /** Each follower must make, with its joints, what its own bias leaves of the platform's acceleration. */
  private demandFollowable(): void {
    const { memory, blueprint } = this.machine;
    const { moving, demand, taskRows, rest } = this;
    for (let i = 0; i < 6; i++) demand[taskRows + i] = 0;
    for (let leg = 1; leg < memory.legs.length; leg++) {
      const { size, rank } = blueprint.legs[leg];
      if (rank === 6) continue;
      const { jacobian, inverse } = memory.legs[leg];
      for (let k = 0; k < 6; k++) rest[k] = moving.lead.twistBias[k] - moving.legs[leg].twistBias[k];
      for (let k = 0; k < 6; k++) demand[taskRows + k] += rest[k];
      for (let i = 0; i < size; i++) {
        let rate = 0;
        for (let k = 0; k < 6; k++) rate += inverse[6 * i + k] * rest[k];
        for (let k = 0; k < 6; k++) demand[taskRows + k] -= jacobian[k * size + i] * rate;
      }
    }
  }

  /** From `demand` to the first leg's rates, and from its twist to the other legs'. */
  private spread(poseRate: Float64Array, out: Float64Array, isAcceleration: boolean): void {
    const { lead, legs, target } = this.machine.memory;
    const { twist, rest, moving } = this;
    const { joints } = this.freedom;
    const count = lead.q.length;
    multiply(this.inverse, this.demand, out, count, this.rows, 1);
    for (let i = 0; i < count; i++) out[i] = 0 - out[i];
    multiply(lead.jacobian, out, twist, 6, count, 1);
    if (isAcceleration) for (let k = 0; k < 6; k++) twist[k] += moving.lead.twistBias[k];
    for (let leg = 1; leg < legs.length; leg++) {
      const { inverse, first, q } = legs[leg];
      const { twistBias } = moving.legs[leg];
      for (let k = 0; k < 6; k++) rest[k] = isAcceleration ? twist[k] - twistBias[k] : twist[k];
      for (let i = 0; i < q.length; i++) {
        let sum = 0;
        for (let k = 0; k < 6; k++) sum += inverse[6 * i + k] * rest[k];
        out[first + i] = sum;
      }
    }
    // Exact for speeds. Accelerations lack the terms in squared speeds, which only the braking would notice.
    out[joints] = 0;
    out[joints + 1] = -target[5] * poseRate[3];
    for (let k = 0; k < 3; k++) {
      out[joints] += target[5 + 3 * k] * (twist[k] - poseRate[k]);
      out[joints + 1] += target[5 + 3 * k] * twist[3 + k];
    }
  }

  /** Needs `prepare`. The gain grows without bound where a leg loses a freedom that the task needs. */
  measureGain(): void {
    const { memory, weights, blueprint, settings } = this.machine;
    const lengths = settings.system.position === 'full' ? 3 : settings.system.position === 'line' ? 2 : 0;
    this.gain = 0;
    for (let leg = 0; leg < memory.legs.length; leg++) {
      const { first, q } = memory.legs[leg];
      const inverse = leg === 0 ? this.inverse : memory.legs[leg].inverse;
      const width = leg === 0 ? this.rows : 6;
      for (let i = 0; i < q.length * width; i++) {
        const joint = first + ((i / width) | 0);
        const unit = i % width < (leg === 0 ? lengths : 3) ? blueprint.size : 1;
        const gain = Math.abs(inverse[i]) * weights[joint] * unit;
        if (gain <= this.gain) continue;
        this.gain = gain;
        this.fastest = joint;
      }
    }
  }
}
