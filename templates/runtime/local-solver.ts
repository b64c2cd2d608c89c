// One solve: reach the target, settle into the limits, then spend the spare freedom.
import { Approach } from './approach.js';
import { Freedom } from './freedom.js';
import type { Plan } from './iteration.js';
import { chooseTurns, clampToLimits, isWithinAHair, isWithinLimits } from './limits.js';
import { type Machine, NOT_CONVERGED, OUT_OF_LIMITS, SOLVED } from './machine.js';
import { copy } from './memory.js';
import { Objective } from './objective.js';
import { Optimiser } from './optimiser.js';
import { PublishedScheme } from './published-scheme.js';
import type { Rates } from './rates.js';

/** The published free feed is singular for a horizontal tool; below this slope its residual proves nothing. */
const LEAST_SLOPE = 1e-4;

export class LocalSolver {
  readonly approach: Approach;
  readonly freedom: Freedom;
  readonly objective: Objective;
  private readonly optimiser: Optimiser;
  private readonly published: PublishedScheme | undefined;
  private readonly onLimits: Plan;
  private readonly optimises: boolean;

  constructor(
    private readonly machine: Machine,
    rates: Rates,
  ) {
    const { settings } = machine;
    this.approach = new Approach(machine, settings.system);
    this.freedom = new Freedom(machine, rates);
    this.objective = new Objective(machine, this.freedom, rates);
    this.optimiser = new Optimiser(machine, this.approach.iteration, this.freedom, this.objective);
    this.published =
      settings.method === 'published'
        ? new PublishedScheme(machine, this.freedom, this.objective)
        : undefined;
    this.onLimits = { ...this.approach.plan, patience: 3, bounded: true };
    this.optimises = settings.nullity > 0 && !this.objective.isEmpty && !this.published;
  }

  /** From the memory's `pose` and `q`, to a status. `q` ends at the closest joints. */
  solve(): number {
    const { machine, approach, published } = this;
    const { memory, settings } = machine;
    copy(memory.q, machine.seed);
    settings.system.target(memory);
    if (published) published.run();
    return (published ? approach.iteration.run(approach.plan) : approach.run())
      ? this.finish()
      : NOT_CONVERGED;
  }

  /** From joints that meet the target, to a status. */
  finish(): number {
    const { machine, freedom, optimiser } = this;
    const { iteration, plan } = this.approach;
    const { system, nullity } = machine.settings;
    if (system.piercing && Math.abs(machine.memory.target[11]) < LEAST_SLOPE) return NOT_CONVERGED;
    if (chooseTurns(machine) && !iteration.run(plan)) return NOT_CONVERGED;
    let inside = isWithinLimits(machine);
    if (inside && !this.optimises && !freedom.hasRanges) return SOLVED;
    if (!inside && isWithinAHair(machine)) {
      clampToLimits(machine);
      inside = iteration.run(this.onLimits);
    }
    if (!iteration.run(plan)) return NOT_CONVERGED;
    if (nullity === 0) return inside && freedom.isFeasible() ? SOLVED : OUT_OF_LIMITS;
    if (!optimiser.enterLimits()) return OUT_OF_LIMITS;
    if (this.optimises) optimiser.minimise();
    return SOLVED;
  }
}
