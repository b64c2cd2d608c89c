// A DH table, as CSV or TSV, to a serial arm.
import type { Mechanism } from '../../mechanism/mechanism.js';
import { InputError } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import { Hints } from '../hints.js';
import { nameFromFile, serialArm } from '../legs.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { ModelOptions } from '../options.js';
import { cleanText } from '../text/decode.js';
import { DH_TABLE, type DhColumn, type DhColumns, findColumns, findConvention } from './dh-columns.js';
import { DhNumbers } from './dh-numbers.js';
import { type DhRow, isBlank, readDhRow, splitVariable, typeNamed } from './dh-row.js';
import { cellText } from './numbers.js';
import { type Header, Table, type TableRow } from './table.js';

const NUMERIC = [
  'alpha',
  'a',
  'd',
  'theta',
  'offset',
  'min',
  'max',
  'range',
  'maxSpeed',
  'maxAcceleration',
] as const;

export function parseDhTable(text: string, options: ModelOptions): Mechanism {
  const { file } = options;
  const [table, hints] = [new Table(DH_TABLE, file), new Hints()];
  const found = table.write(cleanText(text, LIMITS.fileBytes, file), true);
  const header = table.header as Header;
  const place = table.place(header.row, 0);
  checkLimit(found.length, 2 * LIMITS.jointsPerLeg, 'rows', place);
  const lines = found.map((row) => {
    if ('fault' in row) throw new InputError(row.fault, { file, line: row.line, column: 1 });
    return row;
  });
  for (let last = lines.at(-1); last && isFootnote(last); last = lines.at(-1)) {
    hints.add('note', `line ${last.line}`, table.place(last, 0), (notes) => `${notes}: taken as a note`);
    lines.pop();
  }
  if (lines.length === 0) throw new InputError('the table has no rows under its header', place);

  const columns = withLabelUsed(findColumns(table, header, hints), lines);
  const convention = findConvention(table, header, columns, options.convention);
  const rows = lines.map((line) => toDhRow(table, header, columns, line));
  checkNumbering(rows);
  const numeric = rows.flatMap(({ cells }) => NUMERIC.flatMap((column) => cells[column] ?? []));
  const numbers = new DhNumbers(header, numeric, options, hints);
  const showsVariables = rows.some(({ cells }) => splitVariable('theta', cells.theta));
  const chain = rows.map((row) => readDhRow(row, { convention, numbers, hints, showsVariables }));
  const arm = serialArm(nameFromFile(file), chain, place, hints);
  return { ...arm, legs: [{ ...arm.legs[0], convention }] };
}

/** Words in the first cell, and nothing else. A lone name such as `J6` is a row that was cut short. */
const isFootnote = ({ cells }: TableRow): boolean =>
  /\p{L}{2}.*[ :].*\p{L}/u.test(cells[0].slice(0, 200)) &&
  cells.slice(1).every((cell) => !/^[-+−]?[.,]?\d/.test(cell));

/** A column headed "Joint" may hold numbers, names or types. */
function withLabelUsed({ label, ...columns }: DhColumns, lines: TableRow[]): DhColumns {
  if (label === undefined) return columns;
  const holdsTypes = !('type' in columns) && lines.every(({ cells }) => typeNamed(cells[label] ?? ''));
  return holdsTypes ? { ...columns, type: label } : { ...columns, label };
}

function toDhRow(table: Table, { headings, delimiter }: Header, columns: DhColumns, row: TableRow): DhRow {
  const cells: DhRow['cells'] = {};
  for (const [column, cell] of Object.entries(columns) as [DhColumn, number][]) {
    const place = table.place(row, cell);
    // Without all its cells, nothing tells which one a row has lost.
    if (row.cells.length < headings.length && (cell >= row.cells.length || delimiter === ' ')) {
      throw new InputError(
        `the row has ${row.cells.length} cells, but the header has ${headings.length}`,
        place,
      );
    }
    const isName = column === 'name' || column === 'label';
    if (!isName) checkLimit(row.cells[cell].length, LIMITS.expressionLength, 'characters in a cell', place);
    const text = isName ? row.cells[cell] : cellText(row.cells[cell]).replace(/^=/, '');
    cells[column] = { text, heading: headings[cell], place };
  }
  const place = table.place(row, 0);
  const isEmpty = [cells.alpha, cells.a, cells.d, cells.theta].every((cell) => !cell?.text);
  if (isEmpty || Object.values(cells).every(isBlank)) {
    throw new InputError('the row has no DH numbers: write 0 where they are zero', place);
  }
  const label =
    cells.label && !isBlank(cells.label) && !isOrdinal(cells.label.text) ? cells.label.text : undefined;
  return { cells, name: cells.name?.text || label, place };
}

const isOrdinal = (text: string): boolean => /^\d+([.,]0*)?$/.test(text);

/** A table that was sorted by another column, or lost a row, describes another robot. */
function checkNumbering(rows: DhRow[]): void {
  let previous: { stem: string; number: number } | undefined;
  for (const { cells } of rows) {
    const cell = cells.label ?? cells.name;
    const match = /^(\D*)(\d+)(?:[.,]0*)?$/.exec(cell?.text ?? '');
    const current = match ? { stem: match[1].toLowerCase(), number: Number(match[2]) } : undefined;
    const expected = previous && previous.stem === current?.stem ? previous.number + 1 : undefined;
    if (cell && current && expected !== undefined && current.number !== expected) {
      const reason = `${quote(cell.text)} follows number ${expected - 1}: list every joint once, from base to tip`;
      // Names may skip a number, as where a maker leaves out an axis.
      if (current.number < expected || current.stem === '') throw new InputError(reason, cell.place);
    }
    previous = current;
  }
}
