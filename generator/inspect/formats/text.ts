// For a terminal.
import { printable } from '../../support/wording.js';
import { printText } from '../../symbolic/to-mathjs.js';
import type { Definition } from '../../symbolic/worksheet.js';
import { factText, type FactSheet, isNumeric, type FactTable } from '../facts.js';
import { DIGITS } from '../notation.js';
import { type SheetQuantity, type FormulaSheet, resultFirst, type Section, sectionTitle } from '../sheet.js';
import { captionText, readingNotes, titleOf, WIDTH, wrapped } from './prose.js';

const NARROWEST_COLUMN = 30;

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

/** Words in the last column run on under themselves. */
export function tableLines(table: FactTable): string[] {
  const rows = [table.columns, ...table.rows].map((row) => row.map((cell) => printable(factText(cell))));
  const lines = aligned(rows, (column) => isNumeric(table, column));
  return lines.flatMap((line, i) => {
    const start = line.length - rows[i][rows[i].length - 1].length;
    if (line.length <= WIDTH - 2 || start > WIDTH - NARROWEST_COLUMN) return [line];
    return wrapped(line.slice(start), WIDTH - 2 - start).map(
      (part, n) => (n > 0 ? ' '.repeat(start) : line.slice(0, start)) + part,
    );
  });
}

function definitionLines({ name, value }: Definition): string[] {
  const [first, ...rest] = wrapped(printText(value, DIGITS), WIDTH - name.length - 5, / (?=[-+] )/);
  return [`${name} = ${first}`, ...rest.map((line) => `${' '.repeat(name.length + 3)}${line}`)];
}

/** The entries under their column labels and beside their row labels. */
function gridLines({ rows, columns }: SheetQuantity, entries: string[][]): string[] {
  const body = entries.map((row, i) => [...(rows ? [rows[i]] : []), '[', ...row, ']']);
  return aligned(columns ? [[...(rows ? [''] : []), '', ...columns, ''], ...body] : body);
}

function patternLines({ rows, cells }: SheetQuantity): string[] {
  const marks = cells.map((row) =>
    row.map(({ isZero }) => (isZero ? '.' : '*')).join(row.length > 45 ? '' : ' '),
  );
  return aligned(marks.map((line, i) => [...(rows ? [rows[i]] : []), line]));
}

/** The matrix, and then what its names stand for. */
function bodyLines(quantity: SheetQuantity): string[] {
  const { cells, definitions, helpers } = quantity;
  if (cells.length === 0) return definitions.flatMap(definitionLines);
  const grid = (form: 'full' | 'short') =>
    gridLines(
      quantity,
      cells.map((row) => row.map((cell) => printText(cell[form], DIGITS))),
    );
  const fits = (lines: string[]) => lines.every((line) => line.length <= WIDTH - 2);
  const inPlace = grid('full');
  if (fits(inPlace)) return [...inPlace, ...helpers.flatMap(definitionLines)];
  const byName = grid('short');
  if (fits(byName)) return [...byName, ...definitions.flatMap(definitionLines)];
  const listed = cells.flatMap((row, i) =>
    row.flatMap(({ short, full, isZero }, j) =>
      isZero || short !== full ? [] : definitionLines({ name: `(${i + 1}, ${j + 1})`, value: short }),
    ),
  );
  const legend = 'Too wide to write in place. A dot is an entry that is always zero.';
  return [legend, ...patternLines(quantity), ...listed, ...definitions.flatMap(definitionLines)];
}

function sectionLines(section: Section): string[] {
  const { notes, equations = [], tables = [], quantities } = section;
  return [
    ...['', ...underlined(sectionTitle(section), '-')],
    ...equations
      .toReversed()
      .flatMap(({ name, formula, meaning }) => [
        `${name.text} = ${formula.text}`,
        ...indented(wrapped(meaning, WIDTH - 2)),
      ]),
    ...notes.flatMap((note) => wrapped(note)),
    ...tables.flatMap((table) => ['', ...indented(tableLines(table))]),
    ...quantities.flatMap((quantity) => [
      '',
      ...wrapped(captionText(quantity)),
      ...indented(bodyLines(quantity)),
    ]),
  ];
}

export const sheetText = (sheet: FormulaSheet): string[] => [
  ...underlined(titleOf(sheet), '='),
  ...readingNotes(sheet).flatMap((note) => wrapped(note)),
  ...resultFirst(sheet).flatMap(sectionLines),
];

export const factsText = ({ title, topics }: FactSheet): string[] => [
  ...underlined(title, '='),
  ...topics.flatMap(({ title, notes, table }) => [
    ...['', title],
    ...indented([...(table ? tableLines(table) : []), ...notes.flatMap((note) => wrapped(note, WIDTH - 2))]),
  ]),
];
