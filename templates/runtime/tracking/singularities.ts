// Whether a tick has met a singularity: of a leg (type I), or of the drives (type II).
import { isToolTooLevel } from '../singularities/published-feed.js';
import type { SolverState } from '../core/state.js';
import { type Conditioning, SINGULAR } from './conditioning.js';
import type { TrackerSettings } from './settings.js';
import type { Fault, TickState } from './tick-state.js';
import type { TaskMotion } from './task-motion.js';
import { LONGEST_JUMP, type Tick } from './tick.js';

/** A leg is near a singularity when a joint moves this many times faster than the task. */
const HIGH_GAIN = 100;
/** The seconds that a robot which starts in a singularity has for leaving it. */
const ESCAPE_TIME = 0.5;

export class Singularities {
  /** In actuator space the projector is singular too. */
  private readonly canLeave: boolean;

  constructor(
    private readonly state: SolverState,
    { space, conditionWeight }: TrackerSettings,
    private readonly tick: Tick,
    private readonly conditioning: Conditioning,
    private readonly motion: TaskMotion,
    private readonly fault: Fault,
  ) {
    this.canLeave = space === 'joints' && conditionWeight > 0 && state.settings.nullity > 0;
  }

  /** Needs the condition number and the prepared motion. Notes the side in `next`. */
  isMet(last: TickState, next: TickState): boolean {
    const { conditioning, motion, fault } = this;
    const { memory } = this.state;
    const { elapsed, stride, jump } = this.tick;
    const isRegular = conditioning.condition < SINGULAR;
    next.side = isRegular ? conditioning.side : 0;
    next.wasRegular = isRegular || (elapsed > 0 && last.wasRegular);
    const hasCrossed = elapsed > 0 && jump <= LONGEST_JUMP && last.side * next.side < 0;
    const isSurprise = elapsed > 0 && jump > 1e-5 + 0.02 * stride;
    motion.measureGain(hasCrossed || isSurprise || !isRegular);
    // An arm's Jacobian may also change sides in a direction that the task does not need.
    const isNear = motion.gain > HIGH_GAIN || motion.gain * stride > 1;
    const inLeg =
      !(motion.gain < SINGULAR) || (isNear && hasCrossed) || (isSurprise && motion.gain > HIGH_GAIN);
    const isLeaving = this.canLeave && !next.wasRegular && elapsed < ESCAPE_TIME;
    const inDrives = memory.legs.length > 1 && (hasCrossed || !(isRegular || isLeaving));
    const inResidual = isToolTooLevel(this.state);
    if (!inLeg && !inDrives && !inResidual) return false;
    fault.joint = inLeg ? motion.fastest : inDrives ? conditioning.weakest() : -1;
    fault.value = conditioning.condition;
    fault.limit = SINGULAR;
    return true;
  }
}
