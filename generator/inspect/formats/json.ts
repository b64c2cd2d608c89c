import { printText } from '../../symbolic/to-mathjs.js';
import type { Facts } from '../facts.js';
import { POSE_SYMBOLS } from '../notation.js';
import { nonzerosOf, type Quantity, type Section, shapeOf, type Sheet } from '../sheet.js';

/** With lists of plain values on one line, so that a matrix reads row by row. An absent limit becomes null. */
export const jsonText = (value: unknown): string =>
  JSON.stringify(value, null, 2)
    .replace(/\[\n(?: +[^\s[{].*\n)+? *\](?=,?$)/gm, (list) =>
      list.replace(/,\n +/g, ', ').replace(/\n */g, ''),
    )
    .replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);

function quantityData(quantity: Quantity, { leg, stage }: Section) {
  const { name, meaning, formula, rows, columns, cells, isVector } = quantity;
  const shaped = <T>(entries: T[][]) => (isVector ? entries.flat() : entries);
  return {
    ...{ name: name.text, meaning, formula: formula?.text, stage, leg },
    ...{ shape: shapeOf(quantity), rows, columns, nonzeros: nonzerosOf(quantity) },
    sparsity: shaped(cells.map((row) => row.map(({ isZero }) => (isZero ? 0 : 1)))),
    entries: shaped(cells.map((row) => row.map(({ short }) => printText(short)))),
  };
}

export function sheetJson({ model, task, stage, joints, parameters, sections }: Sheet): string[] {
  const definitions = sections.flatMap(({ quantities }) =>
    quantities.flatMap((quantity) => quantity.definitions),
  );
  return [
    jsonText({
      ...{ model, task, what: stage, joints, pose: POSE_SYMBOLS.map(({ text }) => text), parameters },
      definitions: definitions.map(({ name, value }) => ({ name, expression: printText(value) })),
      quantities: sections.flatMap((section) =>
        section.quantities.map((quantity) => quantityData(quantity, section)),
      ),
    }),
  ];
}

export const factsJson = ({ data }: Facts): string[] => [jsonText(data)];
