// When the task holds the full pose, the legs are independent, and each is solved alone.
import type { LegKernel } from '../core/definition.js';
import { ERROR_SQUARED } from '../core/memory.js';
import type { SolverState } from '../core/state.js';
import { LegShortcut, REACHED, stagesOf } from './leg-shortcut.js';

export class Shortcuts {
  readonly legs: LegShortcut[];
  private readonly stages: LegKernel[][][];

  constructor(private readonly state: SolverState) {
    this.legs = state.definition.legs.map((_, leg) => new LegShortcut(state, leg));
    this.stages = state.definition.legs.map(stagesOf);
  }

  /** Needs the seed's `trig` and `mode`. True if every leg is solved; the others are left at the seed. */
  run(): boolean {
    const { state } = this;
    const { memory } = state;
    let errorSquared = 0;
    let solved = true;
    let mostSteps = 0;
    for (let i = 0; i < memory.legs.length; i++) {
      const leg = memory.legs[i];
      const shortcut = this.legs[i];
      const stages = this.stages[i];
      let stage = shortcut.begin();
      for (; stage < REACHED; stage = shortcut.after(stage)) {
        const kernels = stages[stage];
        kernels[0](leg, memory);
        kernels[1](leg, memory);
      }
      solved &&= stage === REACHED;
      if (shortcut.steps > mostSteps) mostSteps = shortcut.steps;
      errorSquared += leg.progress[ERROR_SQUARED];
    }
    state.iterations += mostSteps;
    memory.errorSquared[0] = errorSquared;
    return solved;
  }
}
