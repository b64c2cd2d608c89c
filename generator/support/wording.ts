// Pieces of messages.
import { distance } from 'fastest-levenshtein';

/** A user's text inside a message: on one line, short, and with no control character for the terminal. */
export function quote(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${printable(short)}"`;
}

export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );

export function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.slice(0, 100).toLowerCase();
  let [best, least]: [string | undefined, number] = [undefined, Infinity];
  for (const candidate of known) {
    const other = candidate.slice(0, 100).toLowerCase();
    const sharesStart = Math.min(typed.length, other.length) > 2 && typed.startsWith(other.slice(0, 3));
    const cost = distance(typed, other) / Math.max(typed.length, other.length, 1) - (sharesStart ? 0.2 : 0);
    if (cost < least) [best, least] = [candidate, cost];
  }
  return best;
}

/** The end of a message about an unknown name. */
export function suggestion(word: string, known: Iterable<string>): string {
  const best = nearest(word, known);
  return best === undefined ? '' : `; did you mean ${quote(best)}?`;
}

/** `a, b and c`, cut short if there are very many. */
export function listed(items: readonly (string | number)[], most = 8, conjunction = 'and'): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return [shown.slice(0, -1).join(', '), shown.at(-1)].filter((part) => part !== '').join(` ${conjunction} `);
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** `leg 2` or `legs 1 and 3`, from indices. */
export const namedLegs = (indices: number[]): string =>
  `leg${indices.length === 1 ? '' : 's'} ${listed(indices.map((i) => i + 1))}`;

export const figure = (value: number, digits = 5): string => String(Number(value.toPrecision(digits)));

export const toDegrees = (angle: number): number => (angle * 180) / Math.PI;

export const metres = (length: number, digits = 3): string => `${figure(length, digits)} m`;

export const degrees = (angle: number, digits = 3): string => `${figure(toDegrees(angle), digits)} deg`;
