// iteration.ts for two rows. It takes the same decisions on the same numbers, so it must change along with it.
import {
  DAMPING_FACTOR,
  DAMPING_FALL,
  DAMPING_RISE,
  LEAST_DAMPING_FACTOR,
  type Plan,
  PROGRESS,
} from '../newton/iteration.js';
import type { SolverState } from '../core/state.js';
import type { Pair } from './pair.js';
import type { LaneSystem } from './program.js';

/** One lane's squared errors so far, and its steps without progress. */
class History {
  least = Infinity;
  previous = Infinity;
  milestone = Infinity;
  idle = 0;
}

export class LaneIteration {
  private readonly histories = [new History(), new History()];

  /** The plan is not bounded. */
  constructor(
    private readonly state: SolverState,
    private readonly pair: Pair,
    private readonly system: LaneSystem,
    private readonly plan: Plan,
  ) {}

  /** Steps from `q`, and leaves there the closest joints met. Returns the lanes that meet the goal. */
  run(lanes: number): number {
    const { system, plan } = this;
    const { cells, starts } = this.pair;
    let arrived = 0;
    for (let count = 0, going = lanes; ; count++) {
      system.measure(0, going);
      for (let lane = 0; lane < 2; lane++) {
        const bit = 1 << lane;
        if (!(going & bit)) continue;
        if (cells[starts.errorSquared + lane] <= plan.goal) arrived |= bit;
        if (arrived & bit || !this.goesOn(lane, count)) going &= ~bit;
      }
      if (!going) return arrived;
      system.solve(0, going);
      if (going & 1) this.advance(0);
      if (going & 2) this.advance(1);
    }
  }

  /** Sets the damping for the next step, or goes back to the closest joints. */
  private goesOn(lane: number, count: number): boolean {
    const { pair, plan } = this;
    const { cells, starts, joints, closest } = pair;
    const history = this.histories[lane];
    const error = cells[starts.errorSquared + lane];
    if (count === 0) {
      history.least = history.milestone = Infinity;
      history.idle = 0;
    }
    if (count === 0 || error < history.least) {
      history.least = error;
      for (let i = 0; i < joints.length; i++) closest[2 * i + lane] = cells[joints[i] + lane];
    }
    if (error < PROGRESS * history.milestone) {
      history.milestone = error;
      history.idle = 0;
    }
    if (!(error < Infinity) || count >= plan.budget || history.idle++ >= plan.patience) {
      pair.setJoints(closest, lane, 0, joints.length);
      return false;
    }
    const at = starts.damping + lane;
    if (count === 0) cells[at] = DAMPING_FACTOR;
    else if (error < history.previous) cells[at] = Math.max(cells[at] / DAMPING_FALL, LEAST_DAMPING_FACTOR);
    else cells[at] *= DAMPING_RISE;
    history.previous = error;
    return true;
  }

  private advance(lane: number): void {
    const { cells, starts, joints } = this.pair;
    const { weights } = this.state;
    const toStep = starts.dq - starts.q + lane;
    let length = 0;
    for (let i = 0; i < joints.length; i++)
      length = Math.max(length, Math.abs(cells[joints[i] + toStep]) * weights[i]);
    const scale = Math.min(1, this.plan.longestStep / length);
    for (let i = 0; i < joints.length; i++) cells[joints[i] + lane] += scale * cells[joints[i] + toStep];
  }
}
