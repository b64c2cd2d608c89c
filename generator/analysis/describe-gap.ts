import { norm } from '../numeric/linear.js';
import { degrees, listed, metres } from '../support/wording.js';
/** A displacement in metres and degrees, without a part that is tiny beside the other. */
export function describeGap(displacement: number[], size: number): string {
  const [shift, turn] = [norm(displacement.slice(0, 3)), norm(displacement.slice(3))];
  const tiny = 0.01 * Math.max(shift, turn);
  return listed([...(shift > tiny ? [metres(size * shift)] : []), ...(turn > tiny ? [degrees(turn)] : [])]);
}
