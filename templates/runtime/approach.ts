// Brings the joints from the seed to the target, staying in the seed's assembly mode. It knows no limits.
import { holdsAll, type System } from './blueprint.js';
import { Continuation } from './continuation.js';
import { isAssembled, poseNear } from './frames.js';
import { Iteration, localPlan, type Plan } from './iteration.js';
import type { Machine } from './machine.js';
import { copy, doubles } from './memory.js';
import { Shortcuts } from './shortcuts.js';
import { WorkingModes } from './working-modes.js';

export class Approach {
  readonly iteration: Iteration;
  readonly plan: Plan;
  readonly shortcuts: Shortcuts | undefined;
  private readonly continuation: Continuation;
  private readonly modes: WorkingModes;
  private readonly result: Float64Array;
  private readonly goal = doubles(6);
  private readonly reached = doubles(6);
  private readonly fullPose: Approach | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly system: System,
  ) {
    const { memory, settings, blueprint } = machine;
    const isFull = holdsAll(system) && !system.oneNorm;
    const mayCut = settings.method === 'auto' || settings.method === 'iterate';
    this.iteration = new Iteration(machine, system);
    this.plan = localPlan(machine);
    this.shortcuts =
      isFull && mayCut && blueprint.legs.some(({ shortcut }) => shortcut)
        ? new Shortcuts(machine)
        : undefined;
    this.modes = new WorkingModes(machine);
    this.continuation = new Continuation(
      machine,
      system,
      memory.pose,
      Int32Array.of(0, 1, 2, 3, 4, 5),
      this.modes,
    );

    this.result = doubles(memory.q.length);
    this.fullPose = isFull ? undefined : blueprint.fullPose && new Approach(machine, blueprint.fullPose);
  }

  /** Needs `target`, and `q` at the seed. Leaves the closest joints and their squared error. */
  run(): boolean {
    const { memory, blueprint } = this.machine;
    const isParallel = memory.legs.length > 1;
    if (isParallel || this.shortcuts) {
      for (let i = 0; i < memory.legs.length; i++) blueprint.legs[i].trig(memory.legs[i], memory);
    }
    if (isParallel) this.modes.remember();
    if (!this.shortcuts?.run() && !this.iteration.run(this.plan)) return this.assemble();
    return !isParallel || !(this.modes.haveFlipped() || this.modes.mayHaveFlippedTwice()) || this.retrace();
  }

  /**
   * Legs that disagree on a free coordinate can pull each other into a local minimum. Then each of the first few
   * gets to dictate it for a start.
   */
  private assemble(): boolean {
    const { machine, system, fullPose, goal, iteration, plan } = this;
    const { memory } = machine;
    if (!fullPose) return false;
    copy(memory.q, this.result);
    copy(memory.pose, goal);
    for (let leg = 0; leg < Math.min(memory.legs.length, 4); leg++) {
      copy(machine.seed, memory.q);
      if (isAssembled(machine)) break;
      poseNear(memory.legs[leg].frame, goal, memory.pose);
      const heldAngles = system.orientation === 'full' ? 3 : system.orientation === 'axis' ? 2 : 0;
      for (let i = system.position === 'none' ? 3 : 0; i < 3 + heldAngles; i++) memory.pose[i] = goal[i];
      this.runFullPose(fullPose);
      if (iteration.run(plan)) return true;
    }
    copy(this.result, memory.q);
    system.measure(memory);
    return false;
  }

  /** Approaches the memory's `pose` in full, then puts the goal back. */
  private runFullPose(fullPose: Approach): boolean {
    const { memory } = this.machine;
    fullPose.system.target(memory);
    const arrived = fullPose.run();
    copy(this.goal, memory.pose);
    this.system.target(memory);
    return arrived;
  }

  /** A leg may have jumped to another working mode, so go there again, unless the seed was in no mode. */
  private retrace(): boolean {
    const { machine, continuation, fullPose, goal, iteration, plan } = this;
    const { memory } = machine;
    copy(memory.q, this.result);
    copy(memory.pose, goal);
    poseNear(memory.lead.frame, goal, this.reached);
    copy(machine.seed, memory.q);
    let arrived = true;
    if (!isAssembled(machine)) copy(this.result, memory.q);
    else if (fullPose) {
      // A free coordinate can carry a leg smoothly through its singularity. Holding the pose reached cannot.
      copy(this.reached, memory.pose);
      arrived = this.runFullPose(fullPose);
    } else {
      copy(goal, continuation.to);
      poseNear(memory.lead.frame, goal, continuation.from);
      arrived = continuation.run();
    }
    if (arrived) return iteration.run(plan);
    this.system.measure(memory);
    return false;
  }
}
