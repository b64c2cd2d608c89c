// The PD controller of the free motions: `v = -kp grad h - kd d/dt(grad h) - kv qd`, after Schappler and Ortmaier 2021.
import type { Clearance } from '../collision/clearance.js';
import type { NullspaceBasis } from '../redundancy/nullspace-basis.js';
import type { SolverState } from '../core/state.js';
import { copy, doubles } from '../core/memory.js';
import { Objective } from '../redundancy/objective.js';
import type { Rates } from '../jacobian/rates.js';
import type { Conditioning } from './conditioning.js';
import type { NullspaceProjector } from './projector.js';
import type { TrackerSettings } from './settings.js';
import { LAST_TICKS, type Tick } from './tick.js';

/** The normalised gradient is that of the objective's logarithm while that is small, and never longer than this. */
const STEEPEST = 0.5;
/** Its rate levels off at this, so that a steep wall does not kick. */
const FASTEST_CHANGE = 5;
/** In seconds: the lag of the gradient's rate, the two fades, and the longest tick that the gains suit. */
const FILTER_TIME = 0.02;
const FADE_IN = 0.1;
const FADE_OUT = 0.4;
const LONGEST_TICK = 0.02;
/** A gradient that turns round again within this many ticks is too stiff for them, and is softened. */
const CHATTER_TICKS = 25;
const RECOVERY_TIME = 2;

export class Controller {
  private readonly objective: Objective;
  /** Keeps the normalised gradient smooth where the objective reaches zero. */
  private readonly floor: number;
  private readonly gradient: Float64Array;
  private readonly other: Float64Array;
  /** The gradient as joint rates, which outlast the basis: of this tick, of the last, and filtered. */
  private readonly pull: Float64Array;
  private readonly lastPull: Float64Array;
  private readonly filtered: Float64Array;
  private readonly zero: Float64Array;
  private softness = 1.5;
  private sinceReversal = 0;

  constructor(
    private readonly state: SolverState,
    private readonly settings: TrackerSettings,
    private readonly tick: Tick,
    private readonly nullspace: NullspaceBasis,
    private readonly projector: NullspaceProjector,
    private readonly conditioning: Conditioning,
    rates: Rates,
    clearance?: Clearance,
  ) {
    const { weights, costs } = state.settings;
    const all = [settings.conditionWeight, ...Object.values(weights), ...costs.map(({ weight }) => weight)];
    this.objective = new Objective(state, nullspace, rates, clearance);
    this.floor = all.reduce((sum, weight) => sum + weight, Number.MIN_VALUE);
    this.gradient = doubles(nullspace.size);
    this.other = doubles(nullspace.size);
    this.pull = doubles(nullspace.width);
    this.lastPull = doubles(nullspace.width);
    this.filtered = doubles(nullspace.width);
    this.zero = doubles(nullspace.width);
  }

  /** Needs the frames, the basis and the condition number. Sets the tick's `effort` and `freeAcceleration`. */
  steer(): void {
    const { tick, gradient, other } = this;
    const { dt, freeSpeed, freeAcceleration } = tick;
    const { kp, kd, kv } = this.settings.gains;
    if (tick.elapsed === 0) this.softness = 1;
    this.measureGradient();
    if (tick.elapsed === 0) copy(this.pull, this.filtered);
    this.projector.amountsOf(this.filtered, other);
    // Long ticks and weak drives get the same motion, played more slowly.
    const pace = Math.min(1, LONGEST_TICK / dt, Math.sqrt(tick.agility / (kp * STEEPEST)));
    const begun = Math.min(1, (pace * tick.elapsed) / FADE_IN);
    const left = Math.max(0, Math.min(1, (pace * (tick.timeLeft - LAST_TICKS * dt)) / FADE_OUT));
    const running = left * left * (3 - 2 * left);
    const damping = pace * kv;
    const braking = Math.min(1 / dt, LAST_TICKS / Math.max(0, tick.timeLeft));
    tick.effort = running * begun * begun * (3 - 2 * begun);
    let change = 0;
    for (let k = 0; k < gradient.length; k++) change += (gradient[k] - other[k]) * (gradient[k] - other[k]);
    const lag = FILTER_TIME + dt + Math.sqrt(change) / FASTEST_CHANGE;
    for (let k = 0; k < gradient.length; k++) {
      const rate = (gradient[k] - other[k]) / lag;
      const force = -tick.effort * pace * (pace * kp * gradient[k] + kd * rate);
      freeAcceleration[k] =
        (force - running * damping * freeSpeed[k]) / (1 + (damping * dt) / 2) -
        (1 - running) * braking * freeSpeed[k];
    }
  }

  /** After a tick that succeeded. */
  commit(): void {
    const { pull, lastPull, filtered } = this;
    const { dt, elapsed } = this.tick;
    let agreement = 0;
    for (let i = 0; i < pull.length; i++) {
      agreement += pull[i] * lastPull[i];
      filtered[i] += ((pull[i] - filtered[i]) * dt) / (FILTER_TIME + dt);
      lastPull[i] = pull[i];
    }
    this.sinceReversal = elapsed === 0 ? CHATTER_TICKS : Math.min(this.sinceReversal + 1, CHATTER_TICKS);
    this.softness = Math.max(1, this.softness / (1 + dt / RECOVERY_TIME));
    if (!(agreement < -1e-12) || elapsed === 0) return;
    if (this.sinceReversal < CHATTER_TICKS) this.softness *= 1.5;
    this.sinceReversal = 0;
  }

  /** One positive factor normalises the whole sum, so the optimum is the one that a solver finds. */
  private measureGradient(): void {
    const { objective, conditioning, gradient, other } = this;
    const { definition, memory, settings } = this.state;
    let value = 0;
    for (let k = 0; k < gradient.length; k++) gradient[k] = 0;
    if (!objective.isEmpty) {
      objective.evaluate();
      objective.gradient(gradient);
      value = Math.abs(objective.value);
      if (settings.weights.selfCollision > 0) definition.frames(memory);
    }
    if (this.settings.conditionWeight > 0) {
      const cost = this.settings.conditionWeight * Math.min(conditioning.condition, 1e18);
      conditioning.slope(this.nullspace, other);
      for (let k = 0; k < gradient.length; k++) gradient[k] += cost * other[k];
      value += cost;
    }
    let squared = 0;
    for (let k = 0; k < gradient.length; k++) squared += gradient[k] * gradient[k];
    const scale = this.softness * (this.floor + value + Math.sqrt(squared) / STEEPEST);
    for (let k = 0; k < gradient.length; k++) gradient[k] /= scale;
    this.projector.add(this.zero, gradient, this.pull);
  }
}
