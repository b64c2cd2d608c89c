// shortcuts.ts for two rows. It takes the same decisions on the same numbers, so it must change along with it.
import { type SolverState, TURN } from '../core/state.js';
import { doubles } from '../core/memory.js';
import { CLEAR_BRANCH, ERROR_SQUARED, FLIP_TRAVEL, LEAST_MARGIN, LEAST_TRAVEL } from '../newton/shortcuts.js';
import {
  legGoal,
  LONGEST_TRAVEL,
  MARGIN,
  MOST_STEPS,
  SHORT_STEP,
  STEP_LENGTH,
  travelFactor,
} from '../newton/shortcuts.js';
import type { Pair } from './pair.js';
import { BOTH, type LaneShortcut } from './program.js';

export class LaneShortcuts {
  private readonly goal: number;
  private readonly travelFactor: number;
  private readonly usesClosedForms: boolean;
  private readonly mostSteps: number;
  private readonly allowances = doubles(2);
  /** The lanes that `solveOnBranch` turned down only for their long way. */
  private far = 0;

  constructor(
    private readonly state: SolverState,
    private readonly pair: Pair,
  ) {
    this.goal = legGoal(state);
    this.travelFactor = travelFactor(state);
    this.usesClosedForms = state.settings.method === 'auto';
    this.mostSteps = Math.min(MOST_STEPS, state.settings.maxIterations);
  }

  /** Needs the seeds' `trig`. Returns the lanes in which every leg is solved. Other legs are left at the seed. */
  run(): number {
    const { legs } = this.pair.kernels;
    let solved = BOTH;
    for (let leg = 0; leg < legs.length; leg++) {
      const { shortcut } = legs[leg];
      solved &= shortcut ? this.solveLeg(shortcut, leg, legs.length === 1) : 0;
    }
    return solved;
  }

  private solveLeg(shortcut: LaneShortcut, leg: number, isArm: boolean): number {
    shortcut.localTarget(leg, BOTH);
    this.far = 0;
    let solved = this.usesClosedForms ? this.solveOnBranch(shortcut, leg, BOTH, isArm) : 0;
    if (solved !== BOTH) solved |= this.thirdOrderStep(shortcut, leg, BOTH & ~solved);
    const far = this.far & ~solved;
    return far ? solved | this.solveOnBranch(shortcut, leg, far, false) : solved;
  }

  private thirdOrderStep({ thirdOrder, poseError }: LaneShortcut, leg: number, lanes: number): number {
    if (!thirdOrder) return 0;
    const { allowances } = this;
    const { cells, starts, stride, kernels } = this.pair;
    const { trig } = kernels.legs[leg];
    const progress = starts.progress + leg * stride;
    poseError(leg, lanes);
    for (let lane = 0; lane < 2; lane++) {
      const root = Math.sqrt(Math.sqrt(cells[progress + 2 * ERROR_SQUARED + lane]));
      allowances[lane] = Math.min(LONGEST_TRAVEL, this.travelFactor * root);
    }
    let solved = 0;
    for (let steps = 0, going = lanes; ; steps++) {
      solved |= going & this.arrived(leg);
      going &= ~solved;
      if (!going || steps >= this.mostSteps) break;
      thirdOrder.thirdOrderStep(leg, going);
      let short = 0;
      for (let lane = 0; lane < 2; lane++) {
        const length = cells[progress + 2 * STEP_LENGTH + lane];
        if (!((allowances[lane] -= length) >= 0)) going &= ~(1 << lane);
        short |= +(length <= SHORT_STEP) << lane;
      }
      if (!going) break;
      if (going & short) thirdOrder.updateSinCos(leg, going & short);
      if (going & ~short) trig(leg, going & ~short);
      poseError(leg, going);
    }
    this.returnToSeed(leg, lanes & ~solved);
    return solved;
  }

  private solveOnBranch(
    { closedForm, poseError }: LaneShortcut,
    leg: number,
    lanes: number,
    onlyNear: boolean,
  ): number {
    if (!closedForm) return 0;
    const { cells, starts, stride, joints, seed, kernels } = this.pair;
    const { definition, memory, periodic, weights } = this.state;
    const { size, shortcut } = definition.legs[leg];
    const { first } = memory.legs[leg];
    const { mode, trig } = kernels.legs[leg];
    const base = leg * stride;
    mode?.(leg, lanes);
    const signCount = shortcut?.closedForm?.signCount ?? 0;
    for (let i = 0; i < 2 * signCount; i++) {
      const value = cells[starts.mode + base + i];
      if (Math.abs(value) < CLEAR_BRANCH) lanes &= ~(1 << (i & 1));
      cells[starts.signs + base + i] = value / Math.abs(value);
    }
    if (!lanes) return 0;
    closedForm(leg, lanes);
    let hopeful = 0;
    for (let lane = 0; lane < 2; lane++) {
      if (!((lanes >> lane) & 1)) continue;
      let travel = 0;
      for (let i = first; i < first + size; i++) {
        const from = seed[2 * i + lane];
        let q = cells[joints[i] + lane];
        q -= periodic[i] * TURN * Math.floor((q - from) * (1 / TURN) + 0.5);
        cells[joints[i] + lane] = q;
        travel += Math.abs(q - from) * weights[i];
      }
      const margin = cells[starts.progress + base + 2 * MARGIN + lane];
      if (onlyNear && travel > FLIP_TRAVEL) this.far |= 1 << lane;
      else if (margin > LEAST_MARGIN && travel > LEAST_TRAVEL) hopeful |= 1 << lane;
    }
    if (hopeful) {
      trig(leg, hopeful);
      poseError(leg, hopeful);
    }
    const solved = hopeful & this.arrived(leg);
    this.returnToSeed(leg, lanes & ~solved);
    return solved;
  }

  /** The lanes whose last gap meets the goal. */
  private arrived(leg: number): number {
    const { cells, starts, stride } = this.pair;
    const at = starts.progress + leg * stride + 2 * ERROR_SQUARED;
    return +(cells[at] <= this.goal) | (+(cells[at + 1] <= this.goal) << 1);
  }

  private returnToSeed(leg: number, lanes: number): void {
    if (!lanes) return;
    const { pair } = this;
    const { first, q } = this.state.memory.legs[leg];
    for (let lane = 0; lane < 2; lane++) {
      if ((lanes >> lane) & 1) pair.setJoints(pair.seed, lane, first, first + q.length);
    }
    pair.kernels.legs[leg].trig(leg, lanes);
  }
}
