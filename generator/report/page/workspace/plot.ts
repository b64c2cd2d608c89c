// A slice as a heat map with axes and a colour bar.
import { scaleLinear, scaleLog } from 'd3-scale';
import { interpolateViridis } from 'd3-scale-chromatic';
import { element } from '../dom.js';
import { brief, POSE_NAMES, poseUnit } from '../units.js';
import type { Plane, Slice } from './slice.js';

const OUTSIDE_LIMITS = 'rgb(140 148 160 / 0.35)';

/** Low is good, and bright, as on a performance map. */
const colourOf = (share: number): string => interpolateViridis(1 - share);

/** From a pose coordinate to a share of the plot's width or, for the second axis, of its height from below. */
export function axisScale({ coordinates, origin, step, bounds }: Plane, axis: number) {
  const [least, most] = bounds[axis];
  return scaleLinear(
    [least - 0.5, most + 0.5].map((index) => origin[coordinates[axis]] + step * index),
    [0, 1],
  );
}

const tick = (side: 'left' | 'bottom', share: number, text: string): HTMLElement =>
  element('span', { style: `${side}: ${100 * share}%` }, text.replace('-', '−'));

function axisOf(plane: Plane, axis: number): HTMLElement[] {
  const { scale: perUnit, symbol } = poseUnit(plane.coordinates[axis]);
  const scale = axisScale(plane, axis);
  const values = scaleLinear(
    scale.domain().map((end) => end * perUnit),
    [0, 1],
  ).ticks(5);
  const ticks = values.map((value) => tick(axis ? 'bottom' : 'left', scale(value / perUnit), String(value)));
  return [
    element('div', { class: `ticks ${'xy'[axis]}` }, ...ticks),
    element('div', { class: `title ${'xy'[axis]}` }, `${POSE_NAMES[plane.coordinates[axis]]} (${symbol})`),
  ];
}

/** Paints the canvas, and returns what goes around it. */
export function plot(canvas: HTMLCanvasElement, { plane, cells }: Slice): HTMLElement[] {
  const conditions = [...cells.values()]
    .map(({ condition }) => condition)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  // A few cells beside a singularity would otherwise use up all the colours.
  const [least = 1, most = 1] = [0, Math.floor(0.98 * conditions.length)].map((index) =>
    conditions.at(index),
  );
  const shareOf = scaleLog([least, Math.max(most, 1.05 * least)], [0, 1]).clamp(true);
  const [[left, right], [bottom, top]] = plane.bounds;
  Object.assign(canvas, { width: right - left + 1, height: top - bottom + 1 });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  for (const { column, row, isWithinLimits, condition } of cells.values()) {
    const share = Number.isFinite(condition) ? shareOf(condition) : 1;
    context.fillStyle = isWithinLimits ? colourOf(share) : OUTSIDE_LIMITS;
    context.fillRect(column - left, top - row, 1, 1);
  }
  const stops = Array.from({ length: 11 }, (_, i) => colourOf(i / 10));
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((share) => tick('bottom', share, brief(shareOf.invert(share))));
  ticks[ticks.length - 1].prepend('≥');
  const bar = element(
    'div',
    { class: 'bar', style: `background: linear-gradient(to top, ${stops.join()})` },
    ...ticks,
  );
  return [
    ...axisOf(plane, 0),
    ...axisOf(plane, 1),
    bar,
    element('div', { class: 'title bar-title' }, 'condition'),
  ];
}
