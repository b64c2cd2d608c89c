// One damped least-squares step, dq = -(G^T G + damping)^-1 G^T r, solved block by block. A follower's rows
// depend on the leader only through the leader's twist, so each follower is eliminated onto that twist.
import type { Expr } from '../symbolic/graph.js';
import { backSubstitute, damped, factorise, forwardSubstitute, gram } from '../symbolic/linear-solve.js';
import { overPivots, solveFactored } from '../symbolic/linear-solve.js';
import { apply, column, dot, type Matrix, multiply, namedMatrix, plus } from '../symbolic/matrix.js';
import { range, type Vector } from '../symbolic/matrix.js';
import { add, neg, sub } from '../symbolic/operations.js';

/** One leg's part of the linearised residual. */
export interface LegBlock {
  residual: Vector;
  /** The residual's rows by the leg's twist. */
  tangent: Matrix;
  /** The leg's twist for each joint that may move. */
  twists: Matrix;
}

/** What followers add to the cost of a leader's twist t: `t^T curvature t / 2 + slope . t`. */
export interface Coupling {
  /** A lower triangle. */
  curvature: Matrix;
  slope: Vector;
}

/** A follower's step for any twist t of the leader: `L^T dq = -(own + follow t)`. */
export interface Eliminated {
  lower: Matrix;
  own: Vector;
  follow: Matrix;
}

const gradientColumns = ({ tangent, twists }: LegBlock): Expr[][] =>
  namedMatrix(
    'gradientT',
    twists.map((twist) => apply(tangent, twist)),
  );

export function eliminateFollower(
  block: LegBlock,
  followed: readonly number[],
  damping: Expr,
): { coupling: Coupling; eliminated: Eliminated } {
  const columns = gradientColumns(block);
  const factors = factorise(damped(gram(columns), damping));
  const reduce = (right: Vector) => forwardSubstitute(factors.lower, apply(columns, right));
  // The rows depend on the relative pose alone, so the leader's twist acts as minus the follower's.
  const byLeader = followed.map((component) => column(block.tangent, component).map(neg));
  const reduced = byLeader.map(reduce);
  const follow = reduced.map((entries) => overPivots(factors, entries));
  const own = overPivots(factors, reduce(block.residual));
  const curvature = damped(gram(byLeader), 0).map((row, i) =>
    row.map((entry, j) => sub(entry, dot(reduced[i], follow[j]))),
  );
  const slope = byLeader.map((entries, i) => sub(dot(entries, block.residual), dot(reduced[i], own)));
  return {
    coupling: { curvature, slope },
    eliminated: { lower: factors.lower, own, follow: own.map((_, joint) => column(follow, joint)) },
  };
}

export const followerStep = ({ lower, own, follow }: Eliminated, leaderTwist: Vector): Expr[] =>
  backSubstitute(lower, plus(own, apply(follow, leaderTwist))).map(neg);

/** The step of a leg that follows no other, and the followed components of the twist that it causes. */
export function leaderStep(
  block: LegBlock,
  followed: readonly number[],
  coupling: Coupling,
  damping: Expr,
): { step: Expr[]; twist: Expr[] } {
  const columns = gradientColumns(block);
  const moved = block.twists.map((twist) => followed.map((component) => twist[component]));
  const size = range(followed.length);
  const curvature = size.map((i) => size.map((j) => coupling.curvature[Math.max(i, j)][Math.min(i, j)]));
  const weighted = multiply(moved, curvature);
  const normal = gram(columns).map((row, i) => row.map((entry, j) => add(entry, dot(weighted[i], moved[j]))));
  const slope = plus(apply(columns, block.residual), apply(moved, coupling.slope));
  const step = solveFactored(factorise(damped(namedMatrix('normal', normal), damping)), slope).map(neg);
  return { step, twist: size.map((i) => dot(column(moved, i), step)) };
}
