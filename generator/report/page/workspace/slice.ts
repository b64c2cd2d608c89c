// A plane of poses, flooded from the robot's posture: each cell is solved from a neighbour's joints.
import type { Steering } from '../steering.js';

export interface Cell {
  column: number;
  row: number;
  isWithinLimits: boolean;
  pose: number[];
  q: Float64Array;
  condition: number;
}

export interface Plane {
  /** The two pose coordinates. Cell (0, 0) is at `origin`. */
  coordinates: number[];
  origin: number[];
  step: number;
  /** The least and the most column, and row. */
  bounds: number[][];
}

const NEIGHBOURS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

export const keyOf = (column: number, row: number): string => `${column} ${row}`;

/** Yields after each cell, so that the caller can pause. Cells within the limits are expanded first. */
export function* flood(
  steering: Steering,
  plane: Plane,
  seed: Float64Array,
): Generator<void, Map<string, Cell>> {
  const { coordinates, origin, step, bounds } = plane;
  const cells = new Map<string, Cell>();
  const [inside, outside]: Cell[][] = [[], []];
  function visit(place: number[], from: Pick<Cell, 'pose' | 'q' | 'isWithinLimits'>): void {
    const [column, row] = place;
    const known = cells.get(keyOf(column, row));
    if (known && (known.isWithinLimits || !from.isWithinLimits)) return;
    if (place.some((index, i) => index < bounds[i][0] || index > bounds[i][1])) return;
    const [pose, q] = [[...from.pose], Float64Array.from(from.q)];
    coordinates.forEach((coordinate, i) => (pose[coordinate] = origin[coordinate] + step * place[i]));
    const status = steering.reach(pose, q);
    const isWithinLimits = status === 'solved';
    if (!isWithinLimits && (known || status !== 'out-of-limits')) return;
    q.set(steering.solver.best);
    const cell = {
      column,
      row,
      isWithinLimits,
      pose,
      q,
      condition: isWithinLimits ? steering.solver.condition(q) : NaN,
    };
    cells.set(keyOf(column, row), cell);
    (isWithinLimits ? inside : outside).push(cell);
  }
  visit([0, 0], { pose: origin, q: seed, isWithinLimits: true });
  for (let cell; (cell = inside.shift() ?? outside.shift());) {
    for (const [right, up] of NEIGHBOURS) visit([cell.column + right, cell.row + up], cell);
    yield;
  }
  return cells;
}

const [COARSE, FINE] = [16, 80];

/** Finds the workspace's extent on a coarse grid within `reach` of the origin, then fills a square around it. */
export function* slice(
  steering: Steering,
  coordinates: number[],
  origin: number[],
  seed: Float64Array,
  reach: number,
) {
  const around = [-COARSE, COARSE];
  const coarse = yield* flood(
    steering,
    { coordinates, origin, step: reach / COARSE, bounds: [around, around] },
    seed,
  );
  const found = [...coarse.values()].filter(({ isWithinLimits }) => isWithinLimits);
  const spans = (['column', 'row'] as const).map((axis) => {
    const indices = [0, ...found.map((cell) => cell[axis])];
    return [Math.max(Math.min(...indices) - 1.5, -COARSE), Math.min(Math.max(...indices) + 1.5, COARSE)];
  });
  const fineness = FINE / Math.max(...spans.map(([least, most]) => most - least));
  const bounds = spans.map(([least, most]) => {
    const first = Math.round(((least + most) * fineness - FINE) / 2);
    return [first, first + FINE];
  });
  const plane: Plane = { coordinates, origin, step: reach / COARSE / fineness, bounds };
  return { plane, cells: yield* flood(steering, plane, seed) };
}

export type Slice = { plane: Plane; cells: Map<string, Cell> };
