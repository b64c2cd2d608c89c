// Text, piece by piece, to a table's header and rows. It holds a few lines at most.
import { InputError, type Place } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import { LIMITS } from '../limits.js';
import { unitNamed } from '../units.js';
import { type Delimiter, DELIMITERS, splitCells } from './cells.js';
import { bareUnit, type Heading, isUnitRow, parseHeading } from './header.js';

export interface Header {
  headings: Heading[];
  delimiter: Delimiter;
  /** The lines above it. */
  titles: string[];
  row: TableRow;
}

export interface TableRow {
  line: number;
  text: string;
  cells: string[];
}

export interface BrokenRow {
  line: number;
  fault: string;
}

export interface TableKind {
  /** How many of the headings name a column of this kind of table; 0 if they are no header. */
  score(headings: Heading[]): number;
  /** What to say when there is no header. */
  expected: string;
}

const MOST_TITLE_LINES = 100;
const MOST_LINES_IN_A_ROW = 32;

export class Table {
  /** Complete once the first row has been delivered, or the text has ended. */
  header?: Header;
  private readonly titles: string[] = [];
  private unfinished = '';
  private endedInReturn = false;
  /** Lines that are not yet rows, and the number of the first. */
  private waiting: string[] = [];
  private line = 1;
  private hasRows = false;

  constructor(
    private readonly kind: TableKind,
    readonly file?: string,
  ) {}

  /** The rows that this piece of text completes. Empty rows, comments and repeated headers are left out. */
  write(piece: string, last: boolean): (TableRow | BrokenRow)[] {
    const lines = this.waiting.concat(this.wholeLines(piece, last));
    const rows: (TableRow | BrokenRow)[] = [];
    let next = 0;
    while (next < lines.length) {
      const used = this.header ? this.takeRow(lines, next, last, rows) : this.takeHeader(lines, next, last);
      if (used === 0) break;
      next += used;
      this.line += used;
    }
    this.waiting = lines.slice(next);
    if (last && !this.header) throw this.noHeader();
    return rows;
  }

  /** Where a row's cell starts. */
  place({ line, text }: TableRow, cell: number): Place {
    const starts: number[] = [];
    splitCells(text, this.header?.delimiter ?? ',', starts);
    const before = text.slice(0, starts[cell] ?? text.length).split('\n');
    return { file: this.file, line: line + before.length - 1, column: before[before.length - 1].length + 1 };
  }

  private wholeLines(piece: string, last: boolean): string[] {
    const text = this.endedInReturn ? piece.replace(/^\r?\n/, '') : piece;
    if (piece !== '') this.endedInReturn = piece.endsWith('\r');
    const lines = (this.unfinished + text).split(text.includes('\r') ? /\r\r\n|\r\n?|\n/ : '\n');
    // What is cut off here belongs to a row that is refused for its length anyway.
    this.unfinished = last ? '' : (lines.pop() ?? '').slice(0, LIMITS.rowLength + 1);
    return lines;
  }

  /** Joins the lines of a row whose quoted cell holds line breaks. Returns nothing while more must come. */
  private join(lines: string[], first: number, delimiter: Delimiter, last: boolean) {
    let text = lines[first];
    for (let used = 1; ; used++) {
      const cells = splitCells(text, delimiter);
      if (cells !== 'open quote' || used === MOST_LINES_IN_A_ROW) return { text, cells, used };
      if (first + used === lines.length) return last ? { text, cells, used } : undefined;
      text += `\n${lines[first + used]}`;
    }
  }

  /** This and `takeRow` return the number of lines used. */
  private takeHeader(lines: string[], first: number, last: boolean): number {
    if (lines[first].trim() === '') return 1;
    let best = { score: 0, used: 1 };
    let header: Header | undefined;
    for (const delimiter of lines[first].length > LIMITS.rowLength ? [] : DELIMITERS) {
      const joined = this.join(lines, first, delimiter, last);
      if (!joined) return 0;
      const { text, cells, used } = joined;
      if (typeof cells === 'string' || cells.length > LIMITS.columns) continue;
      const headings = cells.map(parseHeading);
      const score = this.kind.score(headings);
      // Words apart are a header only if nearly all are known: a title may well mention the columns.
      const isProse = delimiter === ' ' && (score < cells.length - 1 || /[,;|]/.test(text));
      if (score <= best.score || isProse) continue;
      best = { score, used };
      // A comment sign before a header of words is no column.
      if (delimiter === ' ' && /^[#%]$/.test(cells[0])) headings.shift();
      header = { headings, delimiter, titles: this.titles, row: { line: this.line, text, cells } };
    }
    this.header = header;
    if (!header && this.titles.push(lines[first]) > MOST_TITLE_LINES) throw this.noHeader();
    return best.used;
  }

  private takeRow(lines: string[], first: number, last: boolean, rows: (TableRow | BrokenRow)[]): number {
    const { line } = this;
    const { delimiter, headings, row: headerRow } = this.header as Header;
    const broken = (fault: string) => (rows.push({ line, fault }), 1);
    if (lines[first].length > LIMITS.rowLength) {
      return broken(`the row is too long: the limit is ${LIMITS.rowLength} characters`);
    }
    if (isComment(lines[first], delimiter, headings.length)) return 1;
    const joined = this.join(lines, first, delimiter, last);
    if (!joined) return 0;
    const { text, cells, used } = joined;
    if (typeof cells === 'string' || (used > 1 && cells.length !== headings.length)) {
      return broken('a quotation mark is not closed, or text follows it');
    }
    if (cells.every(isFiller) || cells.every((cell, k) => cell === headerRow.cells[k])) return used;
    if (!this.hasRows && isUnitRow(cells)) {
      headings.forEach((heading, k) => {
        const unit = bareUnit(cells[k] ?? '');
        if (unit === '' || sameUnit(heading.unit ?? unit, unit)) heading.unit ??= unit || undefined;
        else
          throw new InputError(
            `${quote(unit)} contradicts the header ${quote(heading.text)}`,
            this.place({ line, text, cells }, k),
          );
      });
      return used;
    }
    this.hasRows = true;
    if (cells.length > headings.length && cells.slice(headings.length).some((cell) => cell !== '')) {
      const comma = delimiter === ',' ? ': with decimal commas, separate the cells by semicolons' : '';
      return broken(`the row has ${cells.length} cells, but the header has ${headings.length}${comma}`);
    }
    rows.push({ line, text, cells });
    return used;
  }

  private noHeader(): InputError {
    const reason =
      this.titles.length === 0 ? 'the file is empty' : `no header row found: ${this.kind.expected}`;
    return new InputError(reason, { file: this.file, line: 1, column: 1 });
  }
}

const sameUnit = (a: string, b: string): boolean => (unitNamed(a) ?? a) === (unitNamed(b) ?? b);

/** Empty, the rule under a header, the end of a Markdown block, or a DOS end-of-file mark. */
const isFiller = (cell: string): boolean =>
  cell === '' || cell === '\x1a' || /^([-=`]{3,}|:-+:?|-+:)$/.test(cell);

/** A whole row that starts with `#1` or a spreadsheet's `#REF!` is data. */
function isComment(line: string, delimiter: Delimiter, width: number): boolean {
  if (!line.trimStart().startsWith('#')) return false;
  return (
    !/^\s*#(\d|[A-Z#][A-Z/\d#]+[!?]?\s*([,;|\t]|$))/.test(line) || splitCells(line, delimiter).length < width
  );
}
