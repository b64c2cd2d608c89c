// The picture of a path: its performance map or, without one, its condition number. Each has a cursor.
import { scaleLinear, scaleLog } from 'd3-scale';
import type { PathData, PathFrame, PathRun } from '../data.js';
import { button, element, shape } from './dom.js';
import { brief } from './units.js';

export interface PathPicture {
  node: HTMLElement;
  /** What the picture's horizontal axis counts. */
  axis: keyof Pick<PathFrame, 'time' | 'progress'>;
  moveCursor(value: number): void;
}

interface Plot {
  /** The edges of the plotted area, as shares of the picture. */
  area: { left: number; right: number; top: number; bottom: number };
  domain: number[];
}

function withCursor(picture: Element, { area, domain }: Plot, seek: (value: number) => void) {
  const across = scaleLinear(domain, [area.left, area.right]).clamp(true);
  const cursor = element('i', { style: `top: ${100 * area.top}%; bottom: ${100 - 100 * area.bottom}%` });
  const node = element('div', { class: 'path-picture' }, picture, cursor);
  node.addEventListener('click', ({ clientX }) => {
    const { left, width } = node.getBoundingClientRect();
    seek(across.invert((clientX - left) / width));
  });
  return { node, moveCursor: (value: number) => void (cursor.style.left = `${100 * across(value)}%`) };
}

export function mapPicture(
  { svg, progress }: NonNullable<PathData['map']>,
  seek: (progress: number) => void,
): PathPicture {
  // The cells are a picture within the picture, which says where they lie.
  const [whole, cells] = Array.from(svg.matchAll(/<svg [^>]*>/g), ([tag]) => {
    const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) =>
      Number(new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1]),
    );
    return { x, y, width, height };
  });
  const area = {
    ...{ left: cells.x / whole.width, right: (cells.x + cells.width) / whole.width },
    ...{ top: cells.y / whole.height, bottom: (cells.y + cells.height) / whole.height },
  };
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const image = () =>
    element('img', {
      src,
      alt: 'The performance map over the path and its free coordinate, with the motions drawn on it',
    });
  const { node, moveCursor } = withCursor(image(), { area, domain: progress }, seek);
  const large: HTMLDialogElement = element(
    'dialog',
    {},
    button('Close', () => large.close()),
    element('div', { class: 'scroll' }, image()),
  );
  const foot = element(
    'div',
    { class: 'bar' },
    element('p', { class: 'hint' }, 'Click the map to go there.'),
    button('Enlarge', () => large.showModal()),
  );
  return { node: element('div', { id: 'map' }, node, foot, large), axis: 'progress', moveCursor };
}

const [WIDTH, HEIGHT] = [480, 130];
const EDGES = { left: 46, right: 468, top: 20, bottom: 110 };

export function conditionPicture({ frames }: PathRun, seek: (time: number) => void): PathPicture {
  const { left, right, top, bottom } = EDGES;
  const domain = [frames[0].time, frames[frames.length - 1].time];
  const finite = frames.filter(({ condition }) => condition >= 1 && condition < Infinity);
  const conditions = finite.length > 0 ? finite.map(({ condition }) => condition) : [1];
  const ends = [Math.min(...conditions), 1.01 * Math.max(...conditions)];
  const [x, y] = [scaleLinear(domain, [left, right]), scaleLog(ends, [bottom, top])];
  const text = (at: number[], anchor: string, content: string) =>
    shape('text', { x: at[0], y: at[1], 'text-anchor': anchor }, content);
  const picture = shape(
    'svg',
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': 'The condition number over time' },
    shape('path', { class: 'axes', d: `M${left} ${top}V${bottom}H${right}` }),
    shape('polyline', {
      points: finite.map(({ time, condition }) => `${x(time)},${y(condition)}`).join(' '),
    }),
    text([left, 11], 'start', 'condition number'),
    ...ends.map((end) => text([left - 5, y(end) + 4], 'end', brief(end))),
    ...x.ticks(5).map((tick) => text([x(tick), HEIGHT - 5], 'middle', `${tick} s`)),
  );
  const area = { left: left / WIDTH, right: right / WIDTH, top: top / HEIGHT, bottom: bottom / HEIGHT };
  return { ...withCursor(picture, { area, domain }, seek), axis: 'time' };
}
