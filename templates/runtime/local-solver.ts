// One solve: reach the target, settle into the limits, then spend the spare freedom.
import { Approach } from './approach.js';
import { holdsAll } from './blueprint.js';
import { HAS_FREEDOM, HAS_LOOPS } from './features.js';
import { isToolTooLevel } from './frames.js';
import type { Plan } from './iteration.js';
import { chooseTurns, clampToLimits, isSettled, isWithinAHair, isWithinLimits } from './limits.js';
import { type Machine, NOT_CONVERGED, OUT_OF_LIMITS, SOLVED } from './machine.js';
import { copy } from './memory.js';
import { ParallelApproach } from './parallel-approach.js';
import type { Rates } from './rates.js';
import { Redundancy } from './redundancy.js';

export class LocalSolver {
  readonly approach: Approach;
  readonly redundancy: Redundancy | undefined;
  private readonly onLimits: Plan;

  constructor(
    private readonly machine: Machine,
    rates: Rates,
  ) {
    const { system, nullity } = machine.settings;
    const isParallel = machine.memory.legs.length > 1;
    const approach =
      HAS_LOOPS && isParallel ? new ParallelApproach(machine, system) : new Approach(machine, system);
    const isFree = nullity > 0 || !holdsAll(system);
    this.approach = approach;
    this.redundancy = HAS_FREEDOM && isFree ? new Redundancy(machine, approach.iteration, rates) : undefined;
    this.onLimits = { ...approach.plan, patience: 3, bounded: true };
  }

  /** From the memory's `pose` and `q`, to a status. `q` ends at the closest joints. */
  solve(): number {
    const { machine, approach } = this;
    const published = this.redundancy?.published;
    copy(machine.memory.q, machine.seed);
    approach.system.target(machine.memory);
    published?.run();
    return (published ? approach.iteration.run(approach.plan) : approach.run())
      ? this.finish()
      : NOT_CONVERGED;
  }

  /** From joints that meet the target, to a status. */
  finish(): number {
    const { machine, redundancy } = this;
    const { iteration, plan } = this.approach;
    if (isToolTooLevel(machine)) return NOT_CONVERGED;
    const isIdle = !redundancy || redundancy.isIdle;
    if (isIdle && isSettled(machine)) return SOLVED;
    if (chooseTurns(machine) && !iteration.run(plan)) return NOT_CONVERGED;
    if (isWithinLimits(machine)) {
      if (isIdle) return SOLVED;
    } else if (isWithinAHair(machine)) {
      clampToLimits(machine);
      iteration.run(this.onLimits);
    }
    if (!iteration.run(plan)) return NOT_CONVERGED;
    return (redundancy ? redundancy.spend() : isWithinLimits(machine)) ? SOLVED : OUT_OF_LIMITS;
  }
}
