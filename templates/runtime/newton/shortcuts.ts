// Solves the legs one by one when the task holds the full pose: by closed form, else by third-order steps.
import type { LegDefinition, Shortcut } from '../core/definition.js';
import { type SolverState, TURN } from '../core/state.js';
import { ERROR_SQUARED, type LegMemory, MARGIN, STEP_LENGTH } from '../core/memory.js';

export { ERROR_SQUARED, MARGIN, STEP_LENGTH };

/** Nearer than this to where two branches meet, the seed's branch may not be the nearest one. */
export const CLEAR_BRANCH = 0.12;
/** A closed form is used only this clear of where it has no solution, or a continuum of them. */
export const LEAST_MARGIN = 1e-6;
/** A seed that is a solution already is left to the iteration, which does not touch it. */
export const LEAST_TRAVEL = 1e-7;
/** Steps up to this length can carry their sines and cosines along by a short series. */
export const SHORT_STEP = 0.03;
/** Undamped steps are not trusted to stay local beyond this distance. */
export const LONGEST_TRAVEL = 1.5;
export const MOST_STEPS = 8;
/**
 * An arm that keeps its branch for a target just across a singularity swings two joints by half a turn. So when
 * the joints move by more than this in sum, a solution within a few leaps of the seed is preferred.
 */
export const FLIP_TRAVEL = 4;
const [REACHED, MISSED, FAR] = [0, 1, 2];

/** Near a singularity, nearby solutions lie within about the root of the gap. Leaps may travel this times that root. */
export const travelFactor = ({ definition }: SolverState): number =>
  2 / Math.sqrt(Math.min(1, definition.size));

/** The gap equals the residual norm only to first order, so it is held to 1e-6 and to a little less than asked. */
export const legGoal = ({ settings, memory }: SolverState): number =>
  (0.999 * Math.min(settings.tolerance, 1e-6)) ** 2 / memory.legs.length;

export class Shortcuts {
  private readonly goal: number;
  private readonly travelFactor: number;
  private readonly usesClosedForms: boolean;
  private readonly mostSteps: number;

  constructor(private readonly state: SolverState) {
    this.goal = legGoal(state);
    this.travelFactor = travelFactor(state);
    this.usesClosedForms = state.settings.method === 'auto';
    this.mostSteps = Math.min(MOST_STEPS, state.settings.maxIterations);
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
      const steps = this.solveLeg(state.definition.legs[i], leg);
      solved &&= steps >= 0;
      mostSteps = Math.max(mostSteps, steps);
      errorSquared += leg.progress[ERROR_SQUARED];
    }
    state.iterations += mostSteps;
    memory.errorSquared[0] = errorSquared;
    return solved;
  }

  /** The number of steps taken, or -1. Whatever fails leaves the leg at the seed, with its `trig`. */
  private solveLeg(kernels: LegDefinition, leg: LegMemory): number {
    const { shortcut } = kernels;
    if (!shortcut) return -1;
    const { memory } = this.state;
    shortcut.localTarget(leg, memory);
    const isArm = memory.legs.length === 1;
    const outcome = this.usesClosedForms ? this.solveOnBranch(kernels, shortcut, leg, isArm) : MISSED;
    if (outcome === REACHED) return 0;
    const steps = this.thirdOrderStep(kernels, shortcut, leg);
    return steps < 0 && outcome === FAR && this.solveOnBranch(kernels, shortcut, leg, false) === REACHED
      ? 0
      : steps;
  }

  private thirdOrderStep(
    kernels: LegDefinition,
    { thirdOrder, poseError }: Shortcut,
    leg: LegMemory,
  ): number {
    if (!thirdOrder) return -1;
    const { memory } = this.state;
    const { progress } = leg;
    poseError(leg, memory);
    let allowance = Math.min(
      LONGEST_TRAVEL,
      this.travelFactor * Math.sqrt(Math.sqrt(progress[ERROR_SQUARED])),
    );
    for (let steps = 0; ; steps++) {
      if (progress[ERROR_SQUARED] <= this.goal) return steps;
      if (steps >= this.mostSteps) break;
      thirdOrder.thirdOrderStep(leg, memory);
      allowance -= progress[STEP_LENGTH];
      if (!(allowance >= 0)) break;
      if (progress[STEP_LENGTH] <= SHORT_STEP) thirdOrder.updateSinCos(leg, memory);
      else kernels.trig(leg, memory);
      poseError(leg, memory);
    }
    this.returnToSeed(kernels, leg);
    return -1;
  }

  private solveOnBranch(
    kernels: LegDefinition,
    shortcut: Shortcut,
    leg: LegMemory,
    onlyNear: boolean,
  ): number {
    const { closedForm } = shortcut;
    if (!closedForm) return MISSED;
    const { memory, seed, periodic, weights } = this.state;
    const { q, mode, signs, progress, first } = leg;

    for (let i = 0; i < closedForm.signCount; i++) {
      if (Math.abs(mode[i]) < CLEAR_BRANCH) return MISSED;
      signs[i] = 2 * +(mode[i] > 0) - 1;
    }
    closedForm.solve(leg, memory);
    let travel = 0;
    for (let i = 0; i < q.length; i++) {
      const from = seed[first + i];
      const nearest = q[i] - periodic[first + i] * TURN * Math.floor((q[i] - from) * (1 / TURN) + 0.5);
      q[i] = nearest;
      travel += Math.abs(nearest - from) * weights[first + i];
    }
    const isFar = onlyNear && travel > FLIP_TRAVEL;

    if (!isFar && progress[MARGIN] > LEAST_MARGIN && travel > LEAST_TRAVEL) {
      kernels.trig(leg, memory);
      shortcut.poseError(leg, memory);
      if (progress[ERROR_SQUARED] <= this.goal) return REACHED;
    }
    this.returnToSeed(kernels, leg);
    return isFar ? FAR : MISSED;
  }

  private returnToSeed({ trig }: LegDefinition, leg: LegMemory): void {
    for (let i = 0; i < leg.q.length; i++) leg.q[i] = this.state.seed[leg.first + i];
    trig(leg, this.state.memory);
  }
}
