// A map as a labelled heat map, with trajectories drawn over it.
import { scaleLinear, scaleLog } from 'd3-scale';
import { interpolateViridis } from 'd3-scale-chromatic';
import Handlebars from 'handlebars';
import { nearestTurn } from '../kinematics/placement.js';
import { degrees, figure } from './failure.js';
import { FREE, OUT_OF_LIMITS, type PerformanceMap, SINGULAR_CELL, UNREACHABLE } from './map.js';
import type { Trace } from './summary.js';
import { SIGNATURES } from './signatures.js';

export interface PictureOptions {
  title?: string;
  traces?: readonly Trace[];
}

const WIDTH = 1200;
const PLOT = { left: 84, right: 1050, top: 52, bottom: 552 };
const BAR = { left: 1076, right: 1098 };
const LEVELS = 32;
const INK = '#1b1b1f';
const MARKS = [
  { state: OUT_OF_LIMITS, colour: '#c9cbd1', label: 'outside the joint limits' },
  { state: SINGULAR_CELL, colour: '#e6007e', label: 'singular' },
  { state: UNREACHABLE, colour: '#ffffff', label: 'out of reach' },
];
const LINES = ['#111111', '#1f6fff', '#e8400c', '#8a2be2', '#00876c'];

type Scale = (value: number) => number;

const round = (value: number): number => Math.round(value * 10) / 10;

/** XML has no way to write most control characters. */
const escaped = (text: string): string =>
  Handlebars.escapeExpression(text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' '));

const text = (x: number, y: number, content: string, more = ''): string =>
  `<text x="${round(x)}" y="${round(y)}" ${more}>${escaped(content)}</text>`;

const upright = (x: number, content: string): string =>
  text(
    0,
    0,
    content,
    `text-anchor="middle" transform="translate(${x} ${(PLOT.top + PLOT.bottom) / 2}) rotate(-90)"`,
  );

const box = (left: number, top: number, width: number, height: number, more: string): string =>
  `<rect x="${round(left)}" y="${round(top)}" width="${round(width)}" height="${round(height)}" ${more}/>`;

const stroke = (d: string, colour: string, width: number): string =>
  `<path d="${d}" fill="none" stroke="${colour}" stroke-width="${width}"/>`;

const haloed = (d: string, colour: string): string =>
  `<g stroke-linejoin="round" stroke-linecap="round">${stroke(d, '#fff', 5)}${stroke(d, colour, 2.4)}</g>`;

/** Low values are good, and bright. */
const colourOf = (level: number): string => interpolateViridis(1 - level / (LEVELS - 1));

export function mapSvg(map: PerformanceMap, { title = '', traces = [] }: PictureOptions = {}): string {
  const shown = map.coordinate === 'turn' ? degrees : (feed: number) => feed * 1000;
  const x = scaleLinear(cellSpan(map.stations.map(({ progress }) => progress)), [PLOT.left, PLOT.right]);
  const y = scaleLinear(cellSpan(map.rows.map(shown)), [PLOT.bottom, PLOT.top]);
  const colours = colourScale(map);
  const height = PLOT.bottom + 100 + 24 * traces.length;
  const [plotWidth, plotHeight] = [PLOT.right - PLOT.left, PLOT.bottom - PLOT.top];
  const frame = `x="${PLOT.left}" y="${PLOT.top}" width="${plotWidth}" height="${plotHeight}"`;
  const xTicks = x.ticks(10).filter((tick) => map.measure === 'time' || Number.isInteger(tick));
  const [low, high] = y.domain();
  const isWide = map.coordinate === 'turn' && high - low >= 180 && high - low <= 740;
  const yTicks = isWide
    ? Array.from({ length: 18 }, (_, i) => 45 * (Math.ceil(low / 45) + i)).filter((tick) => tick <= high)
    : y.ticks(8);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${SIGNATURES.svg} width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" ` +
      `font-family="DejaVu Sans, Verdana, sans-serif" font-size="15" fill="${INK}" role="img">`,
    `<title>${escaped(title || 'Performance map')}</title>`,
    box(0, 0, WIDTH, height, 'fill="#fff"'),
    text(PLOT.left, 32, title, 'font-size="19"'),
    `<svg ${frame} viewBox="0 0 ${map.stations.length} ${map.rows.length}" preserveAspectRatio="none" shape-rendering="crispEdges">`,
    ...cells(map, colours),
    `</svg><svg ${frame} viewBox="${PLOT.left} ${PLOT.top} ${plotWidth} ${plotHeight}">`,
    ...traces.map((trace, i) =>
      haloed(
        lineOf(map, trace, x, (value) => y(shown(value))),
        LINES[i % LINES.length],
      ),
    ),
    `</svg><rect ${frame} fill="none" stroke="${INK}"/>`,
    ...xTicks.map(
      (tick) =>
        stroke(`M${round(x(tick))} ${PLOT.bottom}v6`, INK, 1) +
        text(x(tick), PLOT.bottom + 23, figure(tick, 12), 'text-anchor="middle"'),
    ),
    ...yTicks.map(
      (tick) =>
        stroke(`M${PLOT.left} ${round(y(tick))}h-6`, INK, 1) +
        text(PLOT.left - 10, y(tick) + 5, figure(tick), 'text-anchor="end"'),
    ),
    text(
      (PLOT.left + PLOT.right) / 2,
      PLOT.bottom + 47,
      map.measure === 'time' ? 'time (s)' : 'path progress (waypoints)',
      'text-anchor="middle"',
    ),
    upright(
      26,
      map.coordinate === 'turn' ? 'turn about the tool axis, phiZ (deg)' : 'feed along the tool axis (mm)',
    ),
    ...colourBar(map, colours),
    ...legend(traces),
    '</svg>\n',
  ].join('\n');
}

/** Each value is the middle of its cell. */
function cellSpan(values: number[]): number[] {
  const [first, last] = [values[0], values[values.length - 1]];
  const half = (last - first) / (values.length - 1) / 2 || 0.5;
  return [first - half, last + half];
}

/** To 0..1, from the best free cell to where only the flanks of singularities lie beyond. */
function colourScale({ value, state }: PerformanceMap) {
  const sorted = value.filter((entry, cell) => state[cell] === FREE && Number.isFinite(entry)).sort();
  const least = sorted[0] ?? 0;
  const most = Math.max(sorted[Math.floor(0.95 * sorted.length)] ?? 1, least + 1e-3 * (Math.abs(least) || 1));
  return (least > 0 && most > 5 * least ? scaleLog() : scaleLinear()).domain([least, most]).clamp(true);
}

/** One path for each colour, of the runs of cells in each column. */
function cells({ stations, rows, value, state }: PerformanceMap, colours: Scale): string[] {
  const runs = new Map<string, string[]>();
  const palette = Array.from({ length: LEVELS }, (_, level) => colourOf(level));
  const colourAt = (cell: number) =>
    MARKS.find((mark) => mark.state === state[cell])?.colour ??
    palette[Math.min(LEVELS - 1, Math.floor(LEVELS * colours(value[cell])))];
  for (let column = 0; column < stations.length; column++) {
    for (let row = 0, end = 1; row < rows.length; row = end++) {
      const colour = colourAt(column * rows.length + row);
      while (end < rows.length && colourAt(column * rows.length + end) === colour) end++;
      if (!runs.has(colour)) runs.set(colour, []);
      runs.get(colour)?.push(`M${column}.5 ${rows.length - end}v${end - row}`);
    }
  }
  return [...runs].map(([colour, parts]) => stroke(parts.join(''), colour, 1));
}

/** A turn that leaves the map on one side comes back on the other. A cross marks a failure. */
function lineOf(
  { coordinate, rows }: PerformanceMap,
  { points, failure }: Trace,
  x: Scale,
  y: Scale,
): string {
  const [low, high] = [rows[0], rows[rows.length - 1]];
  let shift = NaN;
  const steps = points.map(([progress, value]) => {
    const stays = coordinate === 'feed' || (value >= low && value <= high);
    const drawn = stays ? value : nearestTurn(value, (low + high) / 2);
    const command = Math.abs(drawn - value - shift) < 1 ? 'L' : 'M';
    shift = drawn - value;
    return `${command}${round(x(progress))} ${round(y(drawn))}`;
  });
  return steps.join('') + (failure && points.length > 0 ? 'm-7 -7l14 14m0 -14l-14 14' : '');
}

function colourBar({ objective }: PerformanceMap, colours: ReturnType<typeof colourScale>): string[] {
  const step = (PLOT.bottom - PLOT.top) / LEVELS;
  const format = colours.tickFormat(8, '~g');
  const ticks = colours.ticks(8).filter((tick) => format(tick) !== '');
  const at = (tick: number) => PLOT.bottom - colours(tick) * (PLOT.bottom - PLOT.top);
  const width = BAR.right - BAR.left;
  return [
    ...Array.from({ length: LEVELS }, (_, level) =>
      box(BAR.left, PLOT.top, width, (LEVELS - level) * step, `fill="${colourOf(level)}"`),
    ),
    box(BAR.left, PLOT.top, width, LEVELS * step, `fill="none" stroke="${INK}"`),
    // The last colour also stands for everything beyond it.
    `<path d="M${BAR.left} ${PLOT.top}l${width / 2} -14l${width / 2} 14z" fill="${colourOf(LEVELS - 1)}"/>`,
    ...ticks.map(
      (tick) =>
        stroke(`M${BAR.right} ${round(at(tick))}h5`, INK, 1) +
        text(BAR.right + 9, at(tick) + 5, format(tick)),
    ),
    upright(WIDTH - 26, objective === 'condition' ? 'condition number' : objective),
  ];
}

function legend(traces: readonly Trace[]): string[] {
  const top = PLOT.bottom + 78;
  const marks = MARKS.map(({ colour, label }, i) => {
    const left = PLOT.left + [0, 250, 380][i];
    return box(left, top - 13, 28, 15, `fill="${colour}" stroke="#777"`) + text(left + 38, top, label);
  });
  const lines = traces.map(({ label, summary, failure }, i) => {
    const outcome = failure
      ? `stops at ${figure(failure.time, 3)} s (${[failure.status, failure.joint ?? []].flat().join(', ')})`
      : `condition number at worst ${figure(summary.worstCondition, 4)}, on average ${figure(summary.meanCondition, 3)}`;
    const y = top + 24 * (i + 1);
    return (
      haloed(`M${PLOT.left} ${y - 5}h28`, LINES[i % LINES.length]) +
      text(PLOT.left + 38, y, `${label}: ${outcome}`)
    );
  });
  return [...marks, ...lines];
}
