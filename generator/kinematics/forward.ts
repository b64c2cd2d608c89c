import { type Expr, named } from '../symbolic/graph.js';
import {
  column,
  cross,
  minus,
  namedMatrix,
  namedVector,
  plus,
  range,
  scaled,
  transpose,
  type Vector,
} from '../symbolic/matrix.js';
import { add, mul } from '../symbolic/operations.js';
import type { AxisJoint, Chain } from './chain.js';
import { compose, type Frame, IDENTITY, sinCos, slide, turn } from './frame.js';

export const jointValue = (joint: AxisJoint, q: Vector): Expr =>
  add(mul(joint.multiplier, q[joint.coordinate]), joint.offset);

/** Each joint's own motion. */
export const jointMotions = (chain: Chain, q: Vector): Frame[] =>
  chain.joints.map((joint, i) => {
    if (joint.type === 'P') return slide(2, jointValue(joint, q));
    const { sin, cos } = sinCos(jointValue(joint, q));
    return turn(2, { sin: named(`sinQ${i + 1}`, sin), cos: named(`cosQ${i + 1}`, cos) });
  });

export const namedFrame = (label: string, frame: Frame): Frame => ({
  position: namedVector(`${label}Pos`, frame.position),
  rotation: namedMatrix(`${label}Rot`, frame.rotation),
});

export interface Posture {
  /** The world frame of each link, just after its joint. Its z axis is the joint's axis. */
  links: Frame[];
  end: Frame;
  /** Six rows: the velocity of E's origin, then the angular velocity, both in the world, by coordinate. */
  jacobian: Expr[][];
}

export function posture(chain: Chain, motions: readonly Frame[]): Posture {
  let frame = IDENTITY;
  const links = motions.map((motion, i) => {
    return (frame = namedFrame(`link${i + 1}`, compose(frame, chain.fixed[i], motion)));
  });
  const end = namedFrame('end', compose(frame, chain.fixed[motions.length]));
  const columns = range(chain.size).map((): Expr[] => [0, 0, 0, 0, 0, 0]);
  chain.joints.forEach(({ type, coordinate, multiplier }, i) => {
    const twist = jointTwist(type, links[i], end.position);
    columns[coordinate] = plus(columns[coordinate], scaled(multiplier, twist));
  });
  return { links, end, jacobian: namedMatrix('jacobian', transpose(columns)) };
}

/** The velocity of a point, and the angular velocity, that a joint along the frame's z axis gives at unit speed. */
export function jointTwist(type: AxisJoint['type'], frame: Frame, point: Vector): Expr[] {
  const axis = column(frame.rotation, 2);
  return type === 'P' ? [...axis, 0, 0, 0] : [...cross(axis, minus(point, frame.position)), ...axis];
}

export const forwardKinematics = (chain: Chain, q: Vector): Posture => posture(chain, jointMotions(chain, q));
