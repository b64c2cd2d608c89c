// Drives the actuators of a parallel robot to given values, with its loops closed on the way.
import type { System } from './blueprint.js';
import { Continuation } from './continuation.js';
import { isAssembled } from './frames.js';
import { Iteration, localPlan, type Plan } from './iteration.js';
import { type Machine, TURN } from './machine.js';
import { copy } from './memory.js';
import { ParallelApproach } from './parallel-approach.js';

export class Loops {
  private readonly approach: ParallelApproach;
  private readonly iteration: Iteration;
  private readonly plan: Plan;
  private readonly continuation: Continuation;
  /** The result of `measureWay`. */
  private way = 0.5;

  constructor(
    private readonly machine: Machine,
    private readonly fullPose: System,
    closure: System,
    private readonly actuated: Float64Array,
  ) {
    this.approach = new ParallelApproach(machine, fullPose);
    this.iteration = new Iteration(machine, closure);
    this.plan = localPlan(machine);
    this.continuation = new Continuation(machine, closure, machine.memory.q, machine.actuated);
  }

  close(): boolean {
    return this.iteration.run(this.plan);
  }

  /** Brings the actuators to their values, and the loops with them. */
  drive(): boolean {
    const { machine, continuation, actuated } = this;
    const { q } = machine.memory;
    const wasAssembled = this.chooseStart();
    this.measureWay();
    copy(actuated, continuation.to);
    for (let i = 0; i < actuated.length; i++)
      q[machine.actuated[i]] = wasAssembled ? continuation.from[i] : actuated[i];
    if (!wasAssembled) return this.close();
    this.close();
    if (this.way === 0 || continuation.run()) return this.close();
    this.iteration.system.measure(machine.memory);
    return false;
  }

  /** The two seeds may disagree. Starts from the one that is assembled with its actuators nearer the goal. */
  private chooseStart(): boolean {
    const { machine } = this;
    const { memory } = machine;
    this.measureWay();
    const fromJoints = isAssembled(machine) ? this.way : Infinity;
    this.fullPose.target(memory);
    this.approach.run();
    this.measureWay();
    if (isAssembled(machine) && this.way < fromJoints) return true;
    if (fromJoints === Infinity) return false;
    copy(machine.seed, memory.q);
    return true;
  }

  /** How far the actuators have to go, each from its turn nearest the goal. Also fills the continuation's start. */
  private measureWay(): void {
    const { memory, actuated: joints, periodic, weights } = this.machine;
    this.way = 0;
    for (let i = 0; i < joints.length; i++) {
      const value = memory.q[joints[i]];
      const start = value + periodic[joints[i]] * TURN * Math.round((this.actuated[i] - value) / TURN);
      this.continuation.from[i] = start;
      this.way += Math.abs(this.actuated[i] - start) * weights[joints[i]];
    }
  }
}
