// Solves one leg alone for a full pose: by its closed form on the seed's branch, else by third-order steps.
//
// The method is a flow chart. Each stage runs two kernels, and `after` picks the next stage, so that the SIMD lanes
// can run the same stages by the same decisions.
import type { LegDefinition } from '../core/definition.js';
import { ERROR_SQUARED, type LegMemory, MARGIN, STEP_LENGTH } from '../core/memory.js';
import { TURN } from '../core/pose.js';
import type { SolverState } from '../core/state.js';

const CLOSED_FORM = 0;
const CHECK_BRANCH = 1;
const BACK_AT_SEED = 2;
const MEASURE_SEED = 3;
const STEP = 4;
/** The two ends. A leg that missed is back at its seed. */
export const REACHED = 5;
const MISSED = 6;

/** The kernels of each stage, where the leg has them. */
export function stagesOf<Kernel>({
  trig,
  shortcut,
}: Pick<LegDefinition<Kernel>, 'trig' | 'shortcut'>): Kernel[][] {
  if (!shortcut) return [];
  const { localTarget, poseError, closedForm, thirdOrderStep } = shortcut;
  return [
    [localTarget, closedForm?.solve],
    [trig, poseError],
    [trig, localTarget],
    [localTarget, poseError],
    [thirdOrderStep, poseError],
  ] as Kernel[][];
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

export class LegShortcut {
  /** The third-order steps that led to the result. */
  steps = 0;
  private readonly leg: LegMemory;
  /** The number of the closed form's signs, or -1 if there is none to use. */
  private readonly signCount: number;
  private readonly hasSteps: boolean;
  private readonly isArm: boolean;
  private readonly goal: number;
  private readonly travelFactor: number;
  private readonly mostSteps: number;
  /** How far the steps may still travel. */
  private allowance = 0.5;
  private hasTriedSteps = false;
  /** Whether the closed form's solution was turned down only for being far. */
  private isFar = false;

  constructor(
    private readonly state: SolverState,
    index: number,
  ) {
    const { settings, definition, memory } = state;
    const { shortcut } = definition.legs[index];
    this.leg = memory.legs[index];
    this.signCount = settings.method === 'auto' ? (shortcut?.closedForm?.signCount ?? -1) : -1;
    this.hasSteps = shortcut?.thirdOrderStep !== undefined;
    this.isArm = memory.legs.length === 1;
    // The pose error equals the residual's norm only to first order, so it is held to 1e-6 and a little below the goal.
    this.goal = (0.999 * Math.min(settings.tolerance, 1e-6)) ** 2 / memory.legs.length;
    // Near a singularity, nearby solutions lie within about the root of the error. Steps may travel a multiple of it.
    this.travelFactor = 2 / Math.sqrt(Math.min(1, definition.size));
    this.mostSteps = Math.min(MOST_STEPS, settings.maxIterations);
  }

  /** The first stage. Needs the seed's `trig` and `mode`. */
  begin(): number {
    this.steps = 0;
    this.hasTriedSteps = this.isFar = false;
    return this.chooseBranch() ? CLOSED_FORM : this.nextMethod();
  }

  /** The stage to run after the one that has just run. */
  after(stage: number): number {
    const { progress } = this.leg;
    const error = progress[ERROR_SQUARED];
    if (stage === STEP) {
      this.steps++;
      this.allowance -= progress[STEP_LENGTH];
    } else if (stage === MEASURE_SEED) {
      this.allowance = Math.min(LONGEST_TRAVEL, this.travelFactor * Math.sqrt(Math.sqrt(error)));
    } else if (stage === CLOSED_FORM) return this.acceptsBranch() ? CHECK_BRANCH : this.backToSeed();
    else if (stage === CHECK_BRANCH) return error <= this.goal ? REACHED : this.backToSeed();
    else return this.nextMethod();

    if (!(this.allowance >= 0)) return this.backToSeed();
    if (error <= this.goal) return REACHED;
    return this.steps < this.mostSteps ? STEP : this.backToSeed();
  }

  /** From the seed: the steps, if they have not been tried, and last the closed form's far solution. */
  private nextMethod(): number {
    const triesSteps = this.hasSteps && !this.hasTriedSteps;
    this.hasTriedSteps = true;
    this.steps = 0;
    return triesSteps ? MEASURE_SEED : this.isFar ? CLOSED_FORM : MISSED;
  }

  /** Asks for the seed's branch. False if there is no closed form, or that branch is unclear. */
  private chooseBranch(): boolean {
    const { mode, signs } = this.leg;
    for (let i = 0; i < this.signCount; i++) {
      if (Math.abs(mode[i]) < CLEAR_BRANCH) return false;
      signs[i] = 2 * +(mode[i] > 0) - 1;
    }
    return this.signCount >= 0;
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
    this.isFar = this.isArm && !this.hasTriedSteps && travel > FLIP_TRAVEL;
    return !this.isFar && progress[MARGIN] > LEAST_MARGIN && travel > LEAST_TRAVEL;
  }

  private backToSeed(): number {
    const { q, first } = this.leg;
    for (let i = 0; i < q.length; i++) q[i] = this.state.seed[first + i];
    return BACK_AT_SEED;
  }
}
