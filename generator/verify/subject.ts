// What is being verified, and the sizes that its errors are measured against.
import type { RobotModule } from '../../templates/runtime/api/module.js';
import type { Solver } from '../../templates/runtime/api/solver.js';
import type { SolverOptions } from '../../templates/runtime/core/types.js';
import { largest } from '../numeric/linear.js';
import { type Random, seededRandom } from '../numeric/random.js';
import { hasOneNormForm, type TaskName, TASKS } from '../mechanism/tasks.js';
import type { PackagePlan } from '../compile/plan.js';
import { endOf, poseChain } from '../reference/chain.js';
import { createReference, type Reference } from '../reference/index.js';
import { positionOf, rotationOf } from '../reference/transforms.js';

/** The robot at one set of runtime parameters, as the reference sees it. */
export class Robot {
  readonly reference: Reference;
  readonly tasks: TaskName[];
  readonly random: Random = seededRandom(1);
  /** The size of a position, which a distant base makes larger than the robot. */
  readonly reach: number;
  /** For each joint, its leg, and the change that moves the robot by about a radian or its own size. */
  readonly joints: { leg: number; unit: number }[];
  /** A solver's tolerance that rounding leaves room for. */
  readonly tolerance: number;

  constructor(
    readonly plan: Pick<PackagePlan, 'mechanism' | 'analysis'>,
    readonly parameters: Record<string, number> = {},
  ) {
    const { mechanism, analysis } = plan;
    this.reference = createReference(mechanism, parameters);
    this.tasks = analysis.tasks.map(({ name }) => name);
    this.reach = analysis.size + largest(analysis.homePose.slice(0, 3));
    this.joints = mechanism.legs.flatMap(({ joints, chain }, leg) =>
      joints.map(({ type }, k) => {
        const unitOf = (kind: string) => (kind === 'R' ? 1 : analysis.size);
        const driven = chain.filter(({ coordinate }) => coordinate === k);
        const units = driven.map((link) => unitOf(link.type) / Math.abs(link.multiplier));
        return { leg, unit: Math.min(unitOf(type), ...units) };
      }),
    );
    this.tolerance = Math.max(1e-9, 1e-10 * analysis.size, 1e-13 * this.reach);
  }

  /** Whether the task uses the published free feed, which is singular for a horizontal tool. */
  pierces(task: TaskName): boolean {
    return this.plan.mechanism.residual.form === 'published' && TASKS[task].position === 'line';
  }

  /** Whether the task uses the published row `|ax| + |ay|`, which has kinks. */
  hasKinks(task: TaskName): boolean {
    return this.plan.mechanism.residual.form === 'published' && hasOneNormForm(task);
  }

  /** Whether the task's rows hold the whole pose, so that each leg can be solved alone. */
  holdsAll(task: TaskName): boolean {
    return TASKS[task].position === 'full' && TASKS[task].orientation === 'full' && !this.hasKinks(task);
  }

  /** The size of each of the residual's rows. */
  rowUnits(task: TaskName): number[] {
    const { position, orientation } = TASKS[task];
    const tilts = this.hasKinks(task) ? 1 : 2;
    const rows = (lengths: number, angles: number) =>
      Array.from({ length: lengths + angles }, (_, row) => (row < lengths ? this.reach : 1));
    const leading = rows(
      { full: 3, line: 2, none: 0 }[position],
      { full: 1 + tilts, axis: tilts, none: 0 }[orientation],
    );
    return this.plan.mechanism.legs.flatMap((_, leg) => (leg === 0 ? leading : rows(3, 1 + tilts)));
  }

  get poseUnits(): number[] {
    const { size } = this.plan.analysis;
    return [size, size, size, 1, 1, 1];
  }

  ofLeg(q: ArrayLike<number>, leg: number): number[] {
    return Array.from(q).filter((_, k) => this.joints[k].leg === leg);
  }

  /** The joints moved at random by up to `spread` of their units: all, or those of one leg. */
  shaken(q: readonly number[], spread: number, onlyLeg?: number): number[] {
    return this.joints.map(({ leg, unit }, k) =>
      leg === (onlyLeg ?? leg) ? q[k] + unit * this.random(-spread, spread) : q[k],
    );
  }
}

/** A module under test, used through its public interface alone. */
export class Subject extends Robot {
  constructor(
    readonly module: RobotModule,
    override readonly plan: PackagePlan,
    parameters?: Record<string, number>,
  ) {
    super(plan, parameters);
  }

  titled(what: string): string {
    return Object.keys(this.parameters).length > 0 ? `${what}, with changed parameters` : what;
  }

  /** Without limits, unless the options say otherwise. */
  solver(options: SolverOptions = {}): Solver {
    const { parameters, tolerance } = this;
    return this.module.createSolver({ parameters, tolerance, limits: false, ...options });
  }
}

/** A pose as the 12 numbers of `forward`. */
export function frameOfPose(pose: readonly number[]): number[] {
  const matrix = endOf(poseChain(6), [...pose]);
  return [...positionOf(matrix), ...rotationOf(matrix).flat()];
}

/** What a call writes into an array. Entries that it forgets stay NaN. */
export function written(length: number, call: (out: Float64Array) => void): Float64Array {
  const out = new Float64Array(length).fill(NaN);
  call(out);
  return out;
}
