// For a terminal.
import { printable } from '../../support/wording.js';
import { printText } from '../../symbolic/to-mathjs.js';
import type { Definition } from '../../symbolic/worksheet.js';
import { entryText, type Facts, isNumeric, type Table } from '../facts.js';
import { DIGITS } from '../notation.js';
import { type Quantity, type Sheet, sizeText } from '../sheet.js';
import { inputNotes, READING_NOTES, titleOf, WIDTH, wrapped } from './prose.js';

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const underlined = (title: string, rule: string): string[] => [
  printable(title),
  rule.repeat(Math.min(title.length, WIDTH)),
];

function aligned(rows: string[][], toRight: (column: number) => boolean = () => false, gap = '  '): string[] {
  const widths = (rows[0] ?? []).map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  const padded = (cell: string, j: number) =>
    toRight(j) ? cell.padStart(widths[j]) : cell.padEnd(widths[j]);
  return rows.map((row) => row.map(padded).join(gap).trimEnd());
}

const tableLines = (table: Table): string[] =>
  aligned(
    [table.columns, ...table.rows].map((row) => row.map((cell) => printable(entryText(cell)))),
    (column) => isNumeric(table, column),
  );

function definitionLines({ name, value }: Definition): string[] {
  const [first, ...rest] = wrapped(printText(value, DIGITS), WIDTH - name.length - 5, / (?=[-+] )/);
  return [`${name} = ${first}`, ...rest.map((line) => `${' '.repeat(name.length + 3)}${line}`)];
}

/** The entries under their column labels and beside their row labels. */
function gridLines({ rows, columns }: Quantity, entries: string[][]): string[] {
  const body = entries.map((row, i) => [...(rows ? [rows[i]] : []), '[', ...row, ']']);
  return aligned(columns ? [[...(rows ? [''] : []), '', ...columns, ''], ...body] : body);
}

function patternLines({ rows, cells }: Quantity): string[] {
  const marks = cells.map((row) =>
    row.map(({ isZero }) => (isZero ? '.' : '*')).join(row.length > 45 ? '' : ' '),
  );
  return aligned(marks.map((line, i) => [...(rows ? [rows[i]] : []), line]));
}

function bodyLines(quantity: Quantity): string[] {
  const { cells, definitions, helpers, sparsity, isVector } = quantity;
  const grid = (form: 'full' | 'short') =>
    gridLines(
      quantity,
      cells.map((row) => row.map((cell) => printText(cell[form], DIGITS))),
    );
  const fits = (lines: string[]) => lines.every((line) => line.length <= WIDTH - 2);
  if (sparsity === 'only') return isVector ? grid('short') : patternLines(quantity);
  const inPlace = grid('full');
  if (fits(inPlace)) return [...helpers.flatMap(definitionLines), ...inPlace];
  const byName = grid('short');
  if (fits(byName)) return [...definitions.flatMap(definitionLines), ...byName];
  const listed = cells.flatMap((row, i) =>
    row.flatMap(({ short, full, isZero }, j) =>
      isZero || short !== full ? [] : definitionLines({ name: `(${i + 1}, ${j + 1})`, value: short }),
    ),
  );
  return [...definitions.flatMap(definitionLines), ...listed, ...patternLines(quantity)];
}

function quantityLines(quantity: Quantity): string[] {
  const { name, formula, meaning } = quantity;
  const heading = `${name.text}${formula ? ` = ${formula.text}` : ''}: ${meaning} (${sizeText(quantity)})`;
  return ['', ...wrapped(heading), ...indented(bodyLines(quantity))];
}

export function sheetText(sheet: Sheet): string[] {
  const notes = [
    ...inputNotes(sheet, DIGITS),
    ...READING_NOTES,
    `Numbers are rounded to ${DIGITS} digits. In a sparsity picture, a dot is an entry that is always zero.`,
  ];
  return [
    ...underlined(titleOf(sheet), '='),
    ...notes.flatMap((note) => wrapped(note)),
    ...sheet.sections.flatMap(({ title, notes, quantities }) => [
      ...['', ...underlined(title, '-')],
      ...notes.flatMap((note) => wrapped(note)),
      ...quantities.flatMap(quantityLines),
    ]),
  ];
}

export const factsText = ({ title, topics }: Facts): string[] => [
  ...underlined(title, '='),
  ...topics.flatMap(({ title, notes, table }) => [
    ...['', title],
    ...indented([...(table ? tableLines(table) : []), ...notes.flatMap((note) => wrapped(note, WIDTH - 2))]),
  ]),
];
