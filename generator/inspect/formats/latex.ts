// Display equations for amsmath, which KaTeX takes too.
import type { MathNode } from 'mathjs';
import { printTex, printText } from '../../symbolic/to-mathjs.js';
import type { Definition } from '../../symbolic/worksheet.js';
import { type Entry, type Facts, isNumeric, type Table } from '../facts.js';
import { DIGITS } from '../notation.js';
import { type Quantity, type Sheet, sizeText } from '../sheet.js';
import { texText } from '../tex-text.js';
import { inputNotes, READING_NOTES, titleOf, wrapped } from './prose.js';

/** In characters of the text form: how wide a matrix may be with its expressions in place. */
const WIDEST_MATRIX = 100;
const WIDEST_PROSE = 85;

const array = (alignment: string, rows: string[][], between = ' \\\\\n'): string =>
  `\\begin{array}{${alignment}}\n${rows.map((row) => row.join(' & ')).join(between)}\n\\end{array}`;

const matrix = (rows: string[][]): string =>
  `\\left[${array('c'.repeat(rows[0]?.length || 1), rows)}\\right]`;

/** Lines of the form `left &= right` as one display. */
export const display = (lines: string[]): string =>
  `\\begin{align*}\n${lines.join(' \\\\\n')}\n\\end{align*}`;

const prose = (paragraph: string, font = 'text'): string[] =>
  wrapped(paragraph, WIDEST_PROSE).map((line) => `&\\${font}{${texText(line)}}`);

export const definitionTex = ({ name, value }: Definition, { texOf }: Sheet): string =>
  `${texOf(name)} &= ${printTex(value, texOf, DIGITS)}`;

/** The quantity's matrix, with its expressions in place if they are short, and the definitions that it needs. */
export function quantityTex(quantity: Quantity, sheet: Sheet): { matrix: string; where: string[] } {
  const { cells, definitions, helpers, sparsity, isVector } = quantity;
  if (sparsity === 'only' && !isVector) {
    const marks = cells.map((row) => [
      row.map(({ isZero }) => (isZero ? '{\\circ}' : '{\\bullet}')).join(''),
    ]);
    return { matrix: matrix(marks), where: [] };
  }
  const widths = (cells[0] ?? []).map((_, j) =>
    Math.max(...cells.map((row) => printText(row[j].full, DIGITS).length)),
  );
  const inPlace = widths.reduce((total, width) => total + width, 0) <= WIDEST_MATRIX;
  const print = (node: MathNode) => printTex(node, sheet.texOf, DIGITS);
  return {
    matrix: matrix(cells.map((row) => row.map(({ full, short }) => print(inPlace ? full : short)))),
    where: (inPlace ? helpers : definitions).map((definition) => definitionTex(definition, sheet)),
  };
}

export function quantityDisplays(quantity: Quantity, sheet: Sheet): string[] {
  const { name, formula } = quantity;
  const { matrix, where } = quantityTex(quantity, sheet);
  const sides = [...(formula ? [formula.tex] : []), matrix];
  return [
    display([`${name.tex} &= ${sides.join(' \\\\\n&= ')}`]),
    ...(where.length > 0 ? [display(where)] : []),
  ];
}

const PREAMBLE =
  '% Needs amsmath. Put \\allowdisplaybreaks before it, so that long displays may run over pages.';

export function sheetLatex(sheet: Sheet): string[] {
  const notes = [
    ...inputNotes(sheet, DIGITS),
    ...READING_NOTES,
    'In a sparsity picture, a ring is an entry that is always zero.',
  ];
  const displays = sheet.sections.flatMap(({ title, notes, quantities }) => [
    display([...prose(title, 'textbf'), ...notes.flatMap((note) => prose(note))]),
    ...quantities.flatMap((quantity) => [
      display(prose(`${quantity.name.text}: ${quantity.meaning} (${sizeText(quantity)})`)),
      ...quantityDisplays(quantity, sheet),
    ]),
  ]);
  const heading = display([...prose(titleOf(sheet), 'textbf'), ...notes.flatMap((note) => prose(note))]);
  return [PREAMBLE, [heading, ...displays].join('\n\n')];
}

export function tableTex(table: Table): string {
  const alignment = table.columns.map((_, column) => (isNumeric(table, column) ? 'r' : 'l')).join('');
  const cells = (row: Entry[], font: string) =>
    row.map((cell) => (typeof cell === 'object' ? cell.tex : `\\${font}{${texText(String(cell))}}`));
  return array(alignment, [cells(table.columns, 'textbf'), ...table.rows.map((row) => cells(row, 'text'))]);
}

export function factsLatex({ title, topics }: Facts): string[] {
  const displays = topics.map(({ title, notes, table }) =>
    display([
      ...prose(title, 'textbf'),
      ...(table ? [`&${tableTex(table)}`] : []),
      ...notes.flatMap((note) => prose(note)),
    ]),
  );
  return [PREAMBLE, [display(prose(title, 'textbf')), ...displays].join('\n\n')];
}
