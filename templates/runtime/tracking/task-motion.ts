// Joint speeds and accelerations that keep the task's residual at zero. The first leg meets the task's rows with a
// twist that the others can follow, and they follow it: nothing larger than one leg is ever solved.
import type { NullspaceBasis } from '../redundancy/nullspace-basis.js';
import type { SolverState } from '../core/state.js';
import { doubles } from '../core/memory.js';
import type { MovingRobot, TrackingKernels } from './memory.js';

export class TaskMotion {
  /** The result of `measureGain`: about the most joint speed for a unit speed of the task, and which joint has it. */
  gain = 0.5;
  fastest = 0;
  private readonly system: TrackingKernels['systems'][number];
  private readonly rows: number;
  private readonly rest = doubles(6);
  private readonly still = doubles(6);

  constructor(
    private readonly state: SolverState,
    private readonly kernels: TrackingKernels,
    private readonly moving: MovingRobot,
    private readonly nullspace: NullspaceBasis,
  ) {
    const { definition, settings } = state;
    this.system = kernels.systems[definition.systems.indexOf(settings.system)];
    this.rows = settings.system.rows[0];
  }

  /** Needs the task measured, the legs' inverses, and the freedom's basis at this posture or one nearby. */
  prepare(): void {
    const { memory } = this.state;
    const { basis, width } = this.nullspace;
    const { free } = this.moving;
    const count = memory.lead.q.length;
    for (let i = 0; i < count; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let at = 0; at < basis.length; at += width) sum += basis[at + i] * basis[at + j];
        free[i * count + j] = sum;
      }
    }
    this.system.factor(this.moving);
  }

  /** Replaces each row of a nearby posture's basis by a free motion of this one, if none lies within a follower. */
  renewBasis(): void {
    const { basis, width } = this.nullspace;
    const { demand, lead, biasShare } = this.moving;
    biasShare[0] = 0;
    for (let k = 0; k < 6; k++) demand[k] = 0;
    for (let at = 0; at < basis.length; at += width) {
      for (let i = 0; i < lead.rate.length; i++) lead.rate[i] = basis[at + i];
      this.spread(this.still, basis, at);
    }
  }

  /** One of the speeds that meet `poseRate`. Like the freedom's values, `out` ends with the feed and the turn. */
  speeds(out: Float64Array): void {
    const { tangent } = this.moving.lead;
    const byPose = this.moving.leaderByPose;
    const { demand, poseRate, biasShare } = this.moving;
    this.clear();
    biasShare[0] = 0;
    for (let at = 0; at < 6 * this.rows; at += 6) {
      let rate = 0;
      for (let k = 0; k < 6; k++) rate += byPose[at + k] * poseRate[k];
      for (let k = 0; k < 6; k++) demand[k] -= tangent[at + k] * rate;
    }
    this.spread(poseRate, out, 0);
  }

  /** Needs `qd`. One of the accelerations that meet `G qdd + Gdot qd + d/dt(Gy yd) = 0`. */
  accelerations(poseAcceleration: Float64Array, out: Float64Array): void {
    const { moving } = this;
    const { demand, poseRate } = moving;
    const { tangent } = this.moving.lead;
    const byPose = this.moving.leaderByPose;
    const { twist, twistBias, tangentRate, byPoseRate } = moving.lead;
    this.kernels.motion(moving);
    this.system.leaderRates(moving);
    this.clear();
    moving.biasShare[0] = 1;
    for (let at = 0; at < 6 * this.rows; at += 6) {
      let rate = 0;
      for (let k = 0; k < 6; k++) {
        rate += tangent[at + k] * twistBias[k] + tangentRate[at + k] * twist[k];
        rate += byPose[at + k] * poseAcceleration[k] + byPoseRate[at + k] * poseRate[k];
      }
      for (let k = 0; k < 6; k++) demand[k] -= tangent[at + k] * rate;
    }
    this.demandFollowable();
    this.spread(poseAcceleration, out, 0);
  }

  private clear(): void {
    const { demand, lead } = this.moving;
    for (let k = 0; k < 6; k++) demand[k] = 0;
    for (let i = 0; i < lead.rate.length; i++) lead.rate[i] = 0;
  }

  /** Each follower must make, with its joints, what its own bias leaves of the platform's acceleration. */
  private demandFollowable(): void {
    const { legs, lead, demand } = this.moving;
    const { rest } = this;
    for (let leg = 1; leg < legs.length; leg++) {
      const { size, rank } = this.state.definition.legs[leg];
      if (rank === 6) continue;
      const { jacobian, inverse, twistBias } = legs[leg];
      for (let k = 0; k < 6; k++) rest[k] = lead.twistBias[k] - twistBias[k];
      for (let k = 0; k < 6; k++) demand[k] -= rest[k];
      for (let i = 0; i < size; i++) {
        let rate = 0;
        for (let k = 0; k < 6; k++) rate += inverse[6 * i + k] * rest[k];
        for (let k = 0; k < 6; k++) demand[k] += jacobian[k * size + i] * rate;
      }
    }
  }

  private spread(poseRate: Float64Array, out: Float64Array, start: number): void {
    const { target } = this.state.memory;
    const { rate, followed } = this.moving;
    this.kernels.spread(this.moving);
    for (let i = 0; i < rate.length; i++) out[start + i] = rate[i];
    // Exact for speeds. Accelerations lack the terms in squared speeds, which only the braking would notice.
    let feed = 0;
    let turn = -target[5] * poseRate[3];
    for (let k = 0; k < 3; k++) {
      feed += target[5 + 3 * k] * (followed[k] - poseRate[k]);
      turn += target[5 + 3 * k] * followed[3 + k];
    }
    out[start + rate.length] = feed;
    out[start + rate.length + 1] = turn;
  }

  /** Needs `prepare`. The gain grows without bound where a leg loses a freedom that the task needs. */
  measureGain(withFollowers: boolean): void {
    const { memory, weights, definition } = this.state;
    this.gain = 0;
    for (let leg = 0; leg < (withFollowers ? memory.legs.length : 1); leg++) {
      const { first, q, inverse } = memory.legs[leg];
      for (let i = 0; i < q.length; i++) {
        let gain = 0;
        if (leg === 0) gain = Math.sqrt(Math.abs(this.moving.factors[i])) * Math.min(1, definition.size);
        else
          for (let k = 0; k < 6; k++)
            gain = Math.max(gain, Math.abs(inverse[6 * i + k]) * (k < 3 ? definition.size : 1));
        if (gain * weights[first + i] <= this.gain) continue;
        this.gain = gain * weights[first + i];
        this.fastest = first + i;
      }
    }
  }
}
