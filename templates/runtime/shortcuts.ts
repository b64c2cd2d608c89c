// Solves the legs one by one when the task holds the full pose: by closed form, else by third-order steps.
import type { LegBlueprint, Shortcut } from './blueprint.js';
import { type Machine, TURN } from './machine.js';
import type { LegMemory } from './memory.js';

/** The entries of a leg's `progress`. */
export const ERROR_SQUARED = 0;
export const STEP_LENGTH = 1;
export const MARGIN = 2;

/** Nearer than this to where two branches meet, the seed's branch may not be the nearest one. */
const CLEAR_BRANCH = 0.12;
/** Steps up to this length can carry their sines and cosines along by a short series. */
export const SHORT_STEP = 0.03;
/** Undamped steps are not trusted to stay local beyond this distance. */
export const LONGEST_TRAVEL = 1.5;
export const MOST_LEAPS = 8;

/** The gap equals the residual norm only to first order, so it is held to 1e-6 and to a little less than asked. */
export const legGoal = ({ settings, memory }: Machine): number =>
  (0.999 * Math.min(settings.tolerance, 1e-6)) ** 2 / memory.legs.length;

export class Shortcuts {
  private readonly goal: number;
  private readonly usesClosedForms: boolean;
  private readonly mostLeaps: number;

  constructor(private readonly machine: Machine) {
    this.goal = legGoal(machine);
    this.usesClosedForms = machine.settings.method === 'auto';
    this.mostLeaps = Math.min(MOST_LEAPS, machine.settings.maxIterations);
  }

  /** Needs the seed's `trig`. True if every leg is solved; the others are left at the seed. */
  run(): boolean {
    const { machine } = this;
    const { memory } = machine;
    let errorSquared = 0;
    let solved = true;
    let mostSteps = 0;
    for (let i = 0; i < memory.legs.length; i++) {
      const leg = memory.legs[i];
      const steps = this.solveLeg(machine.blueprint.legs[i], leg);
      solved &&= steps >= 0;
      mostSteps = Math.max(mostSteps, steps);
      errorSquared += leg.progress[ERROR_SQUARED];
    }
    machine.iterations += mostSteps;
    memory.errorSquared[0] = errorSquared;
    return solved;
  }

  /** The number of steps taken, or -1. */
  private solveLeg(kernels: LegBlueprint, leg: LegMemory): number {
    const { shortcut } = kernels;
    if (!shortcut) return -1;
    const { memory } = this.machine;
    shortcut.aim(leg, memory);
    if (this.usesClosedForms && this.solveOnBranch(kernels, shortcut, leg)) return 0;
    const { thirdOrder } = shortcut;
    if (!thirdOrder) return -1;
    const { progress } = leg;
    let travel = 0;
    for (let steps = 0; travel <= LONGEST_TRAVEL; steps++) {
      shortcut.gap(leg, memory);
      if (progress[ERROR_SQUARED] <= this.goal) return steps;
      if (steps >= this.mostLeaps) break;
      thirdOrder.leap(leg, memory);
      travel += progress[STEP_LENGTH];
      if (progress[STEP_LENGTH] <= SHORT_STEP) thirdOrder.nudge(leg, memory);
      else kernels.trig(leg, memory);
    }
    this.returnToSeed(leg);
    return -1;
  }

  /** On failure the leg is at the seed again, with its `trig`. */
  private solveOnBranch(kernels: LegBlueprint, { closedForm, gap }: Shortcut, leg: LegMemory): boolean {
    if (!closedForm) return false;
    const { memory, seed, periodic, weights } = this.machine;
    const { q, branch, signs, progress, first } = leg;
    closedForm.branch(leg, memory);
    for (let i = 0; i < closedForm.signCount; i++) {
      if (Math.abs(branch[i]) < CLEAR_BRANCH) return false;
      signs[i] = branch[i] / Math.abs(branch[i]);
    }
    closedForm.solve(leg, memory);
    let travel = 0;
    for (let i = 0; i < q.length; i++) {
      q[i] -= periodic[first + i] * TURN * Math.floor((q[i] - seed[first + i]) / TURN + 0.5);
      travel += Math.abs(q[i] - seed[first + i]) * weights[first + i];
    }
    // A seed that is already a solution is left to the iteration, which does not touch it.
    if (progress[MARGIN] > 1e-6 && travel > 1e-7) {
      kernels.trig(leg, memory);
      gap(leg, memory);
      if (progress[ERROR_SQUARED] <= this.goal) return true;
    }
    this.returnToSeed(leg);
    kernels.trig(leg, memory);
    return false;
  }

  private returnToSeed({ q, first }: LegMemory): void {
    for (let i = 0; i < q.length; i++) q[i] = this.machine.seed[first + i];
  }
}
