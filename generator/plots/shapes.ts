// A picture as plain data. markup.ts writes it as SVG, and the report's page makes elements of it.

export type Point = [x: number, y: number];
export type Attributes = Record<string, string | number | undefined>;

/** A string among the children is always text, never markup. */
export interface Shape {
  tag: string;
  attributes: Attributes;
  children: (Shape | string)[];
}

/** In a picture's own units, with y downwards. */
export interface Area {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Where a picture has its plotted area, and the values at that area's left and right edge. */
export interface Timeline {
  size: Point;
  area: Area;
  domain: number[];
}

/** A tenth of a pixel is fine enough, and keeps files small. */
export const rounded = (pixels: number): number => Math.round(pixels * 10) / 10;

export const shape = (tag: string, attributes: Attributes, ...children: Shape['children']): Shape => ({
  tag,
  attributes,
  children,
});

export const text = ([x, y]: Point, content: string, attributes: Attributes = {}): Shape =>
  shape('text', { x, y, ...attributes }, content);

export const polyline = (points: Point[], attributes: Attributes): Shape =>
  shape('polyline', { points: points.map((point) => point.map(rounded)).join(' '), ...attributes });

export const circle = ([cx, cy]: Point, r: number, attributes: Attributes): Shape =>
  shape('circle', { cx, cy, r, ...attributes });

export const stroke = (d: string, colour: string, width = 1): Shape =>
  shape('path', { d, fill: 'none', stroke: colour, 'stroke-width': width });

export const boxOf = ({ left, right, top, bottom }: Area) => ({
  x: left,
  y: top,
  width: right - left,
  height: bottom - top,
});

export const rectangle = (area: Area, attributes: Attributes): Shape =>
  shape('rect', { ...boxOf(area), ...attributes });

export const picture = (
  [width, height]: Point,
  label: string,
  children: Shape[],
  more?: Attributes,
): Shape => ({
  tag: 'svg',
  attributes: { ...more, viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': label },
  children,
});
