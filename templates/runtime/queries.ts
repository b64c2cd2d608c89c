// The part of a solver that evaluates and does not solve. Arrays of the wrong length throw a RangeError.
import { Clearance } from './clearance.js';
import { poseOfFrame } from './frames.js';
import { multiply } from './linear.js';
import { type Machine, store } from './machine.js';
import { doubles } from './memory.js';
import { Rates } from './rates.js';
import type { Numbers } from './types.js';

function expectLength(name: string, values: ArrayLike<number>, length: number): void {
  if (values?.length !== length)
    throw new RangeError(`${name} must hold ${length} numbers, not ${values?.length}.`);
}

export class Queries {
  readonly task: string;
  /** The number of the residual's rows. */
  readonly rows: number;
  protected readonly rates: Rates;
  private readonly capsules: Clearance;
  private readonly matrix: Float64Array;
  private readonly jacobianByActuators: Float64Array;
  private readonly given: Float64Array;
  private readonly mapped: Float64Array;

  constructor(protected readonly machine: Machine) {
    const joints = machine.seed.length;
    this.task = machine.settings.task;
    this.rows = machine.settings.system.rows.reduce((total, rows) => total + rows, 0);
    this.rates = new Rates(machine);
    this.capsules = new Clearance(machine);
    this.matrix = doubles(6 * joints);
    this.jacobianByActuators = doubles(6 * machine.actuated.length);
    this.given = doubles(joints + 6);
    this.mapped = doubles(joints + 6);
  }

  /** E as a leg sees it: the position, then the rotation matrix row by row. */
  forward(q: ArrayLike<number>, out: Numbers, leg = 0): void {
    expectLength('out', out, 12);
    store(this.frameOf(q, leg), out);
  }

  /** E as a leg sees it, as the six numbers of a pose. */
  pose(q: ArrayLike<number>, out: Numbers, leg = 0): void {
    expectLength('out', out, 6);
    poseOfFrame(this.frameOf(q, leg), out);
  }

  /** Leg by leg: x, y, z, then the Z, Y, X angles, less the rows that the task frees. */
  residual(pose: ArrayLike<number>, q: ArrayLike<number>, out: Numbers): void {
    const { memory, settings } = this.machine;
    this.measure(pose, q, out, 1);
    for (let leg = 0, next = 0; leg < memory.legs.length; leg++) {
      for (let row = 0; row < settings.system.rows[leg]; row++) out[next++] = memory.legs[leg].residual[row];
    }
  }

  /** The residual's derivative by q: rows x joints, row by row. */
  gradient(pose: ArrayLike<number>, q: ArrayLike<number>, out: Numbers): void {
    const { memory, settings } = this.machine;
    const width = memory.q.length;
    const leading = memory.lead.q.length;
    this.measure(pose, q, out, width);
    settings.system.gradient(memory);
    for (let i = 0; i < out.length; i++) out[i] = 0;
    for (let leg = 0, start = 0; leg < memory.legs.length; leg++) {
      const { gradient, byLeader, first } = memory.legs[leg];
      const size = memory.legs[leg].q.length;
      for (let row = 0; row < settings.system.rows[leg]; row++, start += width) {
        for (let i = 0; i < leading; i++) out[start + i] = byLeader[row * leading + i];
        for (let i = 0; i < size; i++) out[start + first + i] = gradient[row * size + i];
      }
    }
  }

  /** The residual's derivative by the pose: rows x 6, row by row. */
  poseGradient(pose: ArrayLike<number>, q: ArrayLike<number>, out: Numbers): void {
    const { memory, settings } = this.machine;
    this.measure(pose, q, out, 6);
    settings.system.poseGradient(memory);
    for (let leg = 0, next = 0; leg < memory.legs.length; leg++) {
      for (let i = 0; i < 6 * settings.system.rows[leg]; i++) out[next++] = memory.legs[leg].byPose[i];
    }
  }

  /** The 2-norm condition number of the manipulator Jacobian, with the pose's angle rates. NaN for bad input. */
  condition(q: ArrayLike<number>): number {
    if (!this.tryMoveTo(q)) return NaN;
    this.rates.measureCondition();
    return this.rates.condition;
  }

  /** The least gap between links that do not touch by construction; negative in collision. NaN for bad input. */
  clearance(q: ArrayLike<number>): number {
    if (!this.tryMoveTo(q)) return NaN;
    this.capsules.measure();
    return this.capsules.least;
  }

  /** Two numbers from 0 (singular) to 1: for the legs (type I), and for the actuators (type II). */
  singularity(q: ArrayLike<number>, out: Numbers): void {
    this.moveTo(q, out, 2);
    this.rates.singularity(this.mapped);
    for (let i = 0; i < 2; i++) out[i] = this.mapped[i];
  }

  /** The manipulator Jacobian: the six pose rates by the actuated joints' rates, row by row. */
  jacobian(q: ArrayLike<number>, out: Numbers): void {
    this.moveTo(q, out, this.jacobianByActuators.length);
    this.rates.forwardJacobian(this.jacobianByActuators);
    store(this.jacobianByActuators, out);
  }

  /** The actuated joints' rates by the rates of `model.coordinates`, row by row. */
  inverseJacobian(q: ArrayLike<number>, out: Numbers): void {
    const { actuated, blueprint } = this.machine;
    this.moveTo(q, out, actuated.length * blueprint.model.coordinates.length);
    this.rates.update();
    this.rates.jointRates(this.matrix, true);
    for (let i = 0; i < out.length; i++) out[i] = this.matrix[i];
  }

  /** The rates of all joints for six pose rates, of which only `model.coordinates` are read. */
  jointRates(q: ArrayLike<number>, poseRates: ArrayLike<number>, out: Numbers): void {
    const { coordinates } = this.machine.blueprint.model;
    expectLength('poseRates', poseRates, 6);
    this.moveTo(q, out, this.machine.seed.length);
    this.rates.update();
    this.rates.jointRates(this.matrix, false);
    for (let i = 0; i < coordinates.length; i++) this.given[i] = poseRates[coordinates[i]];
    this.map(this.matrix, coordinates.length, out);
  }

  /** The six pose rates for the actuated joints' rates. */
  poseRates(q: ArrayLike<number>, actuatedRates: ArrayLike<number>, out: Numbers): void {
    const count = this.machine.actuated.length;
    expectLength('actuatedRates', actuatedRates, count);
    this.moveTo(q, out, 6);
    this.rates.forwardJacobian(this.jacobianByActuators);
    for (let i = 0; i < count; i++) this.given[i] = actuatedRates[i];
    this.map(this.jacobianByActuators, count, out);
  }

  private map(matrix: Float64Array, columns: number, out: Numbers): void {
    multiply(matrix, this.given, this.mapped, out.length, columns, 1);
    for (let i = 0; i < out.length; i++) out[i] = this.mapped[i];
  }

  private tryMoveTo(q: ArrayLike<number>): boolean {
    if (!this.machine.loadJoints(q)) return false;
    this.machine.blueprint.frames(this.machine.memory);
    return true;
  }

  /** Entries that are not usable numbers load as NaN, and show as NaN in the results. */
  private load(q: ArrayLike<number>): void {
    expectLength('q', q, this.machine.seed.length);
    this.machine.loadJoints(q);
  }

  private frameOf(q: ArrayLike<number>, index: number): Float64Array {
    const { memory, blueprint } = this.machine;
    const leg = memory.legs[index];
    if (typeof index !== 'number' || !leg)
      throw new RangeError(`leg must be from 0 to ${memory.legs.length - 1}.`);
    this.load(q);
    blueprint.legs[index].trig(leg, memory);
    blueprint.legs[index].frames(leg, memory);
    return leg.frame;
  }

  private moveTo(q: ArrayLike<number>, out: Numbers, length: number): void {
    expectLength('out', out, length);
    this.load(q);
    this.machine.blueprint.frames(this.machine.memory);
  }

  private measure(pose: ArrayLike<number>, q: ArrayLike<number>, out: Numbers, columns: number): void {
    const { memory, settings } = this.machine;
    expectLength('pose', pose, 6);
    expectLength('out', out, this.rows * columns);
    this.load(q);
    this.machine.loadPose(pose);
    settings.system.target(memory);
    settings.system.measure(memory);
  }
}
