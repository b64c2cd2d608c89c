// A Gibbs vector as its length and two angles (Mladenova and Mladenov 2019).
import type { Expr } from '../symbolic/graph.js';
import { norm, scaled, type Vector } from '../symbolic/matrix.js';
import { cos, mul, neg, sin } from '../symbolic/operations.js';
import { angleOf } from './angle.js';

export const sphericalOfGibbs = ([x, y, z]: Vector): Expr[] => [
  norm([x, y, z]),
  angleOf({ y: neg(y), x }),
  angleOf({ y: neg(z), x: norm([x, y]) }),
];

export const gibbsOfSpherical = ([tau, alpha, beta]: Vector): Expr[] =>
  scaled(tau, [mul(cos(alpha), cos(beta)), neg(mul(sin(alpha), cos(beta))), neg(sin(beta))]);
