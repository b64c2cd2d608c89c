// From a route over cells to a course that a machine can follow.
import { isBlocked, type Route, type Terrain, wrapped } from './route.js';

export interface Smoothing {
  /** Of the averaging, in columns. */
  width: number;
  /** In rows: how far to keep from the last cell before a blocked one where there is room, and at least. */
  padding: number;
  leastPadding: number;
  isStartGiven: boolean;
}

/** How much worse than the route's worst value the cells may be that the smoothed route visits. */
const SLACK = 0.005;
/** In rows: how far a corridor is followed from the route, and how closely it is kept. */
const REACH = 90;
const TOLERANCE = 0.02;
const MOST_ROUNDS = 400;

/**
 * The controls of a spline: the route, averaged, then pushed back among the good cells around it. The pushes are
 * averaged too, so that the contacts leave no kinks. Both ends stay level.
 */
export function smoothRoute(terrain: Terrain, route: Route, smoothing: Smoothing): number[] {
  const { width, isStartGiven } = smoothing;
  const end = route.rows.length - 1;
  if (end < 3) return route.rows;
  const bounds = corridor(terrain, route, smoothing);
  const excess = (row: number, column: number) =>
    Math.min(Math.max(row, bounds[column][0]), bounds[column][1]) - row;
  const inner = (column: number) => Math.min(Math.max(column, 1), end - 1);
  const average = (values: number[]) =>
    values.map((value, column) => {
      const at = inner(column);
      return column <= 1 && isStartGiven ? value : (values[at - 1] + 2 * values[at] + values[at + 1]) / 4;
    });
  const repeated = (passes: number, start: number[], pass: typeof average) =>
    Array.from({ length: Math.ceil(passes) }).reduce<number[]>(pass, start);

  let rows = repeated(2 * width * width, route.rows, (before) =>
    average(before.map((row, column) => row + excess(row, column))),
  );
  const contactPasses = (width * width) / 2 + 1;
  rows = repeated(contactPasses, rows, average);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = rows;
    const pushes = before.map((_, column) => excess(splineAt(before, column), column));
    if (isStartGiven) pushes[0] = pushes[1] = 0;
    if (pushes.every((push) => Math.abs(push) < TOLERANCE)) break;
    rows = repeated(contactPasses, pushes, average).map((push, column) => before[column] + push);
  }
  return rows;
}

/** For each column, the run of good rows around the route, less the padding beside blocked cells. */
function corridor(
  terrain: Terrain,
  route: Route,
  { padding, leastPadding, isStartGiven }: Smoothing,
): number[][] {
  const { rows, value, wraps } = terrain;
  const ceiling = route.worst + SLACK * Math.abs(route.worst);
  return route.rows.map((centre, column) => {
    if (isStartGiven && column <= 1) return [centre, centre];
    const isGood = (row: number) =>
      (wraps || (row >= 0 && row < rows)) && value[column * rows + wrapped(row, rows)] <= ceiling;
    const [low, high] = [-1, 1].map((step) => {
      let row = centre;
      while (Math.abs(row - centre) < REACH && isGood(row + step)) row += step;
      return row;
    });
    const [below, above] = [+isBlocked(terrain, column, low - 1), +isBlocked(terrain, column, high + 1)];
    if (below && above)
      return [1, -1].map((step, i) => [low, high][i] + step * Math.min(padding, (high - low) / 2));
    const gap = Math.max(leastPadding, Math.min(padding, high - low));
    return below
      ? [low + gap, Math.max(high, low + gap)]
      : above
        ? [Math.min(low, high - gap), high - gap]
        : [low, high];
  });
}

/** The cubic B-spline of evenly spaced control values, at a position that counts them. It rests beyond level ends. */
export function splineAt(controls: readonly number[], position: number): number {
  const end = controls.length - 1;
  const at = Math.min(Math.max(position, 0), end);
  const index = Math.floor(at);
  const [a, c, d] = [-1, 1, 2].map((k) => controls[Math.min(Math.max(index + k, 0), end)] - controls[index]);
  const t = at - index;
  return controls[index] + (a * (1 - t) ** 3 + c * (1 + 3 * t * (1 + t - t * t)) + d * t ** 3) / 6;
}
