// A script of assignments for mathjs.
import { printText } from '../../symbolic/to-mathjs.js';
import type { Facts } from '../facts.js';
import { type Quantity, type Sheet, sizeText } from '../sheet.js';
import { jsonText } from './json.js';
import { inputNotes, titleOf, WIDTH, wrapped } from './prose.js';

const comment = (paragraph: string): string[] => wrapped(paragraph, WIDTH - 2).map((line) => `# ${line}`);

function quantityLines(quantity: Quantity): string[] {
  const { name, formula, meaning, definitions, cells, isVector } = quantity;
  const rows = cells.map((row) => row.map(({ short }) => printText(short)).join(', '));
  const value =
    isVector || rows.length === 0
      ? `[${rows.join(', ')}]`
      : `[\n${rows.map((row) => `  [${row}]`).join(',\n')}\n]`;
  return [
    '',
    ...comment(`${name.text}${formula ? ` = ${formula.text}` : ''}: ${meaning} (${sizeText(quantity)})`),
    ...definitions.map((definition) => `${definition.name} = ${printText(definition.value)}`),
    `${name.text} = ${value}`,
  ];
}

const usage = (names: string[]): string =>
  `A mathjs script of plain assignments, at full precision. math.evaluate(text, scope) leaves its results in the scope: ${names.join(', ')}.`;

export function sheetScript(sheet: Sheet): string[] {
  const results = sheet.sections[sheet.sections.length - 1].quantities.map(({ name }) => name.text);
  const header = [
    titleOf(sheet),
    usage([...results, 'and every quantity named below']),
    'The scope must hold the inputs.',
    ...inputNotes(sheet),
  ];
  return [
    ...header.flatMap(comment),
    ...sheet.sections.flatMap(({ title, notes, quantities }) => [
      ...['', ...comment(`--- ${title} ---`)],
      ...notes.flatMap(comment),
      ...quantities.flatMap(quantityLines),
    ]),
  ];
}

/** JSON is mathjs too. */
export const factsScript = ({ title, data }: Facts): string[] => [
  ...[title, usage(Object.keys(data))].flatMap(comment),
  ...Object.entries(data).map(([name, value]) => `${name} = ${jsonText(value)}`),
];
