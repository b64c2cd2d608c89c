// A leg and its target as a loop of frames, and the points and directions that are carried around it.
import type { Frame } from '../../kinematics/frame.js';
import { applyInverse } from '../../rotations/axis.js';
import type { Expr } from '../../symbolic/graph.js';
import { apply, dot, minus, plus, type Vector } from '../../symbolic/matrix.js';
import { add, sub } from '../../symbolic/operations.js';

/** The loop's stations: each joint's frame before and after its motion. */
export const before = (joint: number): number => 2 * joint;
export const after = (joint: number): number => 2 * joint + 1;

/** Towards the tip and on through the target to the base (1), or the other way round (-1). */
export type Way = 1 | -1;

/** A point, or a direction with the plane across it, that is fixed in the link after a joint. */
export interface Feature {
  isPoint: boolean;
  joint: number;
  /** An identifier for the kernels. */
  label: string;
  /** Its coordinates after that joint. */
  locate(loop: Loop): Vector;
}

/** A feature at some station. A direction's plane is `vector . x = level`. */
export interface Element {
  vector: Vector;
  level: Expr;
}

export class Loop {
  private readonly carried = new Map<Feature, Element[]>();

  /**
   * `links[i]` leads from joint i to the next. Joints without a motion are passed as if at zero.
   * Without a target the loop is open, and there is only one way between two stations.
   */
  constructor(
    readonly links: readonly Frame[],
    readonly motions: readonly (Frame | undefined)[],
    private readonly target?: Frame,
  ) {}

  carry(feature: Feature, station: number, wanted: Way = 1): Element {
    const [home, count] = [after(feature.joint), 2 * this.motions.length];
    const way = this.target ? wanted : station > home ? 1 : -1;
    let known = this.carried.get(feature);
    if (!known) this.carried.set(feature, (known = []));
    if (station === home) return (known[home] ??= { vector: feature.locate(this), level: 0 });
    const previous = (station - way + count) % count;
    return (known[way > 0 ? station : count + station] ??= this.pass(
      feature,
      this.carry(feature, previous, way),
      way > 0 ? previous : station,
      way,
    ));
  }

  /** Across the frame between a station and the next. */
  private pass({ isPoint }: Feature, element: Element, station: number, way: Way): Element {
    const joint = station >> 1;
    const closes = station === after(this.links.length);
    const frame = closes ? this.target : station === before(joint) ? this.motions[joint] : this.links[joint];
    if (!frame) return element;
    const isInward = closes ? way < 0 : way > 0;
    return (isInward ? into : outOf)(frame, element, isPoint);
  }
}

function into({ rotation, position }: Frame, { vector, level }: Element, isPoint: boolean): Element {
  if (isPoint) return { vector: applyInverse(rotation, minus(vector, position)), level };
  return { vector: applyInverse(rotation, vector), level: sub(level, dot(vector, position)) };
}

function outOf({ rotation, position }: Frame, { vector, level }: Element, isPoint: boolean): Element {
  const turned = apply(rotation, vector);
  if (isPoint) return { vector: plus(turned, position), level };
  return { vector: turned, level: add(level, dot(turned, position)) };
}
