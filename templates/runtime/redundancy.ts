// What a solve does with the freedom that its task leaves.
import { Freedom } from './freedom.js';
import type { Iteration } from './iteration.js';
import type { Machine } from './machine.js';
import { Objective } from './objective.js';
import { Optimiser } from './optimiser.js';
import { PublishedScheme } from './published-scheme.js';
import type { Rates } from './rates.js';

export class Redundancy {
  /** Whether any solution within the joint limits will do. */
  readonly isIdle: boolean;
  /** Takes the place of the approach, and then of the optimiser. */
  readonly published: PublishedScheme | undefined;
  private readonly freedom: Freedom;
  private readonly optimiser: Optimiser;
  private readonly optimises: boolean;

  constructor(machine: Machine, iteration: Iteration, rates: Rates) {
    const { method, nullity } = machine.settings;
    const freedom = (this.freedom = new Freedom(machine, rates));
    const objective = new Objective(machine, freedom, rates);
    this.optimiser = new Optimiser(machine, iteration, freedom, objective);
    this.published = method === 'published' ? new PublishedScheme(machine, freedom, objective) : undefined;
    this.optimises = nullity > 0 && !objective.isEmpty && !this.published;
    this.isIdle = !this.optimises && !freedom.hasRanges;
  }

  /** From a measured solution to the best one nearby within all bounds. False if there is none. */
  spend(): boolean {
    const { freedom, optimiser } = this;
    if (freedom.size === 0) return freedom.isFeasible();
    if (!optimiser.enterLimits()) return false;
    if (this.optimises) optimiser.minimise();
    return true;
  }
}
