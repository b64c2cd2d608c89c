// A product of fixed transforms and motions, and its derivatives by the product rule.
import type { Leg, Mechanism, Transform } from '../mechanism/mechanism.js';
import { ELEMENTARY, IDENTITY, type Matrix, matrixOf, type ParameterValues, product } from './transforms.js';
import { reversed, type Screw, screw, sum, times, ZERO } from './transforms.js';

/** `origin * exp((multiplier * q[coordinate] + offset) X)`. */
interface Link {
  origin: Matrix;
  motion: Screw;
  coordinate: number;
  multiplier: number;
  offset: number;
}

export interface Chain {
  links: Link[];
  tip: Matrix;
}

/** From the world to the end effector frame, through one leg. */
export function legChain(mechanism: Mechanism, leg: Leg, parameters: ParameterValues): Chain {
  const fixed = (...transforms: Transform[]) => matrixOf(transforms.flat(), parameters);
  const links = leg.chain.map((joint, i) => ({
    ...joint,
    origin: i === 0 ? fixed(mechanism.base, leg.base, joint.origin) : fixed(joint.origin),
    motion: screw(joint.type, joint.axis),
  }));
  return { links, tip: fixed(leg.tip, reversed(leg.platform), mechanism.tool) };
}

/** A pose is the chain `Tx Ty Tz Rx Ry Rz`. With a count of 5 it leaves out phiZ. */
export function poseChain(count: number): Chain {
  const links = Object.values(ELEMENTARY).map((motion, coordinate) => {
    return { origin: IDENTITY, motion, coordinate, multiplier: 1, offset: 0 };
  });
  return { links: links.slice(0, count), tip: IDENTITY };
}

const factors = ({ links }: Chain, q: number[]): Matrix[] =>
  links.map((link) =>
    product(link.origin, link.motion.by(link.multiplier * q[link.coordinate] + link.offset)),
  );

export const endOf = (chain: Chain, q: number[]): Matrix => product(...factors(chain, q), chain.tip);

/** Adds up one term for each link into the coordinate that drives it. */
const byCoordinate = ({ links }: Chain, q: number[], term: (link: number) => Matrix): Matrix[] =>
  q.map((_, k) =>
    sum(
      ZERO,
      ...links.flatMap((link, i) => (link.coordinate === k ? [times(link.multiplier, term(i))] : [])),
    ),
  );

/** For each link, the product of the factors up to and including it, and of those after it. */
function split<T>(all: T[], tip: T, join: (a: T, b: T) => T): { before: T[]; after: T[] } {
  const [before, after] = [[all[0]], [tip]];
  for (let i = 1; i < all.length; i++) {
    before.push(join(before[i - 1], all[i]));
    after.unshift(join(all[all.length - i], after[0]));
  }
  return { before, after };
}

/** The end frame's derivative by each coordinate. */
export function derivatives(chain: Chain, q: number[]): Matrix[] {
  const { before, after } = split(factors(chain, q), chain.tip, product);
  return byCoordinate(chain, q, (i) => product(before[i], chain.links[i].motion.generator, after[i]));
}

/** How fast those derivatives change while the coordinates move at `qd`. */
export function derivativeRates(chain: Chain, q: number[], qd: number[]): Matrix[] {
  type Moving = { value: Matrix; rate: Matrix };
  const still = (value: Matrix): Moving => ({ value, rate: ZERO });
  const join = (a: Moving, b: Moving): Moving => ({
    value: product(a.value, b.value),
    rate: sum(product(a.rate, b.value), product(a.value, b.rate)),
  });
  const moving = factors(chain, q).map((value, i) => {
    const { motion, multiplier, coordinate } = chain.links[i];
    return { value, rate: times(multiplier * qd[coordinate], product(value, motion.generator)) };
  });
  const { before, after } = split(moving, still(chain.tip), join);
  return byCoordinate(
    chain,
    q,
    (i) => [before[i], still(chain.links[i].motion.generator), after[i]].reduce(join).rate,
  );
}
