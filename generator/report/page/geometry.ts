// Where the robot's parts are. This uses the model's own chains, so the gaps are a check on the solver.
import { type Chain, legChain, scalarExpr, transformFrame } from '../../kinematics/chain.js';
import { forwardKinematics, jointValue } from '../../kinematics/forward.js';
import { compose, type Frame, invert } from '../../kinematics/frame.js';
import { displacement, type Placement } from '../../kinematics/placement.js';
import type { JointType, Transform } from '../../mechanism/mechanism.js';
import { mechanism, model, size } from './given.js';

export interface PlacedJoint {
  type: JointType;
  /** Its coordinate's index in `q`. */
  index: number;
  /** Just after the joint, with z along its axis. */
  frame: Placement;
  /** Its angle or stroke, now and at home. */
  value: number;
  home: number;
}

export interface PlacedLeg {
  foot: Placement;
  joints: PlacedJoint[];
  /** Where the leg ends, and where the platform needs it to. */
  tip: Placement;
  socket: Placement;
  gap: { distance: number; angle: number; isOpen: boolean };
}

export interface PlacedRobot {
  legs: PlacedLeg[];
  platform: Placement;
  /** The end effector E. */
  end: Placement;
}

export class Geometry {
  readonly limits: { min: number; max: number }[];
  readonly base: Placement;
  private readonly toolInverse: Frame;
  private readonly legs: { chain: Chain; first: number; foot: Frame; coupling: Frame }[];

  constructor(values: Readonly<Record<string, number>>) {
    const parameters = (name: string) => values[name];
    const frameOf = (transform: Transform) => transformFrame(transform, parameters);
    this.base = frameOf(mechanism.base) as Placement;
    this.toolInverse = invert(frameOf(mechanism.tool));
    this.legs = mechanism.legs.map((leg, index) => ({
      chain: legChain(mechanism, leg, parameters),
      first: model.joints.findIndex((joint) => joint.leg === index),
      foot: compose(this.base, frameOf(leg.base)),
      coupling: compose(this.toolInverse, frameOf(leg.platform)),
    }));
    this.limits = mechanism.legs.flatMap(({ joints }) =>
      joints.map(({ min, max }) => ({
        min: scalarExpr(min, parameters) as number,
        max: scalarExpr(max, parameters) as number,
      })),
    );
  }

  /** The platform is where the first leg has it, unless `wanted` says where E should be. */
  layout(q: ArrayLike<number>, wanted?: Placement): PlacedRobot {
    const all = Array.from(q);
    const postures = this.legs.map(({ chain, first }) =>
      forwardKinematics(chain, all.slice(first, first + chain.size)),
    );
    const end = wanted ?? (postures[0].end as Placement);
    const legs = this.legs.map(({ chain, first, foot, coupling }, i): PlacedLeg => {
      const miss = displacement(postures[i].end as Placement, end, 1);
      const [distance, angle] = [Math.hypot(...miss.slice(0, 3)), Math.hypot(...miss.slice(3))];
      return {
        foot: foot as Placement,
        joints: chain.joints.map((joint, k) => ({
          type: joint.type,
          index: first + joint.coordinate,
          frame: postures[i].links[k] as Placement,
          value: jointValue(joint, all.slice(first)) as number,
          home: jointValue(joint, model.home.slice(first)) as number,
        })),
        tip: compose(postures[i].end, coupling) as Placement,
        socket: compose(end, coupling) as Placement,
        gap: { distance, angle, isOpen: Math.max(distance / size, angle) > 1e-6 },
      };
    });
    return { legs, end, platform: compose(end, this.toolInverse) as Placement };
  }
}
