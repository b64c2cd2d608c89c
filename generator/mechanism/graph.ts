// A mechanism as links, joints and loop closures: the form that the reference and the reduction start from.
import type { ChainJoint, Joint, Mechanism, Motion, Transform } from './mechanism.js';

/** The joints make a tree over the links, and each closure shuts one loop. */
export interface MechanismGraph extends Pick<Mechanism, 'parameters' | 'residual'> {
  /** In the order of `q`. */
  coordinates: Joint[];
  /** The first is the world. */
  links: Link[];
  /** Joint `i` moves link `i + 1`, and is mounted on an earlier link. */
  joints: TreeJoint[];
  closures: Closure[];
  /** The frame E, which tasks place. */
  effector: LinkFrame;
}

export interface Link {
  /** What the link belongs to, such as its leg type. It names kernels, and decides nothing. */
  part: string;
  /** Where its bar ends if no joint follows, for collisions. */
  tip: Transform;
}

export interface LinkFrame {
  link: number;
  offset: Transform;
}

/** `origin` counts from the mount, and `coordinate` is an index into the graph's coordinates. */
export interface TreeJoint extends ChainJoint {
  mount: LinkFrame;
}

/** Two frames that must coincide. The loop's six rows measure `frame` against `anchor`. */
export interface Closure {
  frame: LinkFrame;
  anchor: LinkFrame;
}

export const WORLD = 0;

export const isSameFrame = (a: LinkFrame, b: LinkFrame): boolean =>
  a.link === b.link && JSON.stringify(a.offset) === JSON.stringify(b.offset);

/** The transform that undoes another. */
export const reversed = (transform: Transform): Transform =>
  transform
    .map(({ kind, value }): Motion => ({ kind, value: { operator: 'neg', operands: [value] } }))
    .reverse();

/** The first leg carries the platform, and each other leg closes a loop on it. */
export function graphOf({ parameters, residual, legs, base, tool }: Mechanism): MechanismGraph {
  const coordinates: Joint[] = [];
  const links: Link[] = [{ part: 'world', tip: [] }];
  const joints: TreeJoint[] = [];
  const [effector, ...others] = legs.map((leg): LinkFrame => {
    leg.chain.forEach((joint, i) => {
      const mount =
        i === 0 ? { link: WORLD, offset: [...base, ...leg.base] } : { link: joints.length, offset: [] };
      joints.push({ ...joint, mount, coordinate: coordinates.length + joint.coordinate });
      links.push({ part: leg.type, tip: i === leg.chain.length - 1 ? leg.tip : [] });
    });
    coordinates.push(...leg.joints);
    return { link: joints.length, offset: [...leg.tip, ...reversed(leg.platform), ...tool] };
  });
  const closures = others.map((frame) => ({ frame, anchor: effector }));
  return { parameters, residual, coordinates, links, joints, closures, effector };
}
