// What a column's heading says: its name, and perhaps a unit.
import { plainCharacters } from '../text/characters.js';
import { type Dimension, dimensionOf, type Unit, unitNamed, withoutTimeUnit } from '../units.js';

export interface Heading {
  /** As typed. */
  text: string;
  /** Lower-case letters and digits, with Greek letters spelt out: `Phi_X [deg]` is `phix`. */
  key: string;
  unit?: string;
  /** Has the index i-1, as `alpha` and `a` do in the modified DH convention. */
  previous: boolean;
}

const GREEK = new Map(
  Object.entries({ α: 'alpha', ɑ: 'alpha', β: 'beta', θ: 'theta', φ: 'phi', σ: 'sigma' }),
);
const PREVIOUS = /_?[({[]?[ijnk] ?- ?1[)}\]]?/;
const INDEX = /_?[({[][ijnk][)}\]]|[_ ][ijnk](?![\p{L}\d])/u;
const BRACKETED_UNIT = /[[(](?:in )?([^[(]*)[\])]$/;
const TRAILING_UNIT = /(?: in |[ _/,] ?|(?=°))((?:[a-z]+|°)(?:\/s(?:\^?2)?)?)$/;

/** Time units, and lengths that are not supported: they must not pass for part of a name. */
const OTHER_UNITS = /^(s|ms|sec|rpm|ft|feet|dm|um|μm|mrad|gon|grad)$/;

export function parseHeading(text: string): Heading {
  let name = plainCharacters(text.slice(0, 200).replace(/[º˚]/g, '°').normalize('NFKC')).toLowerCase();
  const previous = PREVIOUS.test(name);
  name = name.replace(PREVIOUS, '').replace(INDEX, '').trim();
  const trailing = TRAILING_UNIT.exec(name);
  const isUnit = trailing && (OTHER_UNITS.test(trailing[1]) || unitNamed(trailing[1].split('/')[0]));
  const match = BRACKETED_UNIT.exec(name) ?? (isUnit ? trailing : null);
  const key = name
    .slice(0, match?.index)
    .replace(/[^a-z\d]/gu, (letter) => GREEK.get(letter) ?? (/\p{L}/u.test(letter) ? letter : ''));
  const unit = match?.[1].trim();
  return { text, key, previous, unit: unit === '' || unit === '-' ? undefined : unit };
}

/** The unit for that dimension. A column that mixes revolute and prismatic joints may name two: `deg or mm`. */
export function unitFor(text: string, dimension: Dimension): Unit | 'other dimension' | undefined {
  const words = text.split(/ or |[,|]|\/(?!s)/).map((word) => word.trim());
  const units = words.map((word) => unitNamed(withoutTimeUnit(withoutTimeUnit(word, 2), 1)));
  if (units.includes(undefined)) return undefined;
  const fitting = units.filter((unit) => unit && dimensionOf(unit) === dimension);
  return fitting.length > 1 ? undefined : (fitting[0] ?? 'other dimension');
}

/** Whether a row gives the columns' units, under their names. */
export function isUnitRow(cells: readonly string[]): boolean {
  const words = cells.map(bareUnit).filter((word) => word !== '');
  return words.some((word) => unitFor(word, 'none')) && !words.some((word) => /^[-+]?[.,]?\d/.test(word));
}

export const bareUnit = (cell: string): string =>
  cell
    .replace(/^[[(]|[\])]$/g, '')
    .trim()
    .toLowerCase()
    .replace(/^-$/, '');
