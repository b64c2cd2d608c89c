// The points and directions that a group of joints may leave in place.
import { type Frame, invert } from '../../kinematics/frame.js';
import { cross, dot, type Vector } from '../../symbolic/matrix.js';
import { add, div, mul, sub } from '../../symbolic/operations.js';
import { after, type Feature, type Loop, type Way } from './loop.js';

export const Z: Vector = [0, 0, 1];

const constant = (joint: number, label: string, vector: Vector, isPoint = false): Feature => ({
  isPoint,
  joint,
  label: `${label}${joint + 1}`,
  locate: () => vector,
});

/** The features that belong to one joint. */
export interface JointFeatures {
  axis: Feature;
  /** A direction across the axis. */
  spoke: Feature;
  origin: Feature;
}

export const jointFeatures = (joint: number): JointFeatures => ({
  axis: constant(joint, 'axis', Z),
  spoke: constant(joint, 'spoke', [1, 0, 0]),
  origin: constant(joint, 'origin', [0, 0, 0], true),
});

/** The point of a joint's axis that is nearest to the axis of its neighbour. */
export const centre = (joint: number, neighbour: Way): Feature => ({
  isPoint: true,
  joint,
  label: `centre${joint + 1}`,
  locate: ({ links }) => footOnZ(neighbour > 0 ? links[joint] : invert(links[joint - 1])),
});

function footOnZ({ rotation, position }: Frame): Vector {
  const [x, y, z] = rotation.map((row) => row[2]);
  // The tiny term keeps the point finite if a runtime parameter makes the axes parallel.
  const back = div(dot([x, y], position), add(dot([x, y], [x, y]), 1e-30));
  return [0, 0, sub(position[2], mul(z, back))];
}

const seenFrom = (loop: Loop, slide: number, axis: Feature, way: Way): Vector =>
  loop.carry(axis, after(slide), way).vector;

/** The direction across a slide and the axis of a later one. */
export const commonNormal = (slide: number, later: Feature): Feature => ({
  isPoint: false,
  joint: slide,
  label: `normal${slide + 1}${later.joint + 1}`,
  locate: (loop) => cross(Z, seenFrom(loop, slide, later, -1)),
});

/** The part of another axis that lies across a slide. `way` leads from that axis to the slide. */
export const partAcross = (slide: number, other: Feature, way: Way): Feature => ({
  isPoint: false,
  joint: slide,
  label: `across${slide + 1}`,
  locate: (loop) => [...seenFrom(loop, slide, other, way).slice(0, 2), 0],
});
