// What a group of joints leaves in place, decided in numbers at a few arbitrary postures of each sample.
import { type Frame, sinCos, slide, turn } from '../../kinematics/frame.js';
import type { JointType } from '../../mechanism/mechanism.js';
import { range } from '../../symbolic/matrix.js';
import { type Arrangement, TOLERANCE } from './arrangement.js';
import { centre, type JointFeatures, jointFeatures } from './features.js';
import { after, type Feature, Loop } from './loop.js';

const POSTURES_PER_SAMPLE = 3;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Repeatable, in no simple ratio to each other, and clear of zero and a half turn. */
function arbitraryMotion(type: JointType, serial: number, size: number): Frame {
  const share = 2 * (((serial + 2) ** 2 * GOLDEN_RATIO) % 1) - 1;
  const value = Math.sign(share) * 0.4 + 2.3 * share;
  return type === 'R' ? turn(2, sinCos(value)) : slide(2, 0.5 * size * value);
}

export class Geometry {
  readonly types: JointType[];
  readonly features: JointFeatures[];
  /** For each sample, the leg at each of the postures. */
  readonly probes: Loop[][];
  /** For each joint, where its axis meets a neighbour's; last its origin, which depends on the user's frames. */
  private readonly points: Feature[][];

  constructor(
    readonly samples: readonly Arrangement[],
    readonly size: number,
  ) {
    this.types = samples[0].joints.map(({ joint }) => joint.type);
    this.features = this.types.map((_, joint) => jointFeatures(joint));
    const postures = range(POSTURES_PER_SAMPLE).map((posture) =>
      this.types.map((type, joint) => arbitraryMotion(type, 7 * posture + joint, size)),
    );
    this.probes = samples.map(({ links }) => postures.map((motions) => new Loop(links, motions)));
    this.points = this.features.map(({ origin, axis }, joint) => {
      const centres = ([1, -1] as const)
        .filter((way) => this.types[joint + way] === 'R' && !this.keepsDirection(joint + way, axis))
        .map((way) => ({ point: centre(joint, way), neighbour: joint + way }))
        .filter(({ point, neighbour }) => this.keepsPoint(neighbour, point));
      return [...centres.map(({ point }) => point), origin];
    });
  }

  turns(group: readonly number[]): number[] {
    return group.filter((joint) => this.types[joint] === 'R');
  }

  /** A point that all the group's axes pass through. */
  fixedPoint(group: readonly number[]): Feature | undefined {
    if (this.turns(group).length < group.length) return undefined;
    return group
      .flatMap((joint) => this.points[joint])
      .find((point) => group.every((joint) => this.keepsPoint(joint, point)));
  }

  /** The direction that all the group's revolute axes share, if it has any. */
  fixedAxis(group: readonly number[]): Feature | undefined {
    const turns = this.turns(group);
    if (turns.length === 0) return undefined;
    const { axis } = this.features[turns[0]];
    return turns.every((joint) => this.keepsDirection(joint, axis)) ? axis : undefined;
  }

  /** That direction, if the group's slides lie across it, so that the group moves in a plane. */
  fixedPlane(group: readonly number[]): Feature | undefined {
    const axis = this.fixedAxis(group);
    const slides = group.filter((joint) => this.types[joint] === 'P');
    return axis && slides.every((joint) => this.vanishes(joint, axis, [2], 1)) ? axis : undefined;
  }

  private keepsPoint(joint: number, point: Feature): boolean {
    return this.vanishes(joint, point, [0, 1], this.size);
  }

  private keepsDirection(joint: number, direction: Feature): boolean {
    return this.vanishes(joint, direction, [0, 1], 1);
  }

  /** Whether these coordinates of a feature are always zero in a joint's frame. */
  private vanishes(joint: number, feature: Feature, coordinates: number[], unit: number): boolean {
    const vanishesAt = (probe: Loop) => {
      const { vector } = probe.carry(feature, after(joint));
      return coordinates.every((i) => Math.abs(vector[i] as number) <= TOLERANCE * unit);
    };
    return this.probes.every((probes) => probes.every(vanishesAt));
  }
}
