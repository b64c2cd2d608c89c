// The extremes of a motion, gathered posture by posture.
import type { Probe } from './probe.js';

export class Extremes {
  condition = 0;
  margin = Infinity;
  clearance = Infinity;
  /** Of each joint. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** The corners of the box around all links' ends. */
  readonly low = [Infinity, Infinity, Infinity];
  readonly high = [-Infinity, -Infinity, -Infinity];

  constructor(
    private readonly probe: Probe,
    joints: number,
  ) {
    this.least = new Float64Array(joints).fill(Infinity);
    this.most = new Float64Array(joints).fill(-Infinity);
  }

  /** Returns the condition number, or Infinity if the step from the last posture met a singularity. */
  visit(q: Float64Array): number {
    const { probe, least, most, low, high } = this;
    this.clearance = Math.min(this.clearance, probe.clearance(q));
    for (const points of probe.points) {
      for (let i = 0; i < points.length; i++) {
        low[i % 3] = Math.min(low[i % 3], points[i]);
        high[i % 3] = Math.max(high[i % 3], points[i]);
      }
    }
    for (let i = 0; i < q.length; i++) {
      least[i] = Math.min(least[i], q[i]);
      most[i] = Math.max(most[i], q[i]);
    }
    const { condition, margin, hasCrossed } = probe.read(q);
    this.condition = Math.max(this.condition, condition);
    this.margin = Math.min(this.margin, margin);
    return hasCrossed || Number.isNaN(condition + margin) ? Infinity : condition;
  }
}
