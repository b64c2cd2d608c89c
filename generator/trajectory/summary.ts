// What a run of samples comes to.
import { TrackError } from './failure.js';
import type { Sample } from './follower.js';
import type { Coordinate } from './robot.js';

export class Summary {
  samples = 0;
  duration = 0;
  /** The largest residual norm. */
  pathError = 0;
  worstCondition = 0;
  worstTime = 0;
  meanCondition = 0;
  /** The start, the least and the greatest value of phiZ and of the feed. */
  readonly turn = { start: NaN, min: Infinity, max: -Infinity };
  readonly feed = { start: NaN, min: Infinity, max: -Infinity };
  #startTime = 0;

  add(sample: Sample): void {
    const { time, condition, error } = sample;
    if (this.samples++ === 0) this.#startTime = time;
    this.duration = time - this.#startTime;
    this.pathError = Math.max(this.pathError, error);
    this.meanCondition += (condition - this.meanCondition) / this.samples;
    if (condition > this.worstCondition) [this.worstCondition, this.worstTime] = [condition, time];
    for (const coordinate of ['turn', 'feed'] as const) {
      const [span, value] = [this[coordinate], coordinateOf(sample, coordinate)];
      if (this.samples === 1) span.start = value;
      span.min = Math.min(span.min, value);
      span.max = Math.max(span.max, value);
    }
  }
}

const coordinateOf = ({ pose, feed }: Sample, coordinate: Coordinate): number =>
  coordinate === 'turn' ? pose[5] : feed;

/** A trajectory as a line over a map. */
export interface Trace {
  label: string;
  /** The progress, and the redundant coordinate. */
  points: [number, number][];
  summary: Summary;
  /** Why it ends before the path does. */
  failure?: TrackError;
}

const MOST_POINTS = 2000;

/** Runs the samples to their end or their failure, and keeps enough of them to draw. */
export function traceOf(label: string, samples: Iterable<Sample>, coordinate: Coordinate): Trace {
  const trace: Trace = { label, points: [], summary: new Summary() };
  let stride = 1;
  let last: [number, number] | undefined;
  try {
    for (const sample of samples) {
      last = [sample.progress, coordinateOf(sample, coordinate)];
      if (trace.summary.samples % stride === 0) trace.points.push(last);
      trace.summary.add(sample);
      if (trace.points.length <= MOST_POINTS) continue;
      trace.points = trace.points.filter((_, i) => i % 2 === 0);
      stride *= 2;
    }
  } catch (error) {
    if (!(error instanceof TrackError)) throw error;
    trace.failure = error;
  }
  if (last && trace.points.at(-1) !== last) trace.points.push(last);
  return trace;
}
