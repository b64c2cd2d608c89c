// One entry of a gradient: its expression, and under each name that name's own.
import type { MathNode } from 'mathjs';
import { definitionTex, display } from '../../../inspect/formats/latex.js';
import { DIGITS } from '../../../inspect/notation.js';
import type { Sheet } from '../../../inspect/sheet.js';
import { mathjs } from '../../../support/mathjs.js';
import { printTex } from '../../../symbolic/to-mathjs.js';
import type { Definition } from '../../../symbolic/worksheet.js';
import { element, folded } from '../dom.js';
import { copyButton, inline } from './typeset.js';

/** `name` is the entry's own symbol, in LaTeX. */
export function entryView(sheet: Sheet, name: string, cell: MathNode, caption: HTMLElement): HTMLElement[] {
  const definitions = sheet.sections.flatMap(({ quantities }) =>
    quantities.flatMap((quantity) => quantity.definitions),
  );
  const byName = new Map(definitions.map((definition) => [definition.name, definition]));
  const usedBy = (value: MathNode): Definition[] => {
    const names = value.filter(mathjs().isSymbolNode).map(String);
    return [...new Set(names)].flatMap((used) => byName.get(used) ?? []);
  };
  const tex = (value: MathNode) => printTex(value, sheet.texOf, DIGITS);
  const line = (left: string, value: MathNode) => inline(`\\displaystyle ${left} = ${tex(value)}`);

  function unfold(definition: Definition): HTMLElement {
    const [formula, used] = [line(sheet.texOf(definition.name), definition.value), usedBy(definition.value)];
    return used.length > 0
      ? folded(formula, () => used.map(unfold))
      : element('div', { class: 'leaf' }, formula);
  }

  // An entry is mostly a name, which says nothing until it is written out.
  const value = (mathjs().isSymbolNode(cell) && byName.get(cell.name)?.value) || cell;
  function latex(): string {
    const needed = new Set(usedBy(value));
    for (const definition of needed) for (const used of usedBy(definition.value)) needed.add(used);
    const ordered = definitions.filter((definition) => needed.has(definition));
    return display([
      ...ordered.map((definition) => definitionTex(definition, sheet)),
      `${name} &= ${tex(value)}`,
    ]);
  }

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
