// One solver's working memory. Kernels reach it by constant indices only. Matrices are stored row by row.
import type { Model } from './types.js';

export interface LegMemory {
  /** The index of its first joint in the robot's `q`. */
  readonly first: number;
  /** Its part of the robot's `q` and `dq`. */
  readonly q: Float64Array;
  readonly dq: Float64Array;
  readonly constants: Float64Array;
  readonly trig: Float64Array;
  /** E as this leg sees it: the position, then the rotation. */
  readonly frame: Float64Array;
  /** Velocity and angular velocity of E in the world, by joint; and its pseudo-inverse. */
  readonly jacobian: Float64Array;
  readonly inverse: Float64Array;
  /** The ends of its links, three numbers each. The last two are the coupling point and E. */
  readonly points: Float64Array;
  readonly residual: Float64Array;
  /** The residual's rates by the leg's twist, its own joints, the first leg's joints and the pose. */
  readonly tangent: Float64Array;
  readonly gradient: Float64Array;
  readonly byLeader: Float64Array;
  readonly byPose: Float64Array;
  /** For a leg that is solved alone: its target; its squared error, last step's length and closed form's margin. */
  readonly localTarget: Float64Array;
  readonly progress: Float64Array;

  readonly signs: Float64Array;
  readonly mode: Float64Array;
  readonly scratch: Float64Array;
}

export interface RobotMemory {
  readonly legs: readonly LegMemory[];
  readonly lead: LegMemory;
  readonly q: Float64Array;
  readonly dq: Float64Array;
  readonly parameters: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  readonly pose: Float64Array;
  readonly target: Float64Array;
  /** Two directions across the target's tool axis. */
  readonly across: Float64Array;
  readonly errorSquared: Float64Array;
  /** A step is damped by this factor times the squared error. */
  readonly damping: Float64Array;
  readonly coupling: Float64Array;
  readonly leaderTwist: Float64Array;
  /** 6x6: the sum of the legs' projectors on the twists that they cannot make. */
  readonly constraint: Float64Array;
  /** Carries values between the parts of a long kernel. */
  readonly spill: Float64Array;
}

export const doubles = (length: number): Float64Array => new Float64Array(length);

export interface MemorySizes {
  readonly model: Model;
  /** The lengths of the fields that only kernels use. */
  readonly lengths: Readonly<Record<'constants' | 'trig' | 'scratch' | 'spill', number>>;
  readonly legs: readonly { readonly size: number; readonly pointCount: number }[];
}

export function createMemory({ model, lengths, legs: definitions }: MemorySizes): RobotMemory {
  const [q, dq] = [doubles(model.joints.length), doubles(model.joints.length)];
  let end = 0;
  const legs = definitions.map(({ size, pointCount }): LegMemory => {
    const first = end;
    end += size;
    return {
      first,
      q: q.subarray(first, end),
      dq: dq.subarray(first, end),
      constants: doubles(lengths.constants),
      trig: doubles(lengths.trig),
      frame: doubles(12),
      jacobian: doubles(6 * size),
      inverse: doubles(6 * size),
      points: doubles(3 * pointCount),
      residual: doubles(6),
      tangent: doubles(36),
      gradient: doubles(6 * size),
      byLeader: doubles(6 * definitions[0].size),
      byPose: doubles(36),
      localTarget: doubles(12),
      progress: doubles(3),

      signs: doubles(6),
      mode: doubles(6),
      scratch: doubles(lengths.scratch),
    };
  });
  return {
    legs,
    lead: legs[0],
    q,
    dq,
    parameters: Float64Array.from(model.parameters, ({ value }) => value),
    min: Float64Array.from(model.joints, ({ min }) => min),
    max: Float64Array.from(model.joints, ({ max }) => max),
    pose: doubles(6),
    target: doubles(12),
    across: doubles(6),
    errorSquared: doubles(1),
    damping: doubles(1),
    coupling: doubles(27),
    leaderTwist: doubles(6),
    constraint: doubles(36),
    spill: doubles(lengths.spill),
  };
}

/** Fills `to`. For a dozen numbers or fewer, a loop beats `set`. */
export function copy(from: Float64Array, to: Float64Array): void {
  const { length } = to;
  if (length > 12 && length === from.length) to.set(from);
  else for (let i = 0; i < length; i++) to[i] = from[i];
}
