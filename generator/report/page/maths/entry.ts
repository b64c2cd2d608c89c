// One entry of a gradient: its expression, and under each name that name's own.
import type { MathNode } from 'mathjs';
import { type EntryPlace, gradientEntry } from '../../../inspect/entry.js';
import { definitionTex, display } from '../../../inspect/formats/latex.js';
import { DIGITS } from '../../../inspect/notation.js';
import type { FormulaSheet } from '../../../inspect/sheet.js';
import { printTex } from '../../../symbolic/to-mathjs.js';
import type { Definition } from '../../../symbolic/worksheet.js';
import { element, folded } from '../dom.js';
import { copyButton, inline } from './typeset.js';

export function entryView(sheet: FormulaSheet, place: EntryPlace, caption: HTMLElement): HTMLElement[] {
  const {
    formula: { tex: name },
    value,
    needed,
    usedBy,
  } = gradientEntry(sheet, place);
  const tex = (value: MathNode) => printTex(value, sheet.texOf, DIGITS);
  const line = (left: string, value: MathNode) => inline(`\\displaystyle ${left} = ${tex(value)}`);

  function unfold(definition: Definition): HTMLElement {
    const [formula, used] = [line(sheet.texOf(definition.name), definition.value), usedBy(definition.value)];
    return used.length > 0
      ? folded(formula, () => used.map(unfold))
      : element('div', { class: 'leaf' }, formula);
  }

  const latex = () =>
    display([...needed.map((definition) => definitionTex(definition, sheet)), `${name} &= ${tex(value)}`]);
  const where = usedBy(value).map(unfold);
  return [
    element('div', { class: 'bar' }, caption, copyButton('this entry, with all that it needs', latex)),
    element('div', { class: 'expression' }, line(name, value)),
    element(
      'div',
      { class: 'where' },
      where.length > 0 && element('p', { class: 'hint' }, 'where'),
      ...where,
    ),
  ];
}
