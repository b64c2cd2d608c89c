// The contract with the kernels for time derivatives. Their memory shares its arrays with a solver's, but not its
// objects: kernels that meet objects of one shape only stay fast.
import { doubles, type LegMemory, type RobotMemory } from '../memory.js';

export interface MovingLeg extends Pick<
  LegMemory,
  'q' | 'constants' | 'trig' | 'frame' | 'jacobian' | 'tangent'
> {
  /** Its part of the robot's `qd`. */
  readonly qd: Float64Array;
  /** The velocity and angular velocity of E, and their rates at steady joint speeds. */
  readonly twist: Float64Array;
  readonly twistBias: Float64Array;
  /** The time derivatives of the solver's fields of these names. */
  readonly jacobianRate: Float64Array;
  readonly tangentRate: Float64Array;
  readonly gradientRate: Float64Array;
  readonly byLeaderRate: Float64Array;
  readonly byPoseRate: Float64Array;
}

export interface MovingRobot extends Pick<RobotMemory, 'pose' | 'spill'> {
  readonly legs: readonly MovingLeg[];
  readonly lead: MovingLeg;
  readonly qd: Float64Array;
  readonly poseRate: Float64Array;
}

type MovingKernel = (robot: MovingRobot) => void;

export interface TrackingKernels {
  /** The frames and `qd`, to every leg's `twist`, `twistBias` and `jacobianRate`. */
  readonly motion: MovingKernel;
  /** For each of the blueprint's systems. They need it measured, `motion` and `poseRate`. */
  readonly systems: readonly {
    /** To the first leg's `tangentRate` and `byPoseRate`. */
    readonly leaderRates: MovingKernel;
    /** To all rates of all legs. */
    readonly gradientRates: MovingKernel;
  }[];
  /** The length of `spill`. */
  readonly spill: number;
}

export function createMovingMemory(memory: RobotMemory, kernels: TrackingKernels): MovingRobot {
  const qd = doubles(memory.q.length);
  const legs = memory.legs.map(({ first, q, constants, trig, frame, jacobian, tangent }): MovingLeg => {
    return {
      q,
      constants,
      trig,
      frame,
      jacobian,
      tangent,
      qd: qd.subarray(first, first + q.length),
      twist: doubles(6),
      twistBias: doubles(6),
      jacobianRate: doubles(6 * q.length),
      tangentRate: doubles(36),
      gradientRate: doubles(6 * q.length),
      byLeaderRate: doubles(6 * memory.lead.q.length),
      byPoseRate: doubles(36),
    };
  });
  return { legs, lead: legs[0], qd, pose: memory.pose, poseRate: doubles(6), spill: doubles(kernels.spill) };
}
