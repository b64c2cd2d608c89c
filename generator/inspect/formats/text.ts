// For a terminal.
import { printable } from '../../support/wording.js';
import { printText } from '../../symbolic/to-mathjs.js';
import type { Definition } from '../../symbolic/worksheet.js';
import { type FactSheet, type FactTable, factText, isNumeric } from '../facts.js';
import { DIGITS } from '../notation.js';
import { type FormulaSheet, resultFirst, type Section, sectionTitle, type SheetQuantity } from '../sheet.js';
import { captionText, readingNotes, titleOf, WIDTH, wrapped } from './prose.js';

const NARROWEST_COLUMN = 30;

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const underlined = (title: string, rule: string): string[] => [
  printable(title),
  rule.repeat(Math.min(title.length, WIDTH)),
];

function aligned(rows: string[][], toRight: (column: number) => boolean = () => false): string[] {
  const widths = (rows[0] ?? []).map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  const padded = (cell: string, j: number) =>
    toRight(j) ? cell.padStart(widths[j]) : cell.padEnd(widths[j]);
  return rows.map((row) => row.map(padded).join('  ').trimEnd());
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

/** The entries of the columns `from` to before `to`, under their labels and beside their rows' labels. */
function gridLines({ rows, columns }: SheetQuantity, entries: string[][], from = 0, to?: number): string[] {
  const body = entries.map((row, i) => [...(rows ? [rows[i]] : []), '[', ...row.slice(from, to), ']']);
  return aligned(columns ? [[...(rows ? [''] : []), '', ...columns.slice(from, to), ''], ...body] : body);
}

const fits = (lines: string[]): boolean => lines.every((line) => line.length <= WIDTH - 2);

/** The matrix, and then what its names stand for. A wide one comes some columns at a time. */
function bodyLines(quantity: SheetQuantity): string[] {
  const { cells, definitions, helpers } = quantity;
  const printed = (form: 'full' | 'short') =>
    cells.map((row) => row.map((cell) => printText(cell[form], DIGITS)));
  if (cells.length === 0) return definitions.flatMap(definitionLines);
  const inPlace = gridLines(quantity, printed('full'));
  if (fits(inPlace)) return [...inPlace, ...helpers.flatMap(definitionLines)];
  const [names, lines] = [printed('short'), [] as string[]];
  for (let from = 0, to = 1; from < names[0].length; from = to++) {
    while (to < names[0].length && fits(gridLines(quantity, names, from, to + 1))) to++;
    lines.push(...(from > 0 ? ['and to the right of that'] : []), ...gridLines(quantity, names, from, to));
  }
  return [...lines, ...definitions.flatMap(definitionLines)];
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
