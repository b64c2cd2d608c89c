// The colours of heat maps. Low values are good, and bright.
import { scaleLinear, scaleLog } from 'd3-scale';
import { interpolateViridis } from 'd3-scale-chromatic';
import { type Scale, ticksOf, verticalAxis } from './axes.js';
import { type Area, type Point, polyline, rectangle, type Shape } from './shapes.js';

const LEVELS = 32;
const PALETTE = Array.from({ length: LEVELS }, (_, level) => interpolateViridis(1 - level / (LEVELS - 1)));

/** To 0..1. It leaves out the worst 5%, or the flanks of a singularity would use up all the colours. */
export function heatScale(values: ArrayLike<number>): Scale {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  const least = sorted[0] ?? 0;
  const most = Math.max(sorted[Math.floor(0.95 * sorted.length)] ?? 1, least + 1e-3 * (Math.abs(least) || 1));
  return (least > 0 && most > 5 * least ? scaleLog() : scaleLinear()).domain([least, most]).clamp(true);
}

/** The last colour also stands for everything beyond the scale, and for no number. */
export const heatColour = (heat: Scale, value: number): string =>
  PALETTE[Math.floor(LEVELS * heat(value))] ?? PALETTE[LEVELS - 1];

export function colourBar(area: Area, heat: Scale, title: string): Shape[] {
  const { left, right, top, bottom } = area;
  const scale = heat.copy().range([bottom, top]);
  const arrow: Point[] = [
    [left, top],
    [(left + right) / 2, top - 0.6 * (right - left)],
    [right, top],
  ];
  return [
    ...PALETTE.map((fill, level) =>
      rectangle({ ...area, bottom: bottom - (level / LEVELS) * (bottom - top) }, { fill }),
    ),
    polyline(arrow, { fill: PALETTE[LEVELS - 1] }),
    rectangle(area, { fill: 'none', stroke: 'currentColor' }),
    ...verticalAxis({ scale, ticks: ticksOf(scale, 8), title }, right, 1),
  ];
}
