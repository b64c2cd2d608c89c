// The objective and the singularities at any posture.
import { Clearance } from '../../templates/runtime/collision/clearance.js';
import { NullspaceBasis } from '../../templates/runtime/redundancy/nullspace-basis.js';
import { SolverState } from '../../templates/runtime/core/state.js';
import { Objective } from '../../templates/runtime/redundancy/objective.js';
import { Rates } from '../../templates/runtime/jacobian/rates.js';
import { Conditioning } from '../../templates/runtime/tracking/conditioning.js';
import { createMovingMemory } from '../../templates/runtime/tracking/memory.js';
import { readTrackerSettings } from '../../templates/runtime/tracking/settings.js';
import { withUsersOptions } from '../support/input-error.js';
import { freeOptions, type PathOptions } from './options.js';
import type { PathRobot } from './robot.js';

export class Gauge {
  /** The results of `measure`. */
  value = NaN;
  condition = NaN;
  side = 0;
  /** The first joint outside its limits, or -1. */
  outside = -1;
  readonly state: SolverState;
  /** The objective's terms, in words. */
  readonly terms: string[];
  private readonly conditioning: Conditioning;
  private readonly objective: Objective;
  private readonly conditionWeight: number;

  constructor(robot: PathRobot, options: PathOptions) {
    const { solver, conditionWeight } = withUsersOptions(() =>
      readTrackerSettings(robot.definition, freeOptions(robot, options)),
    );
    const state = (this.state = withUsersOptions(() => new SolverState(robot.definition, solver)));
    const rates = new Rates(state);
    this.conditioning = new Conditioning(
      state,
      rates,
      robot.kernels,
      createMovingMemory(state, robot.kernels),
    );
    this.objective = new Objective(state, new NullspaceBasis(state, rates), rates, new Clearance(state));
    this.conditionWeight = conditionWeight;
    const weights = Object.entries({ ...solver.weights, condition: conditionWeight });
    this.terms = [...weights, ...solver.costs.map(({ weight }) => ['cost', weight] as const)]
      .filter(([, weight]) => weight > 0)
      .map(([name, weight]) => (weight === 1 ? name : `${weight} ${name}`));
  }

  /** The path's pose that the next postures belong to. */
  aim(pose: readonly number[]): void {
    this.state.loadPose(pose);
    this.state.settings.system.target(this.state.memory);
  }

  measure(q: ArrayLike<number>): void {
    const { state, conditioning, objective, conditionWeight } = this;
    const { memory } = state;
    state.loadJoints(q);
    state.definition.frames(memory);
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
