// What the parts of a tracker share during one tick.
//
// The free motions advance by leapfrog: speeds change between ticks, at half steps. So their `qd` and `qdd` are
// exactly the central differences of their `q`.
import { doubles } from '../core/memory.js';
import type { NullspaceBasis } from '../redundancy/nullspace-basis.js';

/** This many ticks before the end, the free motions stop outright. */
export const LAST_TICKS = 4;

/** In radians, or in leg lengths: how far the joints may be from their forecast. */
export const LONGEST_JUMP = 0.05;

export class Tick {
  /** The seconds since the last tick, which the next is expected to take too; since the first; and to the end. */
  dt = 0.5;
  elapsed = 0.5;
  timeLeft = 0.5;
  /** In radians or leg lengths: the longest move of a joint, and the longest part of one that was not forecast. */
  longestMove = 0.5;
  jump = 0.5;
  /** From 0 to 1: the controller fades in after the first tick, and out before the end. */
  fade = 0.5;
  /** The largest acceleration of the free motions that no joint's limit forbids. */
  topFreeAcceleration = 0.5;
  /** For each of the basis's values: the least rates that the task needs. */
  readonly taskSpeed: Float64Array;
  readonly taskAcceleration: Float64Array;
  /** The amounts of the free motions: their speed half a step ago, and their acceleration now. */
  readonly freeSpeed: Float64Array;
  readonly freeAcceleration: Float64Array;

  constructor({ width, size }: NullspaceBasis) {
    this.taskSpeed = doubles(width);
    this.taskAcceleration = doubles(width);
    this.freeSpeed = doubles(size);
    this.freeAcceleration = doubles(size);
  }
}
