// The charts r = f(angle) axis, scaled to unit slope at zero (Trainelli 2002; Tanygin 2012).
import type { Expr } from '../symbolic/graph.js';
import { dot, range, scaled, skew, unit, type Vector } from '../symbolic/matrix.js';
import {
  abs,
  add,
  atan2,
  cos,
  div,
  log,
  mul,
  product,
  sin,
  sqrt,
  square,
  sub,
} from '../symbolic/operations.js';
import { quaternionProduct } from './quaternion.js';

/** For the unit quaternion (c, v): `r = k v`, with the tangent `(k c / 2) I + [r] / 2 + b r r^T`. */
export interface Scalars {
  k: Expr;
  b: Expr;
}

export interface VectorialChart {
  scalars(c: Expr, v: Vector): Scalars;
  /** The unit quaternion of the coordinates. */
  quaternion(r: Vector): Expr[];
  /** The integral of f from 0 to the angle. Its gradient by an angular velocity is r. */
  cost(angle: Expr): Expr;
  /** The greatest length that coordinates can have. */
  radius: number;
}

/** The length, kept off zero so that `angle / sine` needs no series. */
const nonzeroLength = (v: Vector): Expr => sqrt(add(dot(v, v), 1e-40));
const cosQuarter = (c: Expr): Expr => sqrt(mul(0.5, add(1, c)));
/** Rounding can take a difference just below zero at the edge of a chart. */
const edgeRoot = (a: Expr, b: Expr): Expr => sqrt(abs(sub(a, b)));

function cayley(order: number, scalars: VectorialChart['scalars']): VectorialChart {
  const quaternion = (r: Vector) => {
    const root = unit([2 * order, ...r]);
    return range(order - 1).reduce((power) => quaternionProduct(power, root), root);
  };
  const cost = (angle: Expr) => mul(-4 * order ** 2, log(cos(div(angle, 2 * order))));
  return { scalars, quaternion, cost, radius: Infinity };
}

/**
 * Generalised Rodrigues parameters (Giorgi 2019), from Gibbs at a = 0 to the modified ones at a = 1.
 * The way back has two roots: +1 gives the quaternion with c > -a, and -1 the one with c < -a.
 */
export const generalisedRodrigues = (a: number, root = 1): VectorialChart => ({
  scalars: (c) => ({ k: div(2 * (1 + a), add(c, a)), b: 1 / (4 * (1 + a)) }),
  quaternion(r) {
    const p = scaled(1 / (2 * (1 + a)), r);
    const x = div(add(a, mul(root, sqrt(add(1, mul(1 - a * a, dot(p, p)))))), add(1, dot(p, p)));
    return [sub(x, a), ...scaled(x, p)];
  },
  cost: (angle) => mul(4 * (1 + a), log(div(1 + a, add(cos(div(angle, 2)), a)))),
  radius: Infinity,
});

export const VECTORIAL_CHARTS = {
  'rotation-vector': {
    scalars(c, v) {
      const angle = mul(2, atan2(nonzeroLength(v), c));
      const k = div(angle, nonzeroLength(v));
      return { k, b: div(sub(1, product(0.5, k, c)), square(angle)) };
    },
    quaternion(r) {
      const half = mul(0.5, nonzeroLength(r));
      return [cos(half), ...scaled(div(sin(half), nonzeroLength(r)), r)];
    },
    cost: (angle) => mul(0.5, square(angle)),
    radius: Infinity,
  },
  gibbs: generalisedRodrigues(0),
  mrp: generalisedRodrigues(1),
  'cayley-3': cayley(3, (c, v) => {
    const g = cos(div(atan2(nonzeroLength(v), c), 3));
    const triple = sub(mul(4, square(g)), 1);
    return { k: div(6, mul(g, triple)), b: add(1 / 12, div(1 / 18, triple)) };
  }),
  'cayley-4': cayley(4, (c) => {
    const h = cosQuarter(c);
    return { k: div(4, mul(h, add(1, h))), b: add(1 / 16, div(1 / 32, h)) };
  }),
  'quaternion-vector': {
    scalars: () => ({ k: 2, b: 0 }),
    quaternion: (r) => [edgeRoot(1, div(dot(r, r), 4)), ...scaled(0.5, r)],
    cost: (angle) => mul(8, square(sin(div(angle, 4)))),
    radius: 2,
  },
  lambert: {
    scalars: (c) => ({ k: div(2, cosQuarter(c)), b: div(1 / 16, cosQuarter(c)) }),
    quaternion: (r) => [sub(1, div(dot(r, r), 8)), ...scaled(mul(0.5, edgeRoot(1, div(dot(r, r), 16))), r)],
    cost: (angle) => mul(32, square(sin(div(angle, 8)))),
    radius: 4,
  },
  breusing: {
    scalars(c) {
      const h = cosQuarter(c);
      return { k: div(2, mul(h, sqrt(h))), b: div(3 / 32, sqrt(h)) };
    },
    quaternion(r) {
      const b = div(dot(r, r), 16);
      const h = div(2, add(sqrt(add(4, square(b))), b));
      return [sub(mul(2, square(h)), 1), ...scaled(product(0.5, h, sqrt(h)), r)];
    },
    cost: (angle) => mul(32, sub(1, sqrt(cos(div(angle, 4))))),
    radius: Infinity,
  },
  linear: {
    scalars: (c) => ({ k: mul(2, c), b: div(-0.25, add(square(c), 1e-200)) }),
    quaternion(r) {
      const c = cosQuarter(edgeRoot(1, dot(r, r)));
      return [c, ...scaled(div(0.5, c), r)];
    },
    cost: (angle) => mul(2, square(sin(div(angle, 2)))),
    radius: 1,
  },
} satisfies Record<string, VectorialChart>;

export type VectorialName = keyof typeof VECTORIAL_CHARTS;

/** `diagonal I + cross [r] + outer r r^T`, the shape of every tangent matrix here and of its inverse. */
export function isotropic(r: Vector, diagonal: Expr, cross: Expr, outer: Expr): Expr[][] {
  const weighted = scaled(outer, r);
  return skew(scaled(cross, r)).map((row, i) =>
    row.map((entry, j) => add(mul(weighted[Math.min(i, j)], r[Math.max(i, j)]), i === j ? diagonal : entry)),
  );
}

/** The coordinates, and `dr = tangent w` for `dR = [w] R`. For `dR = R [w]` transpose it. */
export function vectorialCoordinates(
  { k, b }: Scalars,
  [c, ...v]: Vector,
): { values: Expr[]; tangent: Expr[][] } {
  const values = scaled(k, v);
  return { values, tangent: isotropic(values, product(0.5, k, c), -0.5, b) };
}

/** `df / d angle`, the tangent's singular value along the axis. */
export const slope = ({ k, b }: Scalars, [c, ...v]: Vector): Expr =>
  add(product(0.5, k, c), product(b, square(k), dot(v, v)));

/** The inverse of the tangent of `vectorialCoordinates`. It needs a nonzero slope. */
export function inverseTangent(scalars: Scalars, quaternion: Vector): Expr[][] {
  const [{ k, b }, [c, ...v]] = [scalars, quaternion];
  const outer = div(sub(1, product(2, b, k, c)), slope(scalars, quaternion));
  return isotropic(v, div(mul(2, c), k), div(2, k), outer);
}
