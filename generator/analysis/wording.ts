import { norm } from './linear.js';

const MOST_LISTED = 8;

/** `a, b and c`, cut short if there are very many. */
export function listed(items: (string | number)[], most = MOST_LISTED): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return [shown.slice(0, -1).join(', '), shown.at(-1)].filter((part) => part !== '').join(' and ');
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** `leg 2` or `legs 1 and 3`, from indices. */
export const namedLegs = (indices: number[]): string =>
  `leg${indices.length === 1 ? '' : 's'} ${listed(indices.map((i) => i + 1))}`;

export const metres = (length: number, digits = 3): string => `${Number(length.toPrecision(digits))} m`;

export const degrees = (angle: number, digits = 3): string =>
  `${Number(((angle * 180) / Math.PI).toPrecision(digits))} deg`;

/** A displacement in metres and degrees, without a part that is tiny beside the other. */
export function describeGap(displacement: number[], size: number): string {
  const [shift, turn] = [norm(displacement.slice(0, 3)), norm(displacement.slice(3))];
  const tiny = 0.01 * Math.max(shift, turn);
  return listed([...(shift > tiny ? [metres(size * shift)] : []), ...(turn > tiny ? [degrees(turn)] : [])]);
}
