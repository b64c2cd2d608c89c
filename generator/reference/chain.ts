// A product of fixed transforms and motions, and its derivatives by the product rule.
import { type LinkFrame, type MechanismGraph, WORLD } from '../mechanism/graph.js';
import {
  ELEMENTARY,
  IDENTITY,
  type Matrix,
  matrixOf,
  type ParameterValues,
  positionOf,
  product,
  type Screw,
  screw,
  sum,
  times,
  ZERO,
} from './transforms.js';

export type Numbers = ArrayLike<number>;

/** `origin * exp((multiplier * q[coordinate] + offset) X)`. */
interface Factor {
  origin: Matrix;
  motion: Screw;
  coordinate: number;
  multiplier: number;
  offset: number;
}

export interface MotionProduct {
  factors: Factor[];
  tip: Matrix;
  /** Those that move it, in rising order. */
  coordinates: number[];
}

function chainOf(factors: Factor[], tip: Matrix): MotionProduct {
  const coordinates = [...new Set(factors.map(({ coordinate }) => coordinate))].sort((a, b) => a - b);
  return { factors, tip, coordinates };
}

/** From the world through the tree to a frame. */
export function chainTo(graph: MechanismGraph, frame: LinkFrame, parameters: ParameterValues): MotionProduct {
  const factors: Factor[] = [];
  for (let { link } = frame; link !== WORLD; link = graph.joints[link - 1].mount.link) {
    const { mount, origin, type, axis, coordinate, multiplier, offset } = graph.joints[link - 1];
    const fixed = matrixOf([...mount.offset, ...origin], parameters);
    factors.unshift({ origin: fixed, motion: screw(type, axis), coordinate, multiplier, offset });
  }
  return chainOf(factors, matrixOf(frame.offset, parameters));
}

/** A pose is the chain `Tx Ty Tz Rx Ry Rz`. With a count of 5 it leaves out phiZ. */
export function poseChain(count: number): MotionProduct {
  const factors = Object.values(ELEMENTARY).map((motion, coordinate) => {
    return { origin: IDENTITY, motion, coordinate, multiplier: 1, offset: 0 };
  });
  return chainOf(factors.slice(0, count), IDENTITY);
}

const valuesOf = ({ factors }: MotionProduct, q: Numbers): Matrix[] =>
  factors.map(({ origin, motion, coordinate, multiplier, offset }) =>
    product(origin, motion.by(multiplier * q[coordinate] + offset)),
  );

export const endOf = (chain: MotionProduct, q: Numbers): Matrix => product(...valuesOf(chain, q), chain.tip);

/** Where each joint is before its own motion, and after it. */
export function jointPositions(chain: MotionProduct, q: Numbers): number[][] {
  const { before } = split(valuesOf(chain, q), chain.tip, product);
  return chain.factors.flatMap(({ origin }, i) =>
    [product(before[i - 1] ?? IDENTITY, origin), before[i]].map(positionOf),
  );
}

/** Adds up one term for each factor into the coordinate that drives it. */
const byCoordinate = ({ factors, coordinates }: MotionProduct, term: (factor: number) => Matrix): Matrix[] =>
  coordinates.map((k) =>
    sum(...factors.flatMap((own, i) => (own.coordinate === k ? [times(own.multiplier, term(i))] : []))),
  );

/** For each factor, the product of the factors up to and including it, and of those after it. */
function split<T>(all: T[], tip: T, join: (a: T, b: T) => T): { before: T[]; after: T[] } {
  const [before, after] = [[all[0]], [tip]];
  for (let i = 1; i < all.length; i++) {
    before.push(join(before[i - 1], all[i]));
    after.unshift(join(all[all.length - i], after[0]));
  }
  return { before, after };
}

/** The end frame's derivative by each of the chain's coordinates. */
export function derivatives(chain: MotionProduct, q: Numbers): Matrix[] {
  const { before, after } = split(valuesOf(chain, q), chain.tip, product);
  return byCoordinate(chain, (i) => product(before[i], chain.factors[i].motion.generator, after[i]));
}

/** How fast those derivatives change while the coordinates move at `qd`. */
export function derivativeRates(chain: MotionProduct, q: Numbers, qd: Numbers): Matrix[] {
  type Moving = { value: Matrix; rate: Matrix };
  const still = (value: Matrix): Moving => ({ value, rate: ZERO });
  const join = (a: Moving, b: Moving): Moving => ({
    value: product(a.value, b.value),
    rate: sum(product(a.rate, b.value), product(a.value, b.rate)),
  });
  const moving = valuesOf(chain, q).map((value, i) => {
    const { motion, multiplier, coordinate } = chain.factors[i];
    return { value, rate: times(multiplier * qd[coordinate], product(value, motion.generator)) };
  });
  const { before, after } = split(moving, still(chain.tip), join);
  return byCoordinate(
    chain,
    (i) => [before[i], still(chain.factors[i].motion.generator), after[i]].reduce(join).rate,
  );
}
