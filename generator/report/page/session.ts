// The state of the live robot. Panels change it through the methods, and redraw when they are told.
import type { Solver } from '../../../templates/runtime/api/solver.js';
import type { SolverOptions, Status } from '../../../templates/runtime/core/types.js';
import { placementOf, poseOf } from '../../kinematics/placement.js';
import type { TaskName } from '../../mechanism/tasks.js';
import { Geometry, type PlacedRobot } from './geometry.js';
import { data, model, robot } from './given.js';
import { Steering } from './steering.js';

export type Aims = Pick<SolverOptions, 'objectives' | 'feedRange' | 'turnRange'>;

export interface Outcome {
  status: Status;
  /** The action that led to it. */
  cause: 'target' | 'search' | 'joints' | 'playback';
  iterations: number;
  error: number;
  remark?: string;
}

/** One frame of a motion, given the seconds since the last. Returns whether to go on. */
export type Animation = (seconds: number) => boolean;

export class Session {
  parameters = Object.fromEntries(model.parameters.map(({ name, value }) => [name, value]));
  geometry = new Geometry(this.parameters);
  steering = new Steering(data.tasks[0].name, {});
  /** With the objectives. */
  solver = this.steering.solver;
  aims: Aims = {};
  target = [...model.homePose];
  /** The last solution, which seeds the next. */
  readonly q = Float64Array.from(model.home);
  /** What is drawn: that solution or, after a failure, what shows the failure best. */
  readonly shown = Float64Array.from(model.home);
  layout: PlacedRobot = this.geometry.layout(this.shown, placementOf(this.target));
  outcome: Outcome = { status: 'not-converged', cause: 'target', iterations: 0, error: NaN };
  /** The joint that the user points at. */
  highlighted?: number;
  motion?: Animation;
  private readonly listeners: (() => void)[] = [];

  constructor() {
    if (!data.isOpen) this.moveTarget(this.target);
  }

  /** Calls the listener now and after every change. */
  watch(listener: () => void): void {
    this.listeners.push(listener);
    listener();
  }

  highlight(joint?: number): void {
    this.highlighted = joint;
    this.announce();
  }

  moveTarget(pose: readonly number[], seed: ArrayLike<number> = this.q): void {
    this.motion = undefined;
    this.target = [...pose];
    this.q.set(seed);
    this.conclude(this.steering.reach(this.target, this.q, this.solver), 'target', this.solver);
  }

  search(): void {
    this.motion = undefined;
    this.conclude(this.solver.search(this.target, this.q), 'search', this.solver);
  }

  /** Direct kinematics; or, while a model's loops are open, just that joint. */
  moveJoint(joint: number, value: number): void {
    this.motion = undefined;
    const { solver } = this.steering;
    const wanted = this.shown.with(joint, value);
    if (data.isOpen)
      return this.show(wanted, { status: 'not-converged', cause: 'joints', iterations: 0, error: NaN });
    const pose = poseOf(this.layout.end, this.target);
    this.q.set(this.shown);
    const status = solver.direct(
      wanted.filter((_, i) => model.joints[i].actuated),
      this.q,
      pose,
    );
    const joints = status === 'out-of-limits' ? solver.best : this.q;
    this.target = poseOf(this.geometry.layout(joints).end, pose);
    this.show(joints, { status, cause: 'joints', iterations: solver.iterations, error: solver.error });
  }

  /** Makes new solvers, without solving. Throws a RangeError, and changes nothing, if they refuse the options. */
  configure(changes: { task?: TaskName; aims?: Aims; parameters?: Record<string, number> }): void {
    const { task = this.steering.task, aims = this.aims, parameters = this.parameters } = changes;
    const steering = new Steering(task, { ...aims, objectives: {}, parameters });
    const solver = robot.createSolver({ ...aims, task, parameters });
    const geometry = parameters === this.parameters ? this.geometry : new Geometry(parameters);
    if (geometry.layout(this.q).legs.some(({ gap }) => Number.isNaN(gap.distance))) {
      throw new RangeError('A formula of the model has no value for these parameters.');
    }
    Object.assign(this, { aims, parameters, steering, solver, geometry });
  }

  /** Takes joints that did not come from solving for the target. */
  show(q: ArrayLike<number>, outcome = this.outcome): void {
    this.outcome = outcome;
    this.shown.set(q);
    if (outcome.status === 'solved' || data.isOpen) this.q.set(q);
    const isMiss = data.isOpen && outcome.status === 'not-converged';
    this.layout = this.geometry.layout(q, isMiss ? placementOf(this.target) : undefined);
    const reached = poseOf(this.layout.end, this.target);
    for (const i of this.steering.having('free')) this.target[i] = reached[i];
    this.announce();
  }

  /** Runs the motion until it ends, or anything else moves the robot. */
  play(motion?: Animation): void {
    this.motion = motion;
    let last = performance.now();
    const frame = () => {
      if (!motion || this.motion !== motion) return;
      const seconds = (performance.now() - last) / 1000;
      last += 1000 * seconds;
      if (motion(seconds)) requestAnimationFrame(frame);
      else if (this.motion === motion) this.play();
    };
    requestAnimationFrame(frame);
    this.announce();
  }

  private conclude(status: Status, cause: Outcome['cause'], { best, iterations, error }: Solver): void {
    // A closed robot stays at its last solution when the target is out of reach, as a real one would.
    const showsBest = status === 'out-of-limits' || (status === 'not-converged' && data.isOpen);
    const joints = showsBest ? best : this.q;
    const isFinite = joints.every(Number.isFinite);
    this.show(isFinite ? joints : this.q, { status, cause, iterations, error });
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}
