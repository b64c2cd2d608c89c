// The picture of a path: its performance map or, without one, its condition number. Each has a cursor.
import { scaleLinear } from 'd3-scale';
import { axes, axisAround } from '../../plots/axes.js';
import { picture, type Point, polyline, type Timeline } from '../../plots/shapes.js';
import type { PathData, PathFrame, PathRun } from '../data.js';
import { button, drawn, element, placedIn } from './dom.js';

export interface PathPicture {
  node: HTMLElement;
  /** What the picture's horizontal axis counts. */
  axis: keyof Pick<PathFrame, 'time' | 'progress'>;
  moveCursor(value: number): void;
}

function withCursor(image: Element, { size, area, domain }: Timeline, seek: (value: number) => void) {
  const across = scaleLinear(domain, [0, 1]).clamp(true);
  const cursor = element('i');
  const track = element('div', { style: placedIn(size, area) }, cursor);
  const node = element('div', { class: 'path-picture' }, image, track);
  node.addEventListener('click', ({ clientX }) => {
    const { left, width } = track.getBoundingClientRect();
    seek(across.invert((clientX - left) / width));
  });
  return { node, moveCursor: (value: number) => void (cursor.style.left = `${100 * across(value)}%`) };
}

export function mapPicture(
  { svg, timeline }: NonNullable<PathData['map']>,
  seek: (progress: number) => void,
): PathPicture {
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const image = () =>
    element('img', {
      src,
      alt: 'The performance map over the path and its free coordinate, with the motions drawn on it',
    });
  const { node, moveCursor } = withCursor(image(), timeline, seek);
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

export function conditionPicture({ frames }: PathRun, seek: (time: number) => void): PathPicture {
  const size: Point = [480, 160];
  const area = { left: 66, right: 468, top: 6, bottom: 120 };
  const domain = [frames[0].time, frames[frames.length - 1].time];
  const finite = frames.filter(({ condition }) => condition >= 1 && condition < Infinity);
  const conditions = finite.length > 0 ? finite.map(({ condition }) => condition) : [1];
  const x = scaleLinear(domain, [area.left, area.right]);
  const y = axisAround(conditions, [area.bottom, area.top], 'condition number', 4);
  const curve = finite.map(({ time, condition }): Point => [x(time), y.scale(condition)]);
  const image = picture(size, 'The condition number over time', [
    ...axes(area, { scale: x, ticks: x.ticks(5), title: 'time (s)' }, y),
    polyline(curve, { class: 'curve' }),
  ]);
  return { ...withCursor(drawn(image), { size, area, domain }, seek), axis: 'time' };
}
