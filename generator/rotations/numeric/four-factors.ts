import { apply, cross, dot, type Matrix, range } from '../../symbolic/matrix.js';
import { angleBetween } from '../axis.js';
import { firstAngleArcs, safestFirstAngle, withoutFactor } from '../four-axes.js';
import { decompose, type Reachability } from './angles.js';
import {
  areParallel,
  number,
  radians,
  readBranch,
  readChain,
  readChoice,
  readNumber,
  readRotation,
  readWeights,
  ROUNDING,
  wrap,
} from './read.js';
import type { Axes, Branch, Numbers, Rows } from './types.js';

export interface FourAngles extends Reachability {
  angles: [number, number, number, number];
  /** The three angles that were solved for are in gimbal lock, and the last of them is 0. */
  locked: boolean;
}

export interface FourAxisOptions {
  /** Default +1. */
  branch?: Branch;
  /** The angle to hold, by its index from 0. Default: the first, at the value furthest from a singularity. */
  fixed?: { index: number; angle: number };
}

/** Undefined if the fixed angle makes two of the remaining neighbours parallel. */
function withFixed(
  rotation: Matrix,
  axes: Matrix,
  index: number,
  angle: number,
  branch: Branch,
): FourAngles | undefined {
  const rest = withoutFactor(axes, rotation, index, angle);
  if ([0, 2].some((outer) => areParallel(rest.axes[outer], rest.axes[1]))) return undefined;
  const { angles, locked, reachable, miss, discriminant } = decompose(rest.rotation, rest.axes, branch);
  const all = angles.toSpliced(index, 0, wrap(angle)) as FourAngles['angles'];
  return { angles: all, locked, reachable, miss, discriminant };
}

function safest(rotation: Matrix, axes: Matrix, branch: Branch): FourAngles {
  const free = Math.hypot(...(cross(axes[0], apply(rotation, axes[3])) as number[])) < 1e-13;
  const angle = free ? 0 : radians(safestFirstAngle(axes, rotation, branch));
  return withFixed(rotation, axes, 0, angle, branch) as FourAngles;
}

/** One of the family of angles about four axes (Brezov 2018). The default succeeds whenever any does. */
export function fourAxisAngles(
  rotation: Rows,
  axes: Axes,
  { branch = 1, fixed }: FourAxisOptions = {},
): FourAngles {
  const [target, chain] = [readRotation('rotation', rotation), readChain(axes, 4)];
  readBranch('branch', branch);
  if (!fixed) return safest(target, chain, branch);
  const index = readChoice('fixed.index', fixed.index, range(4));
  const result = withFixed(target, chain, index, readNumber('fixed.angle', fixed.angle), branch);
  if (!result) throw new RangeError(`fixed.angle makes axes[${index - 1}] and axes[${index + 1}] parallel`);
  return result;
}

function arcs(rotation: Matrix, axes: Matrix): [number, number][] {
  if (!safest(rotation, axes, 1).reachable) return [];
  const bounds = firstAngleArcs(axes, rotation);
  const [centre, inner, outer] = [radians(bounds.centre), number(bounds.inner), number(bounds.outer)];
  const arc = (from: number, length: number): [number, number] => [wrap(from), wrap(from) + length];
  if (inner === 0) return outer === Math.PI ? [[-Math.PI, Math.PI]] : [arc(centre - outer, 2 * outer)];
  if (outer === Math.PI) return [arc(centre + inner, 2 * (Math.PI - inner))];
  return [arc(centre - outer, outer - inner), arc(centre + inner, outer - inner)];
}

/** The values that the first of four angles can take: up to two arcs `[from, to]`. `to` may exceed pi. */
export const spareAngleArcs = (rotation: Rows, axes: Axes): [number, number][] =>
  arcs(readRotation('rotation', rotation), readChain(axes, 4));

/** Whether turns about these axes, in this order, can give every rotation. */
export function reachesEveryRotation(axes: Axes): boolean {
  const chain = readChain(axes);
  const acute = chain.slice(1).map((axis, i) => number(angleBetween(chain[i], axis)));
  return acute.reduce((sum, angle) => sum + Math.min(angle, Math.PI - angle), 0) >= Math.PI - ROUNDING;
}

const SCAN_STEPS = 48;

/** Calls the cost along an interval, then closes in on each dip. It may have kinks and infinite stretches. */
function explore(cost: (x: number) => number, from: number, to: number): void {
  const spacing = (to - from) / SCAN_STEPS;
  const costs = range(SCAN_STEPS + 1).map((i) => cost(from + i * spacing));
  costs.forEach((lowest, i) => {
    if (!(lowest < (costs[i - 1] ?? Infinity) && lowest <= (costs[i + 1] ?? Infinity))) return;
    let x = from + i * spacing;
    for (let step = spacing / 2; step > 1e-7; step /= 2) {
      for (const trial of [x - step, x + step]) {
        const value = cost(trial);
        if (value < lowest) [x, lowest] = [trial, value];
      }
    }
  });
}

/**
 * The four angles with the least sum of `weight * |angle|`, by a scan with refinement. A rotation out of
 * reach gets the answer of `fourAxisAngles`.
 */
export function cheapestFourAxisAngles(
  rotation: Rows,
  axes: Axes,
  options: { weights?: Numbers } = {},
): FourAngles & { cost: number } {
  const [target, chain] = [readRotation('rotation', rotation), readChain(axes, 4)];
  const weights = readWeights(options.weights, 4);
  const priced = (result: FourAngles) => ({
    ...result,
    cost: number(dot(weights, result.angles.map(Math.abs))),
  });
  let best = priced(safest(target, chain, 1));
  if (!best.reachable) return best;

  // Near a singularity some angles race while others crawl, so each takes its turn as the scanned one.
  for (const index of range(4)) {
    for (const branch of [1, -1] as const) {
      const cost = (angle: number) => {
        const result = withFixed(target, chain, index, angle, branch);
        if (!result?.reachable) return Infinity;
        const candidate = priced(result);
        if (candidate.cost < best.cost) best = candidate;
        return candidate.cost;
      };
      cost(0); // The cost has its kinks, and most of its minima, where an angle is zero.
      for (const [from, to] of index === 0 ? arcs(target, chain) : [[-Math.PI, Math.PI]])
        explore(cost, from, to);
    }
  }
  return best;
}
