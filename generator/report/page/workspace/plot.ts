// A slice as a heat map with axes and a colour bar.
import { scaleLinear } from 'd3-scale';
import { axes, type Axis } from '../../../plots/axes.js';
import { colourBar, heatColour, heatScale } from '../../../plots/heat.js';
import { picture, type Point } from '../../../plots/shapes.js';
import { drawn, placedIn } from '../dom.js';
import { POSE_NAMES, poseUnit } from '../units.js';
import type { Plane, Slice } from './slice.js';

const SIZE: Point = [470, 375];
const AREA = { left: 62, right: 382, top: 12, bottom: 332 };
const BAR = { ...AREA, left: 392, right: 402 };
const OUTSIDE_LIMITS = 'rgb(140 148 160 / 0.35)';

/** Lays the canvas over the picture that `plot` returns. */
export const AREA_STYLE = placedIn(SIZE, AREA);

/** From a pose coordinate to a share of the plot's width or, for the second axis, of its height from below. */
export function axisScale({ coordinates, origin, step, bounds }: Plane, axis: number) {
  const [least, most] = bounds[axis];
  const at = (index: number) => origin[coordinates[axis]] + step * index;
  return scaleLinear([at(least - 0.5), at(most + 0.5)], [0, 1]);
}

function axisOf(plane: Plane, axis: number, pixels: number[]): Axis {
  const { scale: perUnit, symbol } = poseUnit(plane.coordinates[axis]);
  const ends = axisScale(plane, axis).domain();
  const scale = scaleLinear([ends[0] * perUnit, ends[1] * perUnit], pixels);
  return { scale, ticks: scale.ticks(5), title: `${POSE_NAMES[plane.coordinates[axis]]} (${symbol})` };
}

/** Paints the canvas, and returns what goes around it. */
export function plot(canvas: HTMLCanvasElement, { plane, cells }: Slice): Element {
  const heat = heatScale([...cells.values()].map(({ condition }) => condition));
  const [[left, right], [bottom, top]] = plane.bounds;
  Object.assign(canvas, { width: right - left + 1, height: top - bottom + 1 });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  for (const { column, row, isWithinLimits, condition } of cells.values()) {
    context.fillStyle = isWithinLimits ? heatColour(heat, condition) : OUTSIDE_LIMITS;
    context.fillRect(column - left, top - row, 1, 1);
  }
  const [x, y] = [axisOf(plane, 0, [AREA.left, AREA.right]), axisOf(plane, 1, [AREA.bottom, AREA.top])];
  const shapes = [...axes(AREA, x, y), ...colourBar(BAR, heat, 'condition')];
  return drawn(picture(SIZE, `${y.title} against ${x.title}`, shapes));
}
