// Axes. They take their colour and their font size from the picture.
import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from 'd3-scale';
import { figure } from '../support/wording.js';
import { type Area, type Point, polyline, rectangle, type Shape, shape, text } from './shapes.js';

export type Scale = ScaleContinuousNumeric<number, number>;

export interface Axis {
  /** To the picture's units. */
  scale: Scale;
  ticks: number[];
  title: string;
}

const INK = { fill: 'none', stroke: 'currentColor' };
const TICK = 5;

const line = (...points: Point[]): Shape => polyline(points, INK);

/** About `count` round values. A wide logarithmic scale keeps those that d3 would label. */
export function ticksOf(scale: Scale, count: number): number[] {
  const format = scale.tickFormat(count, '~g');
  return scale.ticks(count).filter((tick) => format(tick) !== '');
}

/** With some room around the values, and logarithmic if they span more than a factor of eight. */
export function axisAround(values: number[], pixels: number[], title: string, count = 6): Axis {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (least > 0 && most > 8 * least) {
    const scale = scaleLog([least / 1.2, most * 1.2], pixels);
    const round = scale.ticks().filter((tick) => /^[125]e/.test(tick.toExponential(0)));
    return { scale, ticks: round.length <= 2 * count ? round : ticksOf(scale, count), title };
  }
  // Values that differ only by rounding must not get ticks of twelve digits.
  const room = Math.max(0.07 * (most - least), 1e-3 * Math.abs(most)) || 0.07;
  const scale = scaleLinear([least - room, most + room], pixels);
  return { scale, ticks: scale.ticks(count), title };
}

const tickText = (tick: number): string => figure(tick, 12).replace('-', '−');

/** Ticks and an upright title, to the left of `x` for the side -1 and to its right for 1. */
export function verticalAxis({ scale, ticks, title }: Axis, x: number, side: -1 | 1): Shape[] {
  const [bottom, top] = scale.range();
  const anchor = side < 0 ? 'end' : 'start';
  // A digit is at most 0.64 em wide.
  const clearance = 0.64 * Math.max(0, ...ticks.map((tick) => tickText(tick).length)) + 1;
  return [
    ...ticks.flatMap((tick) => [
      line([x, scale(tick)], [x + side * TICK, scale(tick)]),
      text([x + side * (TICK + 3), scale(tick)], tickText(tick), { dy: '0.35em', 'text-anchor': anchor }),
    ]),
    text([0, 0], title, {
      transform: `translate(${x + side * TICK} ${(top + bottom) / 2}) rotate(-90)`,
      dy: `${figure(side < 0 ? -clearance : clearance + 0.7, 2)}em`,
      'text-anchor': 'middle',
    }),
  ];
}

/** A frame around the area, with `x` below it and `y` to its left. */
export function axes(area: Area, x: Axis, y: Axis): Shape[] {
  const below = (at: number, label: string, dy: string) =>
    text([at, area.bottom + TICK], label, { dy, 'text-anchor': 'middle' });
  return [
    rectangle(area, INK),
    ...x.ticks.flatMap((tick) => [
      line([x.scale(tick), area.bottom], [x.scale(tick), area.bottom + TICK]),
      below(x.scale(tick), tickText(tick), '1.15em'),
    ]),
    below((area.left + area.right) / 2, x.title, '2.7em'),
    ...verticalAxis(y, area.left, -1),
  ];
}

export const grid = ({ left, right, top, bottom }: Area, x: Axis, y: Axis): Shape =>
  shape(
    'g',
    { opacity: 0.1 },
    ...x.ticks.map((tick) => line([x.scale(tick), top], [x.scale(tick), bottom])),
    ...y.ticks.map((tick) => line([left, y.scale(tick)], [right, y.scale(tick)])),
  );
