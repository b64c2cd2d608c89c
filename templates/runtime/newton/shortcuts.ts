// Solves the legs one by one when the task holds the full pose: by closed form, else by third-order steps.
//
// The method is a flow chart. Each stage runs one kernel, and `after` picks the next, so that the SIMD lanes can run
// the same stages by the same decisions.
import type { LegDefinition, LegKernel } from '../core/definition.js';
import { ERROR_SQUARED, type LegMemory, MARGIN, STEP_LENGTH } from '../core/memory.js';
import { TURN } from '../core/pose.js';
import type { SolverState } from '../core/state.js';

const LOCAL_TARGET = 0;
const CLOSED_FORM = 1;
const BRANCH_SIN_COS = 2;
const BRANCH_ERROR = 3;
const SEED_SIN_COS = 4;
const SEED_ERROR = 5;
const STEP = 6;
const STEP_ERROR = 7;
/** The two ends. A leg that missed is back at its seed. */
export const REACHED = 8;
const MISSED = 9;

/** The kernel of each stage, where the leg has it. */
export function stagesOf<Kernel>({
  trig,
  shortcut,
}: Pick<LegDefinition<Kernel>, 'trig' | 'shortcut'>): Kernel[] {
  if (!shortcut) return [];
  const { localTarget, poseError, closedForm, thirdOrderStep } = shortcut;
  const byClosedForm = [closedForm?.solve, trig, poseError];
  return [localTarget, ...byClosedForm, trig, poseError, thirdOrderStep, poseError] as Kernel[];
}

/** Nearer than this to where two branches meet, the seed's branch may not be the nearest one. */
const CLEAR_BRANCH = 0.12;
/** A closed form is used only this clear of where it has no solution, or a continuum of them. */
const LEAST_MARGIN = 1e-6;
/** A seed that is a solution already is left to the iteration, which does not touch it. */
const LEAST_TRAVEL = 1e-7;
/** Undamped steps are not trusted to stay local beyond this distance. */
const LONGEST_TRAVEL = 1.5;
const MOST_STEPS = 8;
/**
 * An arm that keeps its branch for a target just across a singularity swings two joints by half a turn. So when
 * the joints move by more than this in sum, a solution within a few steps of the seed is preferred.
 */
const FLIP_TRAVEL = 4;

export class Shortcuts {
  /** The third-order steps that the current leg has taken, or -1 before they are tried. */
  steps = 0;
  private readonly stages: LegKernel[][];
  private readonly goal: number;
  private readonly travelFactor: number;
  private readonly usesClosedForms: boolean;
  private readonly mostSteps: number;
  private leg: LegMemory;
  private kernels: LegDefinition;
  /** How far its steps may still travel. */
  private allowance = 0.5;
  /** Whether a far solution of the closed form is to be turned down, and whether one was. */
  private wantsNear = false;
  private isFar = false;

  constructor(private readonly state: SolverState) {
    const { settings, definition, memory } = state;
    this.stages = definition.legs.map(stagesOf);
    // The pose error equals the residual's norm only to first order, so it is held to 1e-6 and a little below the goal.
    this.goal = (0.999 * Math.min(settings.tolerance, 1e-6)) ** 2 / memory.legs.length;
    // Near a singularity, nearby solutions lie within about the root of the error. Steps may travel a multiple of it.
    this.travelFactor = 2 / Math.sqrt(Math.min(1, definition.size));
    this.usesClosedForms = settings.method === 'auto';
    this.mostSteps = Math.min(MOST_STEPS, settings.maxIterations);
    this.leg = memory.lead;
    this.kernels = definition.legs[0];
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
      const stages = this.stages[i];
      let stage = this.begin(i);
      for (; stage < REACHED; stage = this.after(stage)) stages[stage](leg, memory);
      if (stage === REACHED) mostSteps = Math.max(mostSteps, this.steps);
      else solved = false;
      errorSquared += leg.progress[ERROR_SQUARED];
    }
    state.iterations += mostSteps;
    memory.errorSquared[0] = errorSquared;
    return solved;
  }

  /** Turns to a leg, and returns its first stage. */
  begin(index: number): number {
    const { legs } = this.state.memory;
    this.leg = legs[index];
    this.kernels = this.state.definition.legs[index];
    this.steps = -1;
    this.wantsNear = legs.length === 1;
    this.isFar = false;
    return this.kernels.shortcut ? LOCAL_TARGET : MISSED;
  }

  /** The stage to run after the one that has just run. */
  after(stage: number): number {
    const { progress } = this.leg;
    switch (stage) {
      case LOCAL_TARGET:
        return this.usesClosedForms && this.chooseBranch() ? CLOSED_FORM : this.nextMethod();
      case CLOSED_FORM:
        return this.acceptsBranch() ? BRANCH_SIN_COS : this.backToSeed();
      case BRANCH_SIN_COS:
        return BRANCH_ERROR;
      case BRANCH_ERROR:
        return progress[ERROR_SQUARED] <= this.goal ? REACHED : this.backToSeed();
      case SEED_SIN_COS:
        return this.nextMethod();
      case SEED_ERROR:
        this.allowance = Math.min(
          LONGEST_TRAVEL,
          this.travelFactor * Math.sqrt(Math.sqrt(progress[ERROR_SQUARED])),
        );
        return this.nextStep();
      case STEP:
        this.steps++;
        this.allowance -= progress[STEP_LENGTH];
        return this.allowance >= 0 ? STEP_ERROR : this.backToSeed();
      default:
        return this.nextStep();
    }
  }

  /** From the seed: the steps, if they have not been tried, and last the closed form's far solution. */
  private nextMethod(): number {
    const triesSteps = this.steps < 0 && this.kernels.shortcut?.thirdOrderStep !== undefined;
    this.steps = 0;
    if (triesSteps) return SEED_ERROR;
    if (!this.isFar) return MISSED;
    this.wantsNear = false;
    return CLOSED_FORM;
  }

  private nextStep(): number {
    if (this.leg.progress[ERROR_SQUARED] <= this.goal) return REACHED;
    return this.steps < this.mostSteps ? STEP : this.backToSeed();
  }

  /** Asks for the seed's branch. False if there is no closed form, or that branch is unclear. */
  private chooseBranch(): boolean {
    const { mode, signs } = this.leg;
    const closedForm = this.kernels.shortcut?.closedForm;
    if (!closedForm) return false;
    for (let i = 0; i < closedForm.signCount; i++) {
      if (Math.abs(mode[i]) < CLEAR_BRANCH) return false;
      signs[i] = 2 * +(mode[i] > 0) - 1;
    }
    return true;
  }

  /** Takes each joint to its turn nearest the seed. True if the solution is worth checking. */
  private acceptsBranch(): boolean {
    const { seed, periodic, weights } = this.state;
    const { q, progress, first } = this.leg;
    let travel = 0;
    for (let i = 0; i < q.length; i++) {
      const from = seed[first + i];
      const nearest = q[i] - periodic[first + i] * TURN * Math.floor((q[i] - from) * (1 / TURN) + 0.5);
      q[i] = nearest;
      travel += Math.abs(nearest - from) * weights[first + i];
    }
    this.isFar = this.wantsNear && travel > FLIP_TRAVEL;
    return !this.isFar && progress[MARGIN] > LEAST_MARGIN && travel > LEAST_TRAVEL;
  }

  private backToSeed(): number {
    const { q, first } = this.leg;
    for (let i = 0; i < q.length; i++) q[i] = this.state.seed[first + i];
    return SEED_SIN_COS;
  }
}
