// The robot at one tick, and whether it may get there from the last.
import { doubles } from '../core/memory.js';
import type { NullspaceBasis } from '../redundancy/nullspace-basis.js';
import type { TrackerSettings } from './settings.js';
import type { TrackStatus } from './types.js';

/** Differences average over a tick, and may pass what holds at its ends by this factor without any fault. */
const DIFFERENCE_SLACK = 1.05;

export class TickState {
  /** Like the basis's values, the rates end with the feed and the turn. */
  readonly q: Float64Array;
  readonly qd: Float64Array;
  readonly qdd: Float64Array;
  /** The mean speed since the tick before, and that tick's length. */
  readonly meanSpeed: Float64Array;
  dt = 0.5;
  elapsed = 0.5;
  /** Which side of the singularities it is on, or 0; and whether any tick so far was clear of them. */
  side = 0;
  wasRegular = false;

  constructor({ joints, width }: NullspaceBasis) {
    this.q = doubles(joints);
    this.qd = doubles(width);
    this.qdd = doubles(width);
    this.meanSpeed = doubles(joints);
  }
}

export class Fault {
  joint = -1;
  value = NaN;
  limit = NaN;
}

export class LimitCheck {
  constructor(
    private readonly limits: Pick<TrackerSettings, 'maxSpeed' | 'maxAcceleration'>,
    private readonly fault: Fault,
  ) {}

  positions({ values, min, max }: NullspaceBasis): TrackStatus {
    const { fault } = this;
    for (let i = 0; i < values.length; i++) {
      if (values[i] >= min[i] && values[i] <= max[i]) continue;
      fault.joint = i;
      fault.value = values[i];
      fault.limit = values[i] < min[i] ? min[i] : max[i];
      return 'position-limit';
    }
    return 'tracked';
  }

  /** The differences of `q` count too: a pose that jumps moves the robot, whatever its stated rates. */
  rates(last: TickState, next: TickState): TrackStatus {
    const { maxSpeed, maxAcceleration } = this.limits;
    const { fault } = this;
    const { dt, elapsed } = next;
    for (let order = 1; order <= 2; order++) {
      const limits = order === 1 ? maxSpeed : maxAcceleration;
      const stated = order === 1 ? next.qd : next.qdd;
      let worst = 1;
      for (let i = 0; i < limits.length; i++) {
        if (limits[i] === Infinity) continue;
        let value = Math.abs(stated[i]);
        const difference = Math.abs(
          order === 1 ? next.meanSpeed[i] : (2 * (next.meanSpeed[i] - last.meanSpeed[i])) / (dt + last.dt),
        );
        if (elapsed > 0 && difference > DIFFERENCE_SLACK * limits[i]) value = Math.max(value, difference);
        if (!(value > worst * limits[i])) continue;
        worst = value / limits[i];
        fault.joint = i;
        fault.value = value;
        fault.limit = limits[i];
      }
      if (worst > 1) return order === 1 ? 'speed-limit' : 'acceleration-limit';
    }
    return 'tracked';
  }
}
