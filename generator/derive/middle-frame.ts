// A leg seen from one of its middle links. Both halves start sparse there, they can be computed side by side,
// and the two joints on that link have constant twists, which shrinks a 6x6 solve to 4x4.
import type { Chain } from '../kinematics/chain.js';
import { jointTwist, namedFrame } from '../kinematics/forward.js';
import { compose, type Frame, IDENTITY, invert } from '../kinematics/frame.js';
import { type Expr, named } from '../symbolic/graph.js';
import { adjugate4, determinant } from '../symbolic/linear-solve.js';
import {
  apply,
  column,
  cross,
  dot,
  type Matrix,
  minus,
  namedMatrix,
  namedVector,
  plus,
  range,
  scaled,
  transpose,
  type Vector,
} from '../symbolic/matrix.js';
import { add, div, min, mul, sqrt, square, sub, sum } from '../symbolic/operations.js';

/** A leg at a posture, and the index of the joint whose outgoing link it is seen from. */
export interface MiddleView {
  chain: Chain;
  motions: readonly Frame[];
  middle: number;
}

/** The target in the first joint's frame, turned back so that the last fixed frame is a mere offset. */
export function legTarget({ fixed }: Chain, target: Frame): Frame {
  const turnedBack = { ...IDENTITY, rotation: transpose(fixed[fixed.length - 1].rotation) };
  return compose(invert(fixed[0]), target, turnedBack);
}

/** Moves a frame by the offset of E from the last joint, forwards (1) or back (-1). */
export const shiftByTool = ({ fixed }: Chain, frame: Frame, direction: number): Frame =>
  compose(frame, { ...IDENTITY, position: scaled(direction, fixed[fixed.length - 1].position) });

/** What separates a leg's end from its target. */
export interface PoseError {
  /** The position of E. */
  point: Vector;
  shift: Vector;
  /** The axis of the missing turn, times the sine of its angle. */
  turn: Vector;
}

/** `errorSquared` is the squared distance plus the squared angle, the latter to fourth order. */
export function measurePoseError(
  { chain, motions, middle }: MiddleView,
  target: Frame,
): PoseError & { errorSquared: Expr } {
  let goal = target;
  for (let i = 0; i <= middle; i++) {
    goal = compose(invert(motions[i]), i === 0 ? goal : composeInverse(chain.fixed[i], goal));
  }
  let end = IDENTITY;
  for (let i = middle + 1; i < motions.length; i++) end = compose(end, chain.fixed[i], motions[i]);
  [goal, end] = [namedFrame('goal', goal), namedFrame('end', shiftByTool(chain, end, 1))];
  const crossed = range(3).map((j) => cross(column(end.rotation, j), column(goal.rotation, j)));
  const turn = namedVector('turn', scaled(0.5, crossed.reduce(plus)));
  const shift = namedVector('shift', minus(goal.position, end.position));
  // The sine also vanishes at a half turn; the trace does not.
  const trace = named('trace', sum(range(3).map((i) => dot(end.rotation[i], goal.rotation[i]))));
  const errorSquared = sum([dot(shift, shift), dot(turn, turn), mul(1 / 3, square(sub(3, trace)))]);
  return { point: end.position, shift, turn, errorSquared };
}

/** Subtracting before turning is cheaper than composing with the inverse. */
const composeInverse = (frame: Frame, other: Frame): Frame =>
  compose(
    { ...IDENTITY, rotation: transpose(frame.rotation) },
    { ...other, position: minus(other.position, frame.position) },
  );

/** Each chain joint's twist, about the middle link's origin. */
export function middleTwists({ chain, motions, middle }: MiddleView): Expr[][] {
  const frames: Frame[] = [];
  frames[middle] = IDENTITY;
  for (let i = middle - 1; i >= 0; i--) {
    frames[i] = compose(frames[i + 1], invert(motions[i + 1]), invert(chain.fixed[i + 1]));
  }
  for (let i = middle + 1; i < motions.length; i++) {
    frames[i] = compose(frames[i - 1], i - 1 > middle ? motions[i - 1] : IDENTITY, chain.fixed[i]);
  }
  const twists = chain.joints.map(({ type }, i) => jointTwist(type, frames[i], [0, 0, 0]));
  return namedMatrix('twist', twists);
}

/** Gaussian elimination of the two constant twists, with the pivots that are best for the nominal geometry. */
function eliminateConstantTwists(twists: Matrix, nominal: Matrix, middle: number) {
  const steps: { joint: number; row: number; twist: Vector }[] = [];
  const reduce = (twist: Vector, by = steps) => {
    const amounts = by.map((step) => {
      const amount = div(twist[step.row], step.twist[step.row]);
      twist = minus(twist, scaled(amount, step.twist)).map((entry, row) => (row === step.row ? 0 : entry));
      return amount;
    });
    return { rest: twist, amounts };
  };
  const nominalSteps: typeof steps = [];
  for (const joint of [middle, middle + 1]) {
    const sample = reduce(nominal[joint], nominalSteps).rest;
    const sizes = sample.map((entry) => Math.abs(entry as number));
    const row = sizes.indexOf(Math.max(...sizes));
    nominalSteps.push({ joint, row, twist: sample });
    steps.push({ joint, row, twist: reduce(twists[joint]).rest });
  }
  const keep = (twist: Vector) => twist.filter((_, row) => steps.every((step) => step.row !== row));
  return {
    others: range(twists.length).filter((joint) => joint !== middle && joint !== middle + 1),
    /** A twist's four components outside the plane of the constant twists. */
    outside: (twist: Vector) => keep(reduce(twist).rest),
    /** The rates of the two constant joints that give a twist in their plane. */
    inside(twist: Vector): Expr[] {
      const [first, second] = reduce(twist).amounts;
      return [sub(first, mul(second, reduce(twists[middle + 1]).amounts[0])), second];
    },
  };
}

/**
 * The largest minors of an independent set of twists. Together they vanish only at the leg's singularities and
 * change sign across one, so their dot product at two postures tells whether the working mode flipped.
 */
export function workingMode(twists: Matrix, nominal: Matrix, middle: number): Expr[] {
  const { others, outside } = eliminateConstantTwists(twists, nominal, middle);
  const rows = transpose(others.map((joint) => outside(twists[joint])));
  const subsets = range(16).map((bits) => rows.filter((_, row) => (bits >> row) & 1));
  return subsets.filter((subset) => subset.length === others.length).map(determinant);
}

/** The longest step that is trusted, in radians; slides count in units of the leg's size. */
const LONGEST_STEP = 0.5;

/**
 * A third-order step for six independent joints (Chebyshev's variant of Halley's method). By the
 * Baker-Campbell-Hausdorff series, the second-order motion is half the sum of the twists' Lie brackets.
 * Returns a step for each chain joint, and its length.
 */
export function thirdOrderStep(
  twists: Matrix,
  nominal: Matrix,
  middle: number,
  error: PoseError,
  weights: readonly number[],
): { step: Expr[]; length: Expr } {
  const { others, outside, inside } = eliminateConstantTwists(twists, nominal, middle);
  const inverse = adjugate4(transpose(others.map((joint) => outside(twists[joint]))));
  const det = named('determinant', inverse.determinant);
  const overDet = div(det, add(square(det), 1e-60));
  const solve = (twist: Vector): Expr[] => {
    const rates = scaled(overDet, apply(inverse.adjugate, outside(twist)));
    const rest = others.reduce((left, joint, i) => minus(left, scaled(rates[i], twists[joint])), twist);
    return [...rates.slice(0, middle), ...inside(rest), ...rates.slice(middle)];
  };
  const lengthSquared = (step: Vector) => sum(step.map((entry, i) => square(mul(weights[i], entry))));

  const { point, shift, turn } = error;
  const velocity = plus(shift, cross(plus(point, scaled(0.5, shift)), turn));
  const newton = namedVector('newton', solve([...velocity, ...turn]));
  const moves = twists.map((twist, i) => scaled(newton[i], twist));
  const bend = namedVector('bend', solve(bracketSum(moves)));
  // Near a singularity the series diverges: the correction is kept below the Newton step, and that below a bound.
  const newtonSquared = add(lengthSquared(newton), 1e-60);
  const trust = named('trust', min(0.5, sqrt(div(mul(0.1, newtonSquared), add(lengthSquared(bend), 1e-60)))));
  const step = minus(newton, scaled(trust, bend));
  const length = sqrt(add(lengthSquared(step), 1e-60));
  const scale = named('scale', min(1, div(LONGEST_STEP, length)));
  return { step: scaled(scale, step), length: mul(scale, length) };
}

/** The sum of `[a, b]` over all ordered pairs, split in halves so that the sparse middle twists meet first. */
function bracketSum(moves: Matrix): Expr[] {
  if (moves.length < 2) return [0, 0, 0, 0, 0, 0];
  const halves = [moves.slice(0, moves.length >> 1), moves.slice(moves.length >> 1)];
  const [a, b] = halves.map((half) => half.reduce(plus));
  const [va, wa, vb, wb] = [a.slice(0, 3), a.slice(3), b.slice(0, 3), b.slice(3)];
  return [...halves.map(bracketSum), [...plus(cross(wa, vb), cross(va, wb)), ...cross(wa, wb)]].reduce(plus);
}
