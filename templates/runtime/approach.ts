// Brings the joints from the seed to the target, staying in the seed's assembly mode. It knows no limits.
import { holdsAll, type System } from './blueprint.js';
import { Continuation } from './continuation.js';
import { isAssembled, poseNear } from './frames.js';
import { Iteration, localPlan, type Plan } from './iteration.js';
import type { Machine } from './machine.js';
import { copy, doubles } from './memory.js';
import { Shortcuts } from './shortcuts.js';

export class Approach {
  readonly iteration: Iteration;
  readonly plan: Plan;
  readonly shortcuts: Shortcuts | undefined;
  private readonly continuation: Continuation;
  private readonly seedModes: Float64Array[];
  private readonly result: Float64Array;
  private readonly goal = doubles(6);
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
    this.continuation = new Continuation(machine, system, memory.pose, Int32Array.of(0, 1, 2, 3, 4, 5));
    this.seedModes = memory.legs.map(() => doubles(6));
    this.result = doubles(memory.q.length);
    this.fullPose = isFull ? undefined : blueprint.fullPose && new Approach(machine, blueprint.fullPose);
  }

  /** Needs `target`, and `q` at the seed. Leaves the closest joints and their squared error. */
  run(): boolean {
    const { memory, blueprint } = this.machine;
    for (let i = 0; i < memory.legs.length; i++) {
      const { trig, mode } = blueprint.legs[i];
      if (mode || this.shortcuts) trig(memory.legs[i], memory);
      if (!mode) continue;
      mode(memory.legs[i], memory);
      copy(memory.legs[i].mode, this.seedModes[i]);
    }
    if (!this.shortcuts?.run() && !this.iteration.run(this.plan)) return false;
    return !this.hasFlipped() || this.retrace();
  }

  private hasFlipped(): boolean {
    const { memory, blueprint } = this.machine;
    for (let i = 0; i < memory.legs.length; i++) {
      const { mode } = blueprint.legs[i];
      if (!mode) continue;
      const leg = memory.legs[i];
      mode(leg, memory);
      let agreement = 0;
      for (let j = 0; j < 6; j++) agreement += leg.mode[j] * this.seedModes[i][j];
      if (agreement < 0) return true;
    }
    return false;
  }

  /** A leg may have jumped to another working mode, so go there again, unless the seed was in no mode. */
  private retrace(): boolean {
    const { machine, continuation, fullPose, goal, iteration, plan } = this;
    const { memory } = machine;
    copy(memory.q, this.result);
    copy(memory.pose, goal);
    if (fullPose) poseNear(memory.lead.frame, goal, memory.pose);
    copy(machine.seed, memory.q);
    let arrived = true;
    if (!isAssembled(machine)) copy(this.result, memory.q);
    else if (fullPose) {
      // A free coordinate can carry a leg smoothly through its singularity. Holding the pose reached cannot.
      fullPose.system.target(memory);
      arrived = fullPose.run();
    } else {
      copy(goal, continuation.to);
      poseNear(memory.lead.frame, goal, continuation.from);
      arrived = continuation.run();
    }
    copy(goal, memory.pose);
    this.system.target(memory);
    if (arrived) return iteration.run(plan);
    this.system.measure(memory);
    return false;
  }
}
