// Moves one design along the path: the redundancy is resolved at the knots, and the robot is walked between them.
import { Solver } from '../../../templates/runtime/api/solver.js';
import type { SolverOptions, Status } from '../../../templates/runtime/core/types.js';
import type { SolverDefinition } from '../../../templates/runtime/solving/parts.js';
import type { Study } from '../study/types.js';
import { Extremes } from './extremes.js';
import { Probe } from './probe.js';
import { knotsOf, poseAt, stationsOf } from './route.js';

export interface Resolution {
  /** The least number of checks between two knots. */
  stations: number;
  /** The most that a joint moves between two checks, in radians or the robot's size. */
  longestStep: number;
}

export interface PathSample {
  /** Counts the path's poses from 0. */
  place: number;
  q: number[];
  condition: number;
}

export type Halt = 'reach' | 'jointLimits' | 'singularity';

/** A step is halved this often before the way counts as lost. */
const MOST_HALVINGS = 8;
/** Against a condition number of some tens, this keeps the links about a radius apart where that can be done. */
const COLLISION_WEIGHT = 20;

export class PathWalk {
  readonly probe: Probe;
  readonly extremes: Extremes;
  /** How far the robot has come. */
  place = 0;
  private readonly q: Float64Array;
  private readonly trial: Float64Array;
  private readonly isRedundant: boolean;
  private bestConditioned?: Solver;
  private collisionAvoiding?: Solver;

  /** `samples`, if given, gets every posture that is checked. */
  constructor(
    private readonly definition: SolverDefinition,
    private readonly study: Study,
    private readonly options: SolverOptions,
    private readonly resolution: Resolution,
    private readonly samples?: PathSample[],
  ) {
    const count = definition.model.joints.length;
    this.probe = new Probe(definition, options);
    this.extremes = new Extremes(this.probe, count);
    this.q = new Float64Array(count);
    this.trial = new Float64Array(count);
    this.isRedundant = definition.tasks[definition.model.tasks.indexOf(study.task)].nullity > 0;
  }

  /** From joints near the first pose to the end of the path. Returns what stopped it, if anything did. */
  run(start: ArrayLike<number>): Halt | undefined {
    const { path, search } = this.study;
    this.q.set(start);
    const status = this.isRedundant ? this.resolve(0, this.q) : this.probe.solve(path[0], this.q);
    if (status !== 'solved') return haltOf(status);
    if (!this.visit()) return 'singularity';
    for (const knot of knotsOf(path, search.samples).slice(1)) {
      const goal = this.q.slice();
      // Without a goal the walk takes the least joint motion, and shows how far the path can be followed.
      const hasGoal = this.isRedundant && this.resolve(knot, goal) === 'solved';
      for (const station of stationsOf(this.place, knot, this.resolution.stations)) {
        const halt = this.walk(station, knot, hasGoal ? goal : undefined);
        if (halt) return halt;
      }
    }
    return undefined;
  }

  /** The nearest posture of least condition number, or of nearly that if its links come too close. */
  private resolve(place: number, q: Float64Array): Status {
    const { definition, options, study } = this;
    const { selfCollision, linkRadius } = study.constraints;
    const pose = poseAt(study.path, place);
    this.bestConditioned ??= new Solver(definition, { ...options, objectives: { condition: 1 } });
    const status = this.bestConditioned.solve(pose, q);
    if (status !== 'solved' || !selfCollision || this.probe.clearance(q) > linkRadius / 2) return status;
    const objectives = { condition: 1, selfCollision: COLLISION_WEIGHT };
    this.collisionAvoiding ??= new Solver(definition, { ...options, objectives });
    return this.collisionAvoiding.solve(pose, q);
  }

  /** Each step starts along the straight line to the joints `goal` at `knot`, and is then put back on the path. */
  private walk(station: number, knot: number, goal?: Float64Array): Halt | undefined {
    const { q, trial } = this;
    const shortest = (station - this.place) / 2 ** MOST_HALVINGS;
    let stride = station - this.place;
    let halt: Halt = 'singularity';
    while (this.place < station) {
      const next = this.place + stride > station - shortest / 2 ? station : this.place + stride;
      const share = (next - this.place) / (knot - this.place);
      for (let i = 0; i < q.length; i++) trial[i] = goal ? q[i] + share * (goal[i] - q[i]) : q[i];
      const status = this.probe.solve(poseAt(this.study.path, next), trial);
      if (status === 'solved' && this.stepLength() <= this.resolution.longestStep) {
        q.set(trial);
        this.place = next;
        if (!this.visit()) return 'singularity';
        continue;
      }
      // Joints race near the edge of the workspace too, which is better called by its name.
      if (status !== 'solved') halt = haltOf(status);
      stride /= 2;
      if (stride < (status === 'solved' ? shortest : 32 * shortest)) return halt;
    }
    return undefined;
  }

  private stepLength(): number {
    const { model, size } = this.definition;
    let longest = 0;
    for (let i = 0; i < this.q.length; i++)
      longest = Math.max(
        longest,
        Math.abs(this.trial[i] - this.q[i]) / (model.joints[i].type === 'P' ? size : 1),
      );
    return longest;
  }

  private visit(): boolean {
    const condition = this.extremes.visit(this.q);
    this.samples?.push({ place: this.place, q: Array.from(this.q), condition });
    return condition < Infinity;
  }
}

const haltOf = (status: Status): Halt => (status === 'out-of-limits' ? 'jointLimits' : 'reach');
