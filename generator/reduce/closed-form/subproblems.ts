// Equations that hold one unknown joint alone, after Paden and Kahan (Murray, Li and Sastry 1994).
// The other unknown joints drop out because they leave a point, a direction or a plane in place.
import type { JointType } from '../../mechanism/mechanism.js';
import type { AnglePair } from '../../rotations/angle.js';
import { sinusoid, turn } from '../../rotations/axis.js';
import type { Expr } from '../../symbolic/graph.js';
import { cross, dot, minus, namedVector, type Vector } from '../../symbolic/matrix.js';
import { add, mul, neg, square, sub, sum } from '../../symbolic/operations.js';
import type { Equation } from './equations.js';
import { Z } from './features.js';
import { after, before, type Element, type Feature, type Loop, type Way } from './loop.js';

/** What an equation is written from. */
export interface View {
  /** A feature as the frame after the unknown joint sees it, and as the frame before it does. */
  ahead(feature: Feature): Element;
  behind(feature: Feature): Element;
  /** Two features in one frame, by the side of the loop that avoids the unknown joint. */
  together(moved: Feature, way: Way, resting: Feature): [Element, Element];
}

export function targetView(loop: Loop, joint: number): View {
  const labelled = (feature: Feature, place: string, element: Element): Element => ({
    ...element,
    vector: namedVector(feature.label + place, element.vector),
  });
  return {
    ahead: (feature) => labelled(feature, `After${joint + 1}`, loop.carry(feature, after(joint), -1)),
    behind: (feature) => labelled(feature, `Before${joint + 1}`, loop.carry(feature, before(joint), 1)),
    together: (moved, way, resting) => [
      labelled(moved, `Before${resting.joint + 1}`, loop.carry(moved, after(resting.joint), way)),
      loop.carry(resting, after(resting.joint)),
    ],
  };
}

/** At a known posture, the equation is for the joint's further motion, so it has the root 0. */
export function postureView(loop: Loop, joint: number): View {
  const seen = (feature: Feature) => loop.carry(feature, after(joint));
  return { ahead: seen, behind: seen, together: (moved, _, resting) => [seen(moved), seen(resting)] };
}

export interface Subproblem {
  /** What it measures, as a phrase. */
  measure: string;
  /** The power of length in the equation's firmness. */
  dimension: number;
  equation(view: View): Equation;
}

const squared = (vector: Vector): Expr => dot(vector, vector);
const flat = (vector: Vector): Vector => vector.slice(0, 2);

const cone = (peak: AnglePair, level: Expr): Equation => ({
  form: 'cone',
  peak,
  level,
  discriminant: sub(squared([peak.x, peak.y]), square(level)),
});

/** All the other unknown joints leave the feature in place, so this one must turn it home. */
export const alignment = (feature: Feature): Subproblem => ({
  measure: feature.isPoint ? 'the bearing of a point' : 'the bearing of a direction',
  dimension: feature.isPoint ? 1 : 0,
  equation: (view) => ({
    form: 'turn',
    angle: turn(Z, view.ahead(feature).vector, view.behind(feature).vector),
  }),
});

/** The same for a slide, with a point or a plane. */
export const shift = (feature: Feature): Subproblem => ({
  measure: feature.isPoint ? 'the shift of a point' : 'the shift of a plane',
  dimension: 0,
  equation(view) {
    const [ahead, behind] = [view.ahead(feature), view.behind(feature)];
    if (feature.isPoint) return { form: 'linear', rate: 1, offset: sub(behind.vector[2], ahead.vector[2]) };
    return { form: 'linear', rate: ahead.vector[2], offset: sub(behind.level, ahead.level) };
  },
});

/** For two unit directions. */
export const angle = (ahead: Feature, behind: Feature): Subproblem => ({
  measure: 'the angle between two axes',
  dimension: 0,
  equation(view) {
    const [u, v] = [view.behind(behind).vector, view.ahead(ahead).vector];
    const [a, b] = view.together(ahead, 1, behind).map(({ vector }) => vector);
    const { offset, peak } = sinusoid(u, Z, v);
    // The Gram determinant of the three axes, in the form that stays accurate near gimbal lock.
    const discriminant = sub(
      mul(squared(cross(a, b)), squared(flat(u))),
      square(sub(v[2], mul(u[2], dot(a, b)))),
    );
    return { form: 'cone', peak, level: sub(dot(a, b), offset), discriminant };
  },
});

/** For a point and a plane, in either order. */
export const height = (type: JointType, ahead: Feature, behind: Feature): Subproblem => ({
  measure: 'the height of a point above a plane',
  dimension: type === 'R' ? 1 : 0,
  equation(view) {
    const [u, v] = [view.behind(behind), view.ahead(ahead)];
    const [point, plane] = ahead.isPoint ? view.together(ahead, 1, behind) : view.together(behind, -1, ahead);
    const value = add((ahead.isPoint ? u : v).level, sub(dot(plane.vector, point.vector), plane.level));
    if (type === 'P') {
      const rate = ahead.isPoint ? u.vector[2] : neg(v.vector[2]);
      return { form: 'linear', rate, offset: sub(value, dot(u.vector, v.vector)) };
    }
    const { offset, peak } = sinusoid(u.vector, Z, v.vector);
    return cone(peak, sub(value, offset));
  },
});

export const distance = (type: JointType, ahead: Feature, behind: Feature): Subproblem => ({
  measure: 'the distance between two points',
  dimension: type === 'R' ? 2 : 1,
  equation(view) {
    const [u, v] = [view.behind(behind).vector, view.ahead(ahead).vector];
    const [a, b] = view.together(ahead, 1, behind).map(({ vector }) => vector);
    const [wanted, apart] = [squared(minus(a, b)), minus(u, v)];
    if (type === 'P')
      return { form: 'quadratic', middle: apart[2], discriminant: sub(wanted, squared(flat(apart))) };
    const atRightAngle = sum([squared(flat(u)), squared(flat(v)), square(apart[2])]);
    return cone(sinusoid(u, Z, v).peak, mul(0.5, sub(atRightAngle, wanted)));
  },
});

/** A turn between two slides: the lines along which they move a point must meet, so their mutual moment is 0. */
export const meeting = (point: Feature, slideAhead: Feature, slideBehind: Feature): Subproblem => ({
  measure: 'the meeting of two lines',
  dimension: 1,
  equation(view) {
    const [u, v] = [view.behind(slideBehind).vector, view.ahead(slideAhead).vector];
    const first = sinusoid(cross(view.behind(point).vector, u), Z, v);
    const second = sinusoid(u, Z, cross(view.ahead(point).vector, v));
    const peak = { x: add(first.peak.x, second.peak.x), y: add(first.peak.y, second.peak.y) };
    return cone(peak, neg(add(first.offset, second.offset)));
  },
});
