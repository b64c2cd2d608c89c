// A leg as the product of its transforms, in the frames that the model declares, and the product's derivative.
import type { ChainJoint, Leg, Mechanism, Transform } from '../../mechanism/mechanism.js';
import type { Expr } from '../../symbolic/graph.js';
import { identity, plus, scaled, transpose, type Vector } from '../../symbolic/matrix.js';
import { type Parameters, transformFrame } from '../../kinematics/chain.js';
import { jointValue } from '../../kinematics/forward.js';
import { compose, type Frame, invert, mapFrame, snap } from '../../kinematics/frame.js';
import { elementaryMotion, productRate, zeros } from './elementary.js';
import { vec } from './stacking.js';

export interface Link {
  joint: ChainJoint;
  /** The joint's angle or stroke. */
  value: Expr;
  /** From the link before. */
  transform: Frame;
  /** In the world. */
  frame: Frame;
  /** E in this link's frame. */
  rest: Frame;
}

export interface LegProduct {
  /** The leg's base in the world. */
  foot: Frame;
  links: Link[];
  end: Frame;
  /** `d r / dq`, three rows, and `d vec(R) / dq`, nine rows, by the leg's own coordinates. */
  positionRates: Expr[][];
  rotationRates: Expr[][];
}

export function legProduct(mechanism: Mechanism, leg: Leg, q: Vector, parameters: Parameters): LegProduct {
  const frameOf = (...transforms: Transform[]) =>
    mapFrame(transformFrame(transforms.flat(), parameters), snap);
  const foot = frameOf(mechanism.base, leg.base);
  const tip = mapFrame(
    compose(frameOf(leg.tip), invert(frameOf(leg.platform)), frameOf(mechanism.tool)),
    snap,
  );
  const steps = leg.chain.map((joint) => {
    const [origin, value] = [frameOf(joint.origin), jointValue(joint, q)];
    const { frame, rate } = elementaryMotion(joint.type, joint.axis, value);
    return { joint, value, transform: compose(origin, frame), rate: productRate(origin, rate) };
  });
  const [frames, rests] = [[foot], [tip]];
  for (const { transform } of steps) frames.push(compose(frames[frames.length - 1], transform));
  for (const { transform } of steps.slice(1).reverse()) rests.unshift(compose(transform, rests[0]));

  const columns = zeros(q.length, 12);
  steps.forEach(({ joint: { coordinate, multiplier }, rate }, k) => {
    const { position, rotation } = productRate(frames[k], rate, rests[k]);
    columns[coordinate] = plus(columns[coordinate], scaled(multiplier, [...position, ...vec(rotation)]));
  });
  const rates = transpose(columns);
  return {
    foot,
    links: steps.map(({ joint, value, transform }, k) => {
      return { joint, value, transform, frame: frames[k + 1], rest: rests[k] };
    }),
    end: compose(frames[steps.length], tip),
    positionRates: rates.slice(0, 3),
    rotationRates: rates.slice(3),
  };
}

/** `d vec(R) / d phi` for `R = Rx(phiX) Ry(phiY) Rz(phiZ)`. */
export function poseRotationRates(angles: Vector): Expr[][] {
  const motions = angles.map((angle, axis) => elementaryMotion('R', identity(3)[axis] as number[], angle));
  const frames = motions.map(({ frame }) => frame);
  const columns = motions.map(({ rate }, k) =>
    vec(productRate(compose(...frames.slice(0, k)), rate, compose(...frames.slice(k + 1))).rotation),
  );
  return transpose(columns);
}
