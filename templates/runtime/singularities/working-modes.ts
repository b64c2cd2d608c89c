import type { Held } from '../core/definition.js';
import { JacobianModes } from './jacobian-modes.js';
import type { SolverState } from '../core/state.js';
import { copy, doubles } from '../core/memory.js';

/** A weighted joint move that may hide two flips. */
export const LONG_MOVE = 1;
/** A seed this near a singularity, relative to the result, is in no mode. */
export const SINGULAR_SEED = 1e-12;

/** Notices when a leg of a parallel robot passes one of its singularities, as an elbow does that flips. */
export class WorkingModes {
  readonly byJacobian: JacobianModes;
  private readonly remembered: Float64Array[];

  constructor(
    private readonly state: SolverState,
    system: Held,
  ) {
    this.byJacobian = new JacobianModes(state, system);
    this.remembered = state.memory.legs.map(() => doubles(6));
  }

  /** Needs `trig`. */
  remember(): void {
    this.byJacobian.remember();
    const { memory, definition } = this.state;
    for (let i = 0; i < memory.legs.length; i++) {
      const { mode } = definition.legs[i];
      if (!mode) continue;
      mode(memory.legs[i], memory);
      copy(memory.legs[i].mode, this.remembered[i]);
    }
  }

  /** Without the branches of a closed form two flips cancel, so a long move is suspect in itself. */
  mayHaveFlippedTwice(): boolean {
    const { memory, definition, seed, weights } = this.state;
    for (let leg = 0; leg < memory.legs.length; leg++) {
      const { mode, hasBranches, size } = definition.legs[leg];
      if ((!mode || hasBranches) && !this.byJacobian.legs.includes(leg)) continue;
      const { first } = memory.legs[leg];
      for (let i = first; i < first + size; i++)
        if (Math.abs(memory.q[i] - seed[i]) * weights[i] > LONG_MOVE) return true;
    }
    return false;
  }

  /** Needs `trig`. */
  haveFlipped(): boolean {
    const { memory, definition } = this.state;
    for (let i = 0; i < memory.legs.length; i++) {
      const { mode, hasBranches, shortcut } = definition.legs[i];
      if (!mode) continue;
      const count = shortcut?.closedForm?.signCount ?? 6;
      const leg = memory.legs[i];
      const remembered = this.remembered[i];
      mode(leg, memory);
      let agreement = 0;
      for (let j = 0; j < count; j++) {
        agreement += leg.mode[j] * (remembered[j] + SINGULAR_SEED * leg.mode[j]);
        if (!hasBranches && j < count - 1) continue;
        if (agreement < 0) return true;
        agreement = 0;
      }
    }
    return this.byJacobian.haveFlipped();
  }
}
