// Direct kinematics: the pose and the passive joints for given actuator values, in the seed's assembly mode.
import { HAS_LOOPS } from './features.js';
import { poseNear } from './frames.js';
import { chooseTurns, isWithinLimits } from './limits.js';
import { Loops } from './loops.js';
import { type Machine, NOT_CONVERGED, OUT_OF_LIMITS, SOLVED } from './machine.js';
import { copy, doubles } from './memory.js';

export class DirectKinematics {
  /** The input and the output. */
  readonly actuated: Float64Array;
  readonly pose = doubles(6);
  private readonly loops: Loops | undefined;

  constructor(private readonly machine: Machine) {
    const { fullPose, closure } = machine.blueprint;
    this.actuated = doubles(machine.actuated.length);
    this.loops =
      HAS_LOOPS && fullPose && closure ? new Loops(machine, fullPose, closure, this.actuated) : undefined;
  }

  /** The seeds are the memory's `q` and `pose`. */
  solve(): number {
    const { machine, actuated, loops } = this;
    const { memory, seed } = machine;
    copy(memory.q, seed);
    memory.errorSquared[0] = 0;
    if (loops && !loops.drive()) return NOT_CONVERGED;
    for (let i = 0; i < actuated.length; i++)
      memory.q[machine.actuated[i]] = seed[machine.actuated[i]] = actuated[i];
    const turned = chooseTurns(machine);
    machine.setActuated(actuated);
    if (turned && loops && !loops.close()) return NOT_CONVERGED;
    machine.blueprint.frames(memory);
    poseNear(memory.lead.frame, memory.pose, this.pose);
    return isWithinLimits(machine) ? SOLVED : OUT_OF_LIMITS;
  }
}
