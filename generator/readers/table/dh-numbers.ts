// The value of a DH table's cell, in the unit that the table gives it.
import { InputError, type Place } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import { Scope } from '../expression/scope.js';
import type { Hints } from '../hints.js';
import type { ModelOptions } from '../options.js';
import { dimensionOf, isNearRightAngle, SI, type Unit, UNIT_SIZE, unitNamed } from '../units.js';
import { type Heading, unitFor } from './header.js';
import { CellError, DecimalMarks } from './numbers.js';
import type { Header } from './table.js';

type Kind = 'length' | 'angle';

export interface Cell {
  text: string;
  heading: Heading;
  place: Place;
}

/** Above these, a number without a unit is hardly in metres or radians. Limits and speeds may be twice as large. */
const PLAUSIBLE = { length: 10, angle: 6.3 };
const EXAMPLES = { length: ['mm', 'm'], angle: ['deg', 'rad'] };

const unitsIn = (text: string): Unit[] =>
  (text.match(/\p{L}+|[°˚]/gu) ?? []).map(unitNamed).filter((unit) => unit !== undefined);

export class DhNumbers {
  private readonly marks: DecimalMarks;
  private readonly inHeadings: Unit[];
  /** Units that the table mentions without saying which numbers they are for. */
  private readonly mentioned: Unit[];

  constructor(
    header: Header,
    numeric: Cell[],
    private readonly options: ModelOptions,
    private readonly hints: Hints,
  ) {
    this.marks = new DecimalMarks(header.delimiter, options.decimal);
    for (const { text } of numeric) this.marks.observe(text, UNIT_SIZE.mm);
    const headings = new Set(numeric.map(({ heading }) => heading));
    this.inHeadings = [...headings].flatMap(({ unit }) => (unit?.includes('/s') ? [] : unitsIn(unit ?? '')));
    // In a title, "in" is a word and "850 mm" a figure.
    const titles = header.titles.join(' ').replace(/\bin\b|\d ?(\p{L}+|°)/giu, '');
    this.mentioned = [...new Set([titles, ...numeric.map(({ text }) => text)].flatMap(unitsIn))];
  }

  value(cell: Cell, kind: Kind, role: 'geometry' | 'limit'): number {
    const own = unitsIn(cell.text).find((unit) => dimensionOf(unit) === kind);
    const stated = this.headingUnit(cell, kind) ?? this.options.units?.[kind];
    const others = [...new Set(this.inHeadings.filter((unit) => dimensionOf(unit) === kind))];
    const unit = stated ?? (others.length === 1 ? others[0] : SI[kind]);
    const value = this.evaluate(cell, kind, unit, own);
    if (own || stated || value === 0) return value;

    const doubt = (cause: string) => {
      const [first, second] = EXAMPLES[kind].map((example) => quote(`${cell.heading.text} [${example}]`));
      const advice = `give the unit in the header, as in ${first} or ${second}`;
      return new InputError(`${quote(cell.text)} has no unit, ${cause}: ${advice}`, cell.place);
    };
    if (others.length === 1) {
      if (unit === 'deg' && isNearRightAngle(value / UNIT_SIZE.deg)) throw doubt('and looks like radians');
      const wording = (names: string) =>
        `${names}: no unit given, so read in ${unit} like the other ${kind}s`;
      if (unit !== SI[kind]) this.hints.add(`unit-${kind}`, quote(cell.heading.text), cell.place, wording);
    } else if (!/pi|π/i.test(cell.text)) {
      const rival = [...others, ...this.mentioned].find(
        (other) => dimensionOf(other) === kind && other !== unit,
      );
      if (rival) throw doubt(`and the table mentions "${rival}"`);
    }
    const tooLarge = Math.abs(value) > PLAUSIBLE[kind] * (role === 'limit' ? 2 : 1);
    if (unit === SI[kind] && tooLarge)
      throw doubt(`and is too large for ${kind === 'angle' ? 'radians' : 'metres'}`);
    return value;
  }

  private headingUnit({ heading, place, text }: Cell, kind: Kind): Unit | undefined {
    if (heading.unit === undefined) return undefined;
    const unit = unitFor(heading.unit, kind);
    if (unit === undefined) {
      const reason = `unknown unit ${quote(heading.unit)} in the header: use m, mm, cm, in, rad or deg`;
      throw new InputError(reason, place);
    }
    if (unit !== 'other dimension') return unit;
    if (unitsIn(text).length > 0 || Number(text) === 0) return undefined;
    const reason = `${quote(text)} is ${kind === 'angle' ? 'an angle' : 'a length'}, but its column is in`;
    throw new InputError(`${reason} ${quote(heading.unit)}: write its unit in the cell`, place);
  }

  private evaluate({ text, place }: Cell, kind: Kind, unit: Unit, own = unit): number {
    // As formulas these have a value, but in a table they are an accountant's minus and a range.
    if (/^\([\d.,' ]+[\p{L}°]*\)[ \p{L}°]*$|^[-+]?[\d.,]+°? ?- ?[\d.,]+°?$/u.test(text)) {
      throw new InputError(`${quote(text)} can be read in two ways: write one plain number`, place);
    }
    try {
      const value = this.marks.normalise(text, UNIT_SIZE[own]);
      return new Scope({ ...SI, [kind]: unit }).nominal({ value, place }, kind);
    } catch (error) {
      throw error instanceof CellError ? new InputError(error.message, place) : error;
    }
  }
}
