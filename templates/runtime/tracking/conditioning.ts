// The manipulator Jacobian's condition number and its slope, for postures that follow each other closely: each
// decomposition starts from the last one's singular vectors, and the slope needs no further one.
import type { Freedom } from '../freedom.js';
import { eliminate, orthonormalise, setIdentity, singularValues } from '../linear.js';
import { Machine } from '../machine.js';
import { copy, doubles } from '../memory.js';
import { Rates } from '../rates.js';
import { manipulatorJacobian } from './manipulator-jacobian.js';

/** Beyond this condition number a posture counts as singular. */
export const SINGULAR = 1e6;
const DIFFERENCE_STEP = 1e-7;
/** Singular values within a few parts in this many of an extreme one share its slope, which rounds the kinks. */
const SHARPNESS = 64;

export class Conditioning {
  /** The results of `measure`. The side changes across a singularity, and is 0 if the Jacobian is not square. */
  condition = 0.5;
  side = 0;
  /** Drivers x freedoms. */
  private readonly matrix: Float64Array;
  private readonly drivers: number;
  private readonly freedoms: number;
  /** For each singular value: its left vector times the value, then its right vector. */
  private readonly vectors: Float64Array;
  private readonly right: Float64Array;
  private readonly values = doubles(6);
  /** The rate of the condition number's logarithm by the matrix. */
  private readonly sensitivity: Float64Array;
  private readonly work: Float64Array;
  /** A second robot for the neighbouring postures, so that the first one's frames stay as they are. */
  private readonly probe: Machine;
  private readonly probeRates: Rates;
  private least = 0;
  private most = 0;
  private age = 0;

  constructor(
    private readonly machine: Machine,
    private readonly rates: Rates,
  ) {
    const freedoms = (this.freedoms = machine.blueprint.model.coordinates.length);
    const drivers = (this.drivers =
      machine.memory.legs.length === 1 ? machine.seed.length : machine.actuated.length);
    this.matrix = doubles(drivers * freedoms);
    this.sensitivity = doubles(drivers * freedoms);
    this.work = doubles(drivers * freedoms);
    this.vectors = doubles(freedoms * (drivers + freedoms));
    this.right = doubles(freedoms * freedoms);
    this.probe = new Machine(machine.blueprint, machine.settings);
    this.probeRates = new Rates(this.probe);
    this.reset();
  }

  reset(): void {
    setIdentity(this.right, this.freedoms);
    this.age = 0;
  }

  /** Needs the frames. With several legs it leaves their inverses. */
  measure(): void {
    const { matrix, vectors, right, values, drivers, freedoms } = this;
    const width = drivers + freedoms;
    manipulatorJacobian(this.machine, this.rates, matrix);
    if (++this.age % 256 === 0) orthonormalise(right, freedoms, freedoms, 0, freedoms, freedoms, freedoms);
    for (let i = 0; i < freedoms; i++) {
      for (let j = 0; j < drivers; j++) {
        let sum = 0;
        for (let k = 0; k < freedoms; k++) sum += matrix[j * freedoms + k] * right[i * freedoms + k];
        vectors[i * width + j] = sum;
      }
      for (let k = 0; k < freedoms; k++) vectors[i * width + drivers + k] = right[i * freedoms + k];
    }
    singularValues(vectors, freedoms, width, drivers, values);
    this.least = this.most = 0;
    for (let i = 0; i < freedoms; i++) {
      for (let k = 0; k < freedoms; k++) right[i * freedoms + k] = vectors[i * width + drivers + k];
      if (values[i] < values[this.least]) this.least = i;
      if (values[i] > values[this.most]) this.most = i;
    }
    const ratio = values[this.most] / values[this.least];
    this.condition = ratio < Infinity && drivers >= freedoms ? ratio : Infinity;
    if (this.condition === Infinity) this.reset();
    copy(matrix, this.work);
    this.side = drivers === freedoms ? eliminate(this.work, freedoms, freedoms) : 0;
  }

  /** After `measure`: the joint that takes most part in the Jacobian's weakest direction. */
  weakest(): number {
    const { vectors, drivers, machine } = this;
    const start = this.least * (drivers + this.freedoms);
    let found = 0;
    for (let j = 1; j < drivers; j++) {
      if (Math.abs(vectors[start + j]) > Math.abs(vectors[start + found])) found = j;
    }
    return machine.memory.legs.length === 1 || drivers === 0 ? found : machine.actuated[found];
  }

  /** After `measure`: the rates of the condition number's logarithm along the basis. */
  slope({ basis, size, width }: Freedom, out: Float64Array): void {
    const { memory, blueprint } = this.machine;
    const { probe, sensitivity, matrix, work } = this;
    const { q, pose } = probe.memory;
    this.weigh();
    copy(memory.pose, pose);
    for (let k = 0; k < size; k++) {
      for (let i = 0; i < q.length; i++) q[i] = memory.q[i] + DIFFERENCE_STEP * basis[k * width + i];
      blueprint.frames(probe.memory);
      manipulatorJacobian(probe, this.probeRates, work);
      let sum = 0;
      for (let i = 0; i < work.length; i++) sum += sensitivity[i] * (work[i] - matrix[i]);
      out[k] = sum / DIFFERENCE_STEP;
    }
  }

  /** A singular value changes by `u^T dM v`, with its own vectors u and v. */
  private weigh(): void {
    const { vectors, values, sensitivity, drivers, freedoms } = this;
    const width = drivers + freedoms;
    for (let i = 0; i < sensitivity.length; i++) sensitivity[i] = 0;
    if (this.condition === Infinity) return;
    for (let sign = -1; sign <= 1; sign += 2) {
      const extreme = values[sign < 0 ? this.least : this.most];
      const shares = this.work;
      let total = 0;
      for (let i = 0; i < freedoms; i++) {
        let share = sign < 0 ? extreme / values[i] : values[i] / extreme;
        for (let power = 1; power < SHARPNESS && share > 1e-12; power *= 2) share *= share;
        total += shares[i] = share;
      }
      for (let i = 0; i < freedoms; i++) {
        if (shares[i] < 1e-9) continue;
        const weight = (sign * shares[i]) / (total * values[i] * values[i]);
        for (let j = 0; j < drivers; j++) {
          for (let k = 0; k < freedoms; k++) {
            sensitivity[j * freedoms + k] +=
              weight * vectors[i * width + j] * vectors[i * width + drivers + k];
          }
        }
      }
    }
  }
}
