import Handlebars from 'handlebars';
import { rounded, type Shape } from './shapes.js';
import { SIGNATURES } from './signatures.js';

/** XML has no way to write most control characters. */
const escaped = (text: string): string =>
  Handlebars.escapeExpression(text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' '));

/** SVG text, for a file or for a page. */
export function markup(node: Shape | string): string {
  if (typeof node === 'string') return escaped(node);
  const { tag, attributes, children } = node;
  const written = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? '' : ` ${name}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`,
  );
  return `<${tag}${written.join('')}${children.length > 0 ? `>${children.map(markup).join('')}</${tag}>` : '/>'}`;
}

/** A picture as a file of its own. */
export const svgFile = (picture: Shape): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${SIGNATURES.svg}${markup(picture).slice('<svg'.length)}\n`;
