// The best route over a map, by dynamic programming: first the lowest worst value, then the lowest mean.

/** The most rows that a route can shift by from one column to the next: the bits of a 32-bit number, less one. */
export const LONGEST_SHIFT = 15;

export interface Terrain {
  columns: number;
  rows: number;
  /** At `column * rows + row`. Infinite where no route may pass. */
  value: Float64Array;
  /** Bit `LONGEST_SHIFT + shift` is set if a route may go from the cell to the next column with that shift. */
  moves: Int32Array;
  /** Whether the first row follows the last. */
  wraps: boolean;
}

export interface Route {
  /** For each column up to the last that any route reaches. On a terrain that wraps they run on past its ends. */
  rows: number[];
  worst: number;
}

/** Among routes that are equally good, prefer steady ones that start near `homeRow`. As shares of the worst value. */
const SHIFT_COST = 1e-5;
const START_COST = 1e-8;

export const wrapped = (row: number, rows: number): number => ((row % rows) + rows) % rows;

/** Whether no route may pass a cell. Beyond the ends of a terrain that does not wrap there is none. */
export const isBlocked = ({ rows, value, wraps }: Terrain, column: number, row: number): boolean =>
  (wraps || (row >= 0 && row < rows)) && value[column * rows + wrapped(row, rows)] === Infinity;

/** Without the moves that would leap over rows which are blocked before and after. */
export function openTerrain(terrain: Terrain): Terrain {
  const moves = terrain.moves.map((bits, cell) => {
    const [column, row] = [Math.floor(cell / terrain.rows), cell % terrain.rows];
    let open = 1 << LONGEST_SHIFT;
    for (let step = -1; step <= 1; step += 2) {
      for (let shift = step; Math.abs(shift) <= LONGEST_SHIFT && bits !== 0; shift += step) {
        if (isBlocked(terrain, column, row + shift) && isBlocked(terrain, column + 1, row + shift)) break;
        open |= 1 << (LONGEST_SHIFT + shift);
      }
    }
    return bits & open;
  });
  return { ...terrain, moves };
}

/** A route starts in `homeRow` if `isStartGiven`, and else anywhere. */
export function bestRoute(terrain: Terrain, longest: number, homeRow: number, isStartGiven: boolean): Route {
  const { rows, value } = terrain;
  const mayStart = (row: number) => !isStartGiven || row === homeRow;
  const lowest = sweep(
    terrain,
    longest,
    (row) => (mayStart(row) ? value[row] : Infinity),
    (before, cell) => Math.max(before, value[cell]),
  );
  if (lowest.rows.length === 0) return { rows: [], worst: Infinity };
  const scale = Math.abs(lowest.cost) || 1;
  const cost = (cell: number) => (value[cell] <= lowest.cost + 1e-9 * scale ? value[cell] / scale : Infinity);
  const steadiest = sweep(
    { ...terrain, columns: lowest.rows.length },
    longest,
    (row) =>
      mayStart(row) ? cost(row) + (START_COST * Math.abs(row - homeRow) * terrain.columns) / rows : Infinity,
    (before, cell, shift) => before + cost(cell) + SHIFT_COST * shift * shift,
  );
  return { rows: steadiest.rows, worst: lowest.cost };
}

function sweep(
  { columns, rows, moves, wraps }: Terrain,
  longest: number,
  startCost: (row: number) => number,
  extend: (before: number, cell: number, shift: number) => number,
): { rows: number[]; cost: number } {
  const shifts = new Int8Array(columns * rows);
  let costs = Float64Array.from({ length: rows }, (_, row) => startCost(row));
  let column = 0;
  for (; column + 1 < columns; column++) {
    const next = new Float64Array(rows).fill(Infinity);
    for (let row = 0; row < rows; row++) {
      if (costs[row] === Infinity) continue;
      for (let shift = -longest; shift <= longest; shift++) {
        if (!((moves[column * rows + row] >> (LONGEST_SHIFT + shift)) & 1)) continue;
        const to = wraps ? wrapped(row + shift, rows) : row + shift;
        const cost = extend(costs[row], (column + 1) * rows + to, shift);
        if (!(cost < next[to])) continue;
        next[to] = cost;
        shifts[(column + 1) * rows + to] = shift;
      }
    }
    if (next.every((cost) => cost === Infinity)) break;
    costs = next;
  }
  const cost = costs.reduce((least, entry) => Math.min(least, entry));
  if (cost === Infinity) return { rows: [], cost };
  const route = [costs.indexOf(cost)];
  for (; column > 0; column--) {
    const row = route[route.length - 1];
    route.push(row - shifts[column * rows + wrapped(row, rows)]);
  }
  const offset = route[route.length - 1] - wrapped(route[route.length - 1], rows);
  return { rows: route.reverse().map((row) => row - offset), cost };
}
