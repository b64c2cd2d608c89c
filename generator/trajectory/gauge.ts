// The objective and the singularities at any posture.
import { Freedom } from '../../templates/runtime/freedom.js';
import { Machine } from '../../templates/runtime/machine.js';
import { Objective } from '../../templates/runtime/objective.js';
import { Rates } from '../../templates/runtime/rates.js';
import { Conditioning } from '../../templates/runtime/tracking/conditioning.js';
import { createMovingMemory } from '../../templates/runtime/tracking/memory.js';
import { readTrackerSettings } from '../../templates/runtime/tracking/settings.js';
import { withUsersOptions } from '../model/input-error.js';
import { freeOptions, type PathOptions } from './options.js';
import type { PathRobot } from './robot.js';

export class Gauge {
  /** The results of `measure`. */
  value = NaN;
  condition = NaN;
  side = 0;
  /** The first joint outside its limits, or -1. */
  outside = -1;
  readonly machine: Machine;
  /** The objective's terms, in words. */
  readonly terms: string[];
  private readonly conditioning: Conditioning;
  private readonly objective: Objective;
  private readonly conditionWeight: number;

  constructor(robot: PathRobot, options: PathOptions) {
    const { solver, conditionWeight } = withUsersOptions(() =>
      readTrackerSettings(robot.blueprint, freeOptions(robot, options)),
    );
    const machine = (this.machine = withUsersOptions(() => new Machine(robot.blueprint, solver)));
    const rates = new Rates(machine);
    this.conditioning = new Conditioning(
      machine,
      rates,
      robot.kernels,
      createMovingMemory(machine, robot.kernels),
    );
    this.objective = new Objective(machine, new Freedom(machine, rates), rates);
    this.conditionWeight = conditionWeight;
    const weights = Object.entries({ ...solver.weights, condition: conditionWeight });
    this.terms = [...weights, ...solver.costs.map(({ weight }) => ['cost', weight] as const)]
      .filter(([, weight]) => weight > 0)
      .map(([name, weight]) => (weight === 1 ? name : `${weight} ${name}`));
  }

  /** The path's pose that the next postures belong to. */
  aim(pose: readonly number[]): void {
    this.machine.loadPose(pose);
    this.machine.settings.system.target(this.machine.memory);
  }

  measure(q: ArrayLike<number>): void {
    const { machine, conditioning, objective, conditionWeight } = this;
    const { memory } = machine;
    machine.loadJoints(q);
    machine.blueprint.frames(memory);
    conditioning.measure();
    this.condition = conditioning.condition;
    this.side = conditioning.side;
    this.value = conditionWeight > 0 ? conditionWeight * this.condition : 0;
    if (!objective.isEmpty) {
      objective.evaluate();
      this.value += objective.value;
    }
    this.outside = -1;
    for (let i = memory.q.length - 1; i >= 0; i--) {
      if (!(memory.q[i] >= memory.min[i] && memory.q[i] <= memory.max[i])) this.outside = i;
    }
  }
}
