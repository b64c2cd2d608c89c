// Brings the joints from the seed to the target. It knows no limits.
import { holdsAll, type System } from './blueprint.js';
import { HAS_SHORTCUTS } from './features.js';
import { Iteration, localPlan, type Plan } from './iteration.js';
import type { Machine } from './machine.js';
import { Shortcuts } from './shortcuts.js';

export class Approach {
  readonly iteration: Iteration;
  readonly plan: Plan;
  readonly shortcuts: Shortcuts | undefined;
  /** Whether `conclude` knows of working modes that the `mode` kernels do not. */
  judgesByJacobian = false;

  constructor(
    protected readonly machine: Machine,
    readonly system: System,
  ) {
    const { settings, blueprint } = machine;
    const applies =
      holdsAll(system) &&
      !system.oneNorm &&
      (settings.method === 'auto' || settings.method === 'iterate') &&
      blueprint.legs.some(({ shortcut }) => shortcut);
    this.iteration = new Iteration(machine, system);
    this.plan = localPlan(machine);
    this.shortcuts = HAS_SHORTCUTS && applies ? new Shortcuts(machine) : undefined;
  }

  /** Needs `target`, and `q` at the seed. Leaves the closest joints and their squared error. */
  run(): boolean {
    const { machine } = this;
    const { iterations } = machine;
    this.start();
    if (!this.shortcuts?.run()) return this.conclude(this.iteration.run(this.plan));
    // Without a step, every leg is on the seed's branch of its closed form, and cannot have flipped.
    return machine.iterations === iterations || this.conclude(true);
  }

  /** Takes note of the seed. */
  start(): void {
    const { memory, blueprint } = this.machine;
    if (!this.shortcuts) return;
    blueprint.legs[0].trig(memory.lead, memory);
    blueprint.legs[0].mode?.(memory.lead, memory);
  }

  /** Has the last word on the joints that were reached. */
  conclude(arrived: boolean): boolean {
    return arrived;
  }
}
