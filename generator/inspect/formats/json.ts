import { printText } from '../../symbolic/to-mathjs.js';
import type { FactSheet } from '../facts.js';
import { POSE_SYMBOLS } from '../notation.js';
import {
  definitionsOf,
  type FormulaSheet,
  nonzerosOf,
  type Section,
  shapeOf,
  type SheetQuantity,
} from '../sheet.js';

/** With lists of plain values on one line, so that a matrix reads row by row. An absent limit becomes null. */
export const jsonText = (value: unknown): string =>
  JSON.stringify(value, null, 2)
    .replace(/\[\n(?: +[^\s[{].*\n)+? *\](?=,?$)/gm, (list) =>
      list.replace(/,\n +/g, ', ').replace(/\n */g, ''),
    )
    .replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);

function quantityData(quantity: SheetQuantity, { leg, stage }: Section) {
  const { name, meaning, formula, rows, columns, cells, isVector } = quantity;
  const shaped = <T>(entries: T[][]) => (isVector ? entries.flat() : entries);
  return {
    ...{ name: name.text, meaning, formula: formula?.text, stage, leg },
    ...{ shape: shapeOf(quantity), rows, columns, nonzeros: nonzerosOf(quantity) },
    sparsity: shaped(cells.map((row) => row.map(({ isZero }) => (isZero ? 0 : 1)))),
    entries: shaped(cells.map((row) => row.map(({ short }) => printText(short)))),
  };
}

export function sheetJson(sheet: FormulaSheet): string[] {
  const { model, task, stage, joints, parameters, sections, data } = sheet;
  return [
    jsonText({
      ...{
        model,
        task,
        what: stage,
        joints,
        pose: POSE_SYMBOLS.map(({ text }) => text),
        parameters,
        ...data,
      },
      definitions: definitionsOf(sheet).map(({ name, value }) => ({ name, expression: printText(value) })),
      quantities: sections.flatMap((section) =>
        section.quantities.flatMap((quantity) =>
          quantity.cells.length > 0 ? [quantityData(quantity, section)] : [],
        ),
      ),
      equations: sections[sections.length - 1].equations?.map(({ name, formula, meaning }) => {
        return { name: name.text, expression: formula.text, meaning };
      }),
    }),
  ];
}

export const factsJson = ({ data }: FactSheet): string[] => [jsonText(data)];
