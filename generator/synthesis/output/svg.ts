// SVG as text. Styles are classes of the page.
import Handlebars from 'handlebars';

export type Point = [x: number, y: number];
type Attributes = Record<string, string | number | undefined>;

const short = (value: number): number => Number(value.toFixed(1));

/** `children` are markup; for text, use `label`. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined
      ? []
      : ` ${key}="${typeof value === 'number' ? short(value) : Handlebars.escapeExpression(value)}"`,
  );
  return `<${name}${written.join('')}${children.length > 0 ? `>${children.join('')}</${name}>` : '/>'}`;
}

export const label = (name: 'text' | 'title', attributes: Attributes, text: string): string =>
  element(name, attributes, Handlebars.escapeExpression(text));

export const polyline = (className: string, points: Point[], attributes: Attributes = {}): string =>
  element('polyline', {
    class: className,
    points: points.map((point) => point.map(short)).join(' '),
    ...attributes,
  });

export const circle = (className: string, [cx, cy]: Point, r: number, attributes: Attributes = {}): string =>
  element('circle', { class: className, cx, cy, r, ...attributes });

export const svg = (width: number, height: number, description: string, children: string[]): string =>
  element('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': description }, ...children);
