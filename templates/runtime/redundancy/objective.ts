// The weighted sum of costs that the spare freedom is spent on.
import type { Clearance } from '../collision/clearance.js';
import type { NullspaceBasis } from './nullspace-basis.js';
import { multiply } from '../core/linear.js';
import type { SolverState } from '../core/state.js';
import { copy, doubles } from '../core/memory.js';
import type { Rates } from '../jacobian/rates.js';
import { included } from '../core/settings.js';

/** A range's potential is hyperbolic within this share of either end, and fades to zero over as much again. */
const EDGE = 0.05;
const EDGE_VALUE = (EDGE ** -2 + (1 - EDGE) ** -2) / 8;
const EDGE_SLOPE = (((1 - EDGE) ** -3 - EDGE ** -3) / 4) * EDGE;
const DIFFERENCE_STEP = 1e-6;

export class Objective {
  readonly isEmpty: boolean;
  value = 0.5;
  /** Which side of the singularities the last value was on, if the condition number counts. Else 0. */
  side = 0;
  /** The rates of the costs that have a formula, by the freedom's values. */
  private readonly slope: Float64Array;
  private readonly hasSampledCosts: boolean;
  private sampled = 0.5;
  private readonly centre: Float64Array;
  private readonly lent: Float64Array;
  private readonly clearance: Clearance | undefined;
  private readonly samplesFrames: boolean;

  constructor(
    private readonly state: SolverState,
    private readonly nullspace: NullspaceBasis,
    private readonly rates: Rates,
    clearance?: Clearance,
  ) {
    const { weights, costs } = state.settings;
    if (weights.selfCollision > 0) this.clearance = included(clearance, 'clearance');
    this.samplesFrames = weights.condition > 0 || weights.selfCollision > 0;
    this.hasSampledCosts = this.samplesFrames || costs.length > 0;
    this.isEmpty = !this.hasSampledCosts && Object.values(weights).every((weight) => weight === 0);
    this.slope = doubles(nullspace.width);
    this.centre = doubles(nullspace.joints);
    this.lent = doubles(nullspace.joints);
  }

  /** Needs the frames. */
  evaluate(): void {
    const { weights } = this.state.settings;
    const { values, min, max, joints } = this.nullspace;
    const { slope } = this;
    this.nullspace.read();
    this.sample();
    this.side = weights.condition > 0 && this.rates.condition < 1e8 ? this.rates.side() : 0;
    let value = this.sampled;
    for (let i = 0; i < values.length; i++) {
      const span = max[i] - min[i];
      const low = values[i] - min[i];
      const high = max[i] - values[i];
      slope[i] = 0;
      if (!(span < Infinity)) continue;
      if (i < joints) {
        const offCentre = (low - high) / 2;
        value += (weights.midRange * offCentre * offCentre) / 2;
        slope[i] = weights.midRange * offCentre;
      }
      const weight =
        i < joints ? weights.limitBarrier / joints : i === joints ? weights.feedRange : weights.turnRange;
      const edges = Math.min(low, high) / (EDGE * span);
      if (weight === 0 || !(edges >= 0)) continue;
      if (i < joints || edges <= 1) {
        const factor = (weight * (i < joints ? span : span * span)) / 8;
        const overLow = 1 / (low + 1e-30);
        const overHigh = 1 / (high + 1e-30);
        value += factor * (overLow * overLow + overHigh * overHigh);
        slope[i] += 2 * factor * (overHigh * overHigh * overHigh - overLow * overLow * overLow);
      } else if (edges < 2) {
        const left = 2 - edges;
        const square = 3 * EDGE_VALUE + EDGE_SLOPE;
        const cube = -2 * EDGE_VALUE - EDGE_SLOPE;
        value += weight * left * left * (square + cube * left);
        slope[i] = ((low < high ? -weight : weight) * left * (2 * square + 3 * cube * left)) / (EDGE * span);
      }
    }
    this.value = value;
  }

  /** The rates along the freedom's basis. Needs `evaluate` at these joints, and leaves the frames stale. */
  gradient(out: Float64Array): void {
    const { basis, size, width } = this.nullspace;
    const { memory, definition } = this.state;
    const { centre } = this;
    multiply(basis, this.slope, out, size, width, 1);
    if (!this.hasSampledCosts) return;
    // The loops open only to second order along a free motion, which a central difference cancels.
    copy(memory.q, centre);
    for (let k = 0; k < 2 * size; k++) {
      const step = k & 1 ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
      for (let i = 0; i < centre.length; i++) memory.q[i] = centre[i] + step * basis[(k >> 1) * width + i];
      if (this.samplesFrames) definition.frames(memory);
      this.sample();
      out[k >> 1] += this.sampled / (2 * step);
    }
    copy(centre, memory.q);
  }

  private sample(): void {
    const { weights, costs } = this.state.settings;
    this.sampled = 0;
    if (weights.condition > 0) {
      this.rates.measureCondition();
      this.sampled = weights.condition * Math.min(this.rates.condition, 1e18);
    }
    if (this.clearance) {
      this.clearance.measure();
      this.sampled += weights.selfCollision * this.clearance.cost;
    }
    for (let i = 0; i < costs.length; i++) {
      copy(this.state.memory.q, this.lent);
      this.sampled += costs[i].weight * costs[i].cost(this.lent);
    }
  }
}
