// The room between the places where the legs of an enumerated structure are mounted.
import { segmentDistance } from '../../../templates/runtime/collision/segment-distance.js';
import { type Parameters, transformFrame } from '../../kinematics/chain.js';
import type { Placement } from '../../kinematics/placement.js';
import type { Mechanism } from '../../mechanism/mechanism.js';
import { plus, scaled, transpose } from '../../numeric/linear.js';
import type { Range } from '../study/types.js';

/**
 * The least distance between two first joints, two rails over their whole length, or two couplings on the platform.
 * A solver's `clearance` sees neither: it takes legs that share a joint to touch by construction, and a rail to
 * end at its carriage. `first` is the travel of the legs' first joint.
 */
export function mountSpacing({ legs }: Mechanism, parameters: Parameters, first: Range): number {
  const distances = (['base', 'platform'] as const).flatMap((side) => {
    const reach = side === 'base' && legs[0].joints[0].type === 'P' ? first : [0, 0];
    const mounts = legs.map((leg) => {
      const { position, rotation } = transformFrame(leg[side], parameters) as Placement;
      const at = (distance: number) => plus(position, scaled(distance, transpose(rotation)[2]));
      return Float64Array.of(...at(Math.min(0, reach[0])), ...at(Math.max(0, reach[1])));
    });
    return mounts.flatMap((mount, i) => mounts.slice(0, i).map((other) => distanceBetween(mount, other)));
  });
  return Math.min(...distances);
}

function distanceBetween(a: Float64Array, b: Float64Array): number {
  const distance = new Float64Array(1);
  segmentDistance(a, 0, b, 0, distance);
  return distance[0];
}
