// Numbers as spreadsheets write them, in any locale.
import { quote } from '../../support/wording.js';
import { plainCharacters } from '../text/characters.js';
import type { Delimiter } from './cells.js';

export type DecimalMark = '.' | ',';

/** A fault in one cell. The caller knows the place. */
export class CellError extends Error {}

/** 1.016 is one and a bit to some, and a thousand and sixteen to others. */
const EITHER = /^[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?$/;
const DIGITS = /(?<![\p{L}\d_])(?:\d|[.,](?=\d))(?:[\d.,]|[' ’](?=\d{3}(?!\d)))*/gu;

const PLAIN = { '.': /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i, ',': /^-?\d+(,\d+)?(e[-+]?\d+)?$/i, open: /^-?\d+$/ };

/** Spreadsheets of every locale write tabs. */
const USUAL_MARK = { ';': ',', ',': '.', '|': '.', ' ': '.', '\t': undefined };

/** In SI units. Nothing in a robot's table is so large, so a number that would be has a decimal mark. */
const IMPLAUSIBLE = 100;

const mayBeThousands = (digits: string, unitSize: number): boolean =>
  EITHER.test(digits) && Number(digits.replace(/\D/, '')) * unitSize < IMPLAUSIBLE;

/** Without the wrapping that keeps a cell text in a spreadsheet: `'-1` and `="-1"`. */
export const cellText = (cell: string): string => plainCharacters(cell).replace(/^'|^="(.*)"$/, '$1');

/** Learns a table's decimal mark from its cells, and refuses to guess where it matters. */
export class DecimalMarks {
  private readonly seen = new Set<DecimalMark>();
  private settled: DecimalMark | 'open';

  constructor(
    private readonly delimiter: Delimiter,
    private readonly stated?: DecimalMark,
  ) {
    this.settled = stated ?? 'open';
  }

  /** Whether the cell is a bare number with the table's one known decimal mark, or with none. */
  isPlain(cell: string): boolean {
    return PLAIN[this.settled].test(cell);
  }

  /** The quick way, for such a cell. */
  plainValue(cell: string): number | undefined {
    if (!this.isPlain(cell)) return undefined;
    return Number(this.settled === ',' ? cell.replace(',', '.') : cell);
  }

  observe(cell: string, unitSize: number): void {
    if (!cell.includes('.') && !cell.includes(',')) return;
    for (const [digits] of cell.matchAll(DIGITS)) {
      const mark = /^\d*([.,])\d+$/.exec(digits)?.[1];
      if (mark && !mayBeThousands(digits, unitSize)) this.seen.add(mark as DecimalMark);
    }
    this.settled = this.stated ?? (this.seen.size === 1 ? [...this.seen][0] : 'open');
  }

  /** The text with decimal points and without thousands marks. `unitSize` is that of its numbers. */
  normalise(text: string, unitSize: number): string {
    return text.replace(DIGITS, (digits) => {
      if (/^\d+$/.test(digits)) return digits;
      const mark = /^\d*([.,])\d*$/.exec(digits)?.[1];
      if (mark && this.isDecimal(digits, mark, unitSize)) return digits.replace(',', '.');
      const group = GROUPED.exec(digits)?.[1];
      if (group && group !== this.stated) return digits.replaceAll(group, '').replace(',', '.');
      const stated = this.stated ? ` with the decimal mark "${this.stated}"` : '';
      throw new CellError(`${quote(digits)} is not a number${stated}`);
    });
  }

  private isDecimal(digits: string, mark: string, unitSize: number): boolean {
    if (this.stated) return mark === this.stated;
    if (!mayBeThousands(digits, unitSize)) return true;
    if (mark === (this.seen.size === 0 ? USUAL_MARK[this.delimiter] : this.settled)) return true;
    const whole = digits.replace(mark, '');
    const readings = `${quote(digits)} may mean ${whole} or ${Number(whole) / 1000}`;
    throw new CellError(`${readings}: write it without a thousands mark, or with a fourth decimal`);
  }
}
