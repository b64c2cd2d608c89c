import type { Blueprint } from '../blueprint.js';
import { Iteration, localPlan, type Plan } from '../iteration.js';
import { isWritable, Machine, store } from '../machine.js';
import { copy, doubles } from '../memory.js';
import { demand } from '../settings.js';
import type { Numbers } from '../types.js';
import { Conditioning, SINGULAR } from './conditioning.js';
import { Controller } from './controller.js';
import { GradientRates, loadRates } from './gradient-rates.js';
import { Limiter } from './limiter.js';
import type { TrackingKernels } from './memory.js';
import { Nullspace } from './nullspace.js';
import { readTrackerSettings, type TrackerSettings } from './settings.js';
import { Fault, LimitCheck, State } from './state.js';
import { Tick } from './tick.js';
import type { TrackerOptions, TrackFault, TrackStatus } from './types.js';

/** In radians, or in leg lengths: how far the first `q` may be from the path, and later ones from their forecast. */
const FIRST_JUMP = 1e-3;
const LONGEST_JUMP = 0.05;
/** A leg is near a singularity when a joint moves this many times faster than the task. */
const HIGH_GAIN = 100;
/** The seconds that a robot which starts in a singularity has for leaving it. */
const ESCAPE_TIME = 0.5;
/** The published free feed is singular for a horizontal tool. */
const LEAST_SLOPE = 1e-4;

/** Follows a path tick by tick. Poses and their rates are `x, y, z, phiX, phiY, phiZ`. No call allocates. */
export class Tracker extends GradientRates {
  /** The seconds since the last tick. It may change between ticks. */
  dt: number;
  /** Set it before each tick to the seconds until the path ends, and the free motions come to rest by then. */
  timeLeft = Infinity;
  /** Of the last tick: the residual's norm, and the condition number of the manipulator Jacobian. */
  error = NaN;
  condition = NaN;
  readonly fault: TrackFault;
  private readonly settings: TrackerSettings;
  private readonly found = new Fault();
  private readonly now: Tick;
  private readonly iteration: Iteration;
  private readonly plan: Plan;
  private readonly conditioning: Conditioning;
  private readonly nullspace: Nullspace;
  private readonly controller: Controller;
  private readonly limiter: Limiter;
  private readonly check: LimitCheck;
  private readonly poseAcceleration = doubles(6);
  private readonly halfStep: Float64Array;
  private readonly amounts: Float64Array;
  private last: State;
  private next: State;
  private isStarted = false;
  /** The longest move of a joint in this tick, and the longest part of one that was not forecast. */
  private stride = 0.5;
  private jump = 0.5;

  constructor(blueprint: Blueprint, kernels: TrackingKernels, options: TrackerOptions = {}) {
    const settings = readTrackerSettings(blueprint, options);
    super(new Machine(blueprint, settings.solver), kernels);
    const { machine, freedom, rates } = this;
    demand(
      settings.space === 'joints' || machine.actuated.length >= blueprint.model.mobility,
      'The actuators do not hold all of this robot\'s freedoms, so use the space "joints".',
    );
    const plan = localPlan(machine);
    this.settings = settings;
    this.dt = settings.dt;
    this.fault = this.found;
    this.now = new Tick(freedom);
    this.iteration = new Iteration(machine, machine.settings.system);
    // An error that is merely within the tolerance would still show in the second differences of q.
    this.plan = { ...plan, goal: Math.min(plan.goal, 1e-24), budget: 12, patience: 2 };
    this.conditioning = new Conditioning(machine, rates);
    this.nullspace = new Nullspace(machine, freedom, settings.space);
    this.controller = new Controller(
      machine,
      settings,
      this.now,
      freedom,
      this.nullspace,
      this.conditioning,
      rates,
    );
    this.limiter = new Limiter(settings, this.now, freedom, this.nullspace);
    this.check = new LimitCheck(settings, freedom, this.now, this.found);
    this.halfStep = doubles(freedom.width);
    this.amounts = doubles(freedom.size);
    this.last = new State(freedom);
    this.next = new State(freedom);
  }

  /** Makes the next tick a first one. */
  reset(): void {
    this.isStarted = false;
    this.timeLeft = Infinity;
    this.conditioning.reset();
  }

  /**
   * Fills `q`, `qd` and `qdd` for this pose. A first tick starts from the joints in `q`, which must be on the path,
   * with the free motions at rest. Later ticks go on from the last one that succeeded, and read none of the three.
   */
  tick(
    pose: ArrayLike<number>,
    velocity: ArrayLike<number>,
    acceleration: ArrayLike<number>,
    q: Numbers,
    qd: Numbers,
    qdd: Numbers,
  ): TrackStatus {
    const { machine, found, next } = this;
    found.joint = -1;
    found.value = found.limit = this.error = this.condition = NaN;
    const isUsable =
      this.fits(q) &&
      this.fits(qd) &&
      this.fits(qdd) &&
      q !== qd &&
      q !== qdd &&
      qd !== qdd &&
      typeof this.dt === 'number' &&
      this.dt > 0 &&
      this.dt < Infinity &&
      typeof this.timeLeft === 'number' &&
      !Number.isNaN(this.timeLeft) &&
      machine.loadPose(pose) &&
      loadRates(velocity, this.motion.moving.poseRate) &&
      loadRates(acceleration, this.poseAcceleration) &&
      (this.isStarted || machine.loadJoints(q));
    if (!isUsable) return 'invalid-input';
    let status = this.findPosture();
    if (status === 'tracked') status = this.check.positions();
    if (status === 'tracked') status = this.findRates();
    if (status === 'tracked') status = this.check.rates(this.last, next);
    if (status !== 'tracked') return status;
    if (this.freedom.size > 0) this.controller.commit();
    this.next = this.last;
    this.last = next;
    this.isStarted = true;
    store(next.q, q);
    for (let i = 0; i < q.length; i++) {
      qd[i] = next.qd[i];
      qdd[i] = next.qdd[i];
    }
    return status;
  }

  private fits(values: Numbers): boolean {
    return isWritable(values) && values.length === this.freedom.joints;
  }

  /** Forecasts the joints, and corrects their drift. */
  private findPosture(): TrackStatus {
    const { machine, last, next, halfStep, now, dt, isStarted, found } = this;
    const { memory, settings, seed, weights } = machine;
    now.dt = next.dt = dt;
    now.elapsed = next.elapsed = isStarted ? last.elapsed + dt : 0;
    now.timeLeft = this.timeLeft;
    for (let i = 0; i < halfStep.length; i++)
      halfStep[i] = isStarted ? last.qd[i] + (dt / 2) * last.qdd[i] : 0;
    if (isStarted) for (let i = 0; i < seed.length; i++) memory.q[i] = last.q[i] + dt * halfStep[i];
    copy(memory.q, seed);
    settings.system.target(memory);
    machine.iterations = 0;
    this.iteration.run(this.plan);
    this.error = Math.sqrt(memory.errorSquared[0]);
    if (!(this.error <= settings.tolerance)) {
      found.value = this.error;
      found.limit = settings.tolerance;
      return 'off-path';
    }
    let jumper = 0;
    this.stride = this.jump = 0;
    for (let i = 0; i < seed.length; i++) {
      const jump = Math.abs(memory.q[i] - seed[i]) * weights[i];
      if (jump > this.jump) jumper = i;
      this.jump = Math.max(this.jump, jump);
      next.q[i] = memory.q[i];
      if (!isStarted) continue;
      next.meanSpeed[i] = (next.q[i] - last.q[i]) / dt;
      this.stride = Math.max(this.stride, Math.abs(next.q[i] - last.q[i]) * weights[i]);
    }
    this.conditioning.measure();
    this.condition = this.conditioning.condition;
    this.motion.prepare();
    this.freedom.read();
    if (this.isSingular()) return 'singular';
    const longest = isStarted ? LONGEST_JUMP : FIRST_JUMP;
    if (this.jump <= longest) return 'tracked';
    found.joint = jumper;
    found.value = this.jump / weights[jumper];
    found.limit = longest / weights[jumper];
    return 'off-path';
  }

  private isSingular(): boolean {
    const { conditioning, motion, last, next, isStarted, found, settings } = this;
    const { memory } = this.machine;
    const isRegular = this.condition < SINGULAR;
    motion.measureGain();
    next.side = isRegular ? conditioning.side : 0;
    next.wasRegular = isRegular || (isStarted && last.wasRegular);
    const hasCrossed = isStarted && last.side * next.side < 0;
    // An arm's Jacobian may also change sides in a direction that the task does not need.
    const isNear = motion.gain > HIGH_GAIN || motion.gain * this.stride > 1;
    const isTooFast = isStarted && motion.gain > HIGH_GAIN && this.jump > 1e-5 + 0.02 * this.stride;
    const inLeg = !(motion.gain < SINGULAR) || (isNear && hasCrossed) || isTooFast;
    const canLeave = settings.space === 'joints' && settings.conditionWeight > 0 && this.freedom.size > 0;
    const isLeaving = canLeave && !next.wasRegular && next.elapsed < ESCAPE_TIME;
    const inDrives = memory.legs.length > 1 && (hasCrossed || !(isRegular || isLeaving));
    const inResidual = settings.solver.system.piercing && Math.abs(memory.target[11]) < LEAST_SLOPE;
    if (!inLeg && !inDrives && !inResidual) return false;
    found.joint = inLeg ? motion.fastest : inDrives ? conditioning.weakest() : -1;
    found.value = this.condition;
    found.limit = SINGULAR;
    return true;
  }

  private findRates(): TrackStatus {
    const { motion, nullspace, now, next } = this;
    motion.speeds(now.taskSpeed);
    if (this.freedom.size > 0) {
      nullspace.update();
      nullspace.remove(now.taskSpeed);
      nullspace.amountsOf(this.halfStep, now.freeSpeed);
      // The task's acceleration depends a little on the free one, through the speed: guess that it stays.
      nullspace.amountsOf(this.isStarted ? this.last.qdd : this.halfStep, now.freeAcceleration);
      this.combine();
      this.limiter.measure();
      this.controller.steer();
      this.limiter.apply();
    }
    this.combine();
    let sum = 0;
    for (let i = 0; i < next.q.length; i++) {
      sum += next.qd[i] + next.qdd[i];
      if (!this.isStarted) next.meanSpeed[i] = next.qd[i] - (now.dt / 2) * next.qdd[i];
    }
    // Only a cost of the user's own can be no number here.
    return Number.isFinite(sum) ? 'tracked' : 'invalid-input';
  }

  /** The task's rates and the free ones, to `qd` and `qdd`. */
  private combine(): void {
    const { motion, nullspace, now, next, amounts } = this;
    const half = this.isStarted ? now.dt / 2 : 0;
    for (let k = 0; k < amounts.length; k++) amounts[k] = now.freeSpeed[k] + half * now.freeAcceleration[k];
    nullspace.add(now.taskSpeed, amounts, next.qd);
    copy(next.qd, motion.moving.qd);
    motion.accelerations(this.poseAcceleration, now.taskAcceleration);
    nullspace.remove(now.taskAcceleration);
    nullspace.add(now.taskAcceleration, now.freeAcceleration, next.qdd);
  }
}
