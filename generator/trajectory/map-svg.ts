// A map as a labelled heat map, with trajectories drawn over it.
import { scaleLinear } from 'd3-scale';
import { nearestTurn } from '../kinematics/placement.js';
import { axes, type Axis, type Scale } from '../plots/axes.js';
import { colourBar, heatColour, heatScale } from '../plots/heat.js';
import { svgFile } from '../plots/markup.js';
import {
  boxOf,
  picture,
  rectangle,
  rounded,
  type Shape,
  shape,
  stroke,
  text,
  type Timeline,
} from '../plots/shapes.js';
import { figure, toDegrees } from '../support/wording.js';
import { FREE, OUT_OF_LIMITS, type PerformanceMap, SINGULAR_CELL, UNREACHABLE } from './map.js';
import type { Trace } from './summary.js';

export interface PictureOptions {
  title?: string;
  traces?: readonly Trace[];
}

const AREA = { left: 84, right: 1050, top: 52, bottom: 552 };
const BAR = { ...AREA, left: 1076, right: 1098 };
const FONT = { 'font-family': 'DejaVu Sans, Verdana, sans-serif', 'font-size': 15, fill: 'currentColor' };
const MARKS = [
  { state: OUT_OF_LIMITS, colour: '#c9cbd1', label: 'outside the joint limits' },
  { state: SINGULAR_CELL, colour: '#e6007e', label: 'singular' },
  { state: UNREACHABLE, colour: '#ffffff', label: 'out of reach' },
];
const LINES = ['#111111', '#1f6fff', '#e8400c', '#8a2be2', '#00876c'];

/** Where the picture of this map has each progress. */
export const mapTimeline = ({ stations }: PerformanceMap, { traces = [] }: PictureOptions): Timeline => ({
  size: [1200, AREA.bottom + 100 + 24 * traces.length],
  area: AREA,
  domain: cellSpan(stations.map(({ progress }) => progress)),
});

export function mapSvg(map: PerformanceMap, { title = '', traces = [] }: PictureOptions = {}): string {
  const { size, domain } = mapTimeline(map, { traces });
  const [width, height] = size;
  const shown = map.coordinate === 'turn' ? toDegrees : (feed: number) => feed * 1000;
  const [x, y] = [progressAxis(map, domain), coordinateAxis(map, cellSpan(map.rows.map(shown)))];
  const heat = heatScale(map.value.filter((_, cell) => map.state[cell] === FREE));
  const rowAt = (value: number) => y.scale(shown(value));
  const lines = traces.map((trace, i) => traceLine(lineOf(map, trace, x.scale, rowAt), i));
  const label = title || 'Performance map';
  const shapes = [
    shape('title', {}, label),
    shape('rect', { width, height, fill: '#fff' }),
    text([AREA.left, 32], title, { 'font-size': 19 }),
    cells(map, heat),
    // An inner picture clips what is drawn in it.
    shape('svg', { ...boxOf(AREA), viewBox: Object.values(boxOf(AREA)).join(' ') }, ...lines),
    ...axes(AREA, x, y),
    ...colourBar(BAR, heat, map.objective === 'condition' ? 'condition number' : map.objective),
    ...legend(traces),
  ];
  return svgFile(picture(size, label, shapes, { width, height, ...FONT, color: '#1b1b1f' }));
}

/** Each value is the middle of its cell. */
function cellSpan(values: number[]): number[] {
  const [first, last] = [values[0], values[values.length - 1]];
  const half = (last - first) / (values.length - 1) / 2 || 0.5;
  return [first - half, last + half];
}

function progressAxis({ measure }: PerformanceMap, domain: number[]): Axis {
  const scale = scaleLinear(domain, [AREA.left, AREA.right]);
  return measure === 'time'
    ? { scale, ticks: scale.ticks(10), title: 'time (s)' }
    : { scale, ticks: scale.ticks(10).filter(Number.isInteger), title: 'path progress (waypoints)' };
}

function coordinateAxis({ coordinate }: PerformanceMap, [low, high]: number[]): Axis {
  const scale = scaleLinear([low, high], [AREA.bottom, AREA.top]);
  if (coordinate === 'feed') return { scale, ticks: scale.ticks(8), title: 'feed along the tool axis (mm)' };
  const eighths = Array.from({ length: 18 }, (_, i) => 45 * (Math.ceil(low / 45) + i));
  const isWide = high - low >= 180 && high - low <= 740;
  const ticks = isWide ? eighths.filter((tick) => tick <= high) : scale.ticks(8);
  return { scale, ticks, title: 'turn about the tool axis, phiZ (deg)' };
}

/** One path for each colour, of the runs of cells in each column. */
function cells({ stations, rows, value, state }: PerformanceMap, heat: Scale): Shape {
  const runs = new Map<string, string[]>();
  const colourAt = (cell: number) =>
    MARKS.find((mark) => mark.state === state[cell])?.colour ?? heatColour(heat, value[cell]);
  for (let column = 0; column < stations.length; column++) {
    for (let row = 0, end = 1; row < rows.length; row = end++) {
      const colour = colourAt(column * rows.length + row);
      while (end < rows.length && colourAt(column * rows.length + end) === colour) end++;
      if (!runs.has(colour)) runs.set(colour, []);
      runs.get(colour)?.push(`M${column}.5 ${rows.length - end}v${end - row}`);
    }
  }
  const viewBox = `0 0 ${stations.length} ${rows.length}`;
  return shape(
    'svg',
    { ...boxOf(AREA), viewBox, preserveAspectRatio: 'none', 'shape-rendering': 'crispEdges' },
    ...[...runs].map(([colour, parts]) => stroke(parts.join(''), colour)),
  );
}

/** With a white edge, so that it shows on any colour. */
const traceLine = (d: string, index: number): Shape =>
  shape(
    'g',
    { 'stroke-linejoin': 'round', 'stroke-linecap': 'round' },
    stroke(d, '#fff', 5),
    stroke(d, LINES[index % LINES.length], 2.4),
  );

/** A turn that leaves the map on one side comes back on the other. A cross marks a failure. */
function lineOf(
  { coordinate, rows }: PerformanceMap,
  { points, failure }: Trace,
  x: Scale,
  y: (value: number) => number,
): string {
  const [low, high] = [rows[0], rows[rows.length - 1]];
  let shift = NaN;
  const steps = points.map(([progress, value]) => {
    const stays = coordinate === 'feed' || (value >= low && value <= high);
    const drawn = stays ? value : nearestTurn(value, (low + high) / 2);
    const command = Math.abs(drawn - value - shift) < 1 ? 'L' : 'M';
    shift = drawn - value;
    return `${command}${rounded(x(progress))} ${rounded(y(drawn))}`;
  });
  return steps.join('') + (failure && points.length > 0 ? 'm-7 -7l14 14m0 -14l-14 14' : '');
}

function legend(traces: readonly Trace[]): Shape[] {
  const top = AREA.bottom + 78;
  const marks = MARKS.flatMap(({ colour, label }, i) => {
    const left = AREA.left + [0, 250, 380][i];
    const swatch = { left, right: left + 28, top: top - 13, bottom: top + 2 };
    return [rectangle(swatch, { fill: colour, stroke: '#777' }), text([left + 38, top], label)];
  });
  const lines = traces.flatMap(({ label, summary, failure }, i) => {
    const outcome = failure
      ? `stops at ${figure(failure.time, 3)} s (${[failure.status, failure.joint ?? []].flat().join(', ')})`
      : `condition number at worst ${figure(summary.worstCondition, 4)}, on average ${figure(summary.meanCondition, 3)}`;
    const y = top + 24 * (i + 1);
    return [traceLine(`M${AREA.left} ${y - 5}h28`, i), text([AREA.left + 38, y], `${label}: ${outcome}`)];
  });
  return [...marks, ...lines];
}
