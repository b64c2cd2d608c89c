// Runs the steps of a closed form, on numbers or on a graph.
import type { Frame } from '../../kinematics/frame.js';
import { positivePart } from '../../rotations/angle.js';
import { type Expr, named } from '../../symbolic/graph.js';
import { dot, minus, scaled, type Vector } from '../../symbolic/matrix.js';
import { abs, add, div, mul, signOf, sub, sum } from '../../symbolic/operations.js';
import { firmness, rootOf } from './equations.js';
import { before, type Feature, Loop } from './loop.js';
import type { Step } from './search.js';
import { postureView, targetView } from './subproblems.js';

export interface Plan {
  steps: Step[];
  size: number;
  /** Features of the last step's joint that tell a true solution from a false one. */
  witnesses: Feature[];
}

/** How far a witness may miss, in radians or as a share of the leg's size. */
const WITNESS_TOLERANCE = 1e-4;

export const branchValues = (steps: readonly Step[], posture: Loop): Expr[] =>
  steps
    .filter(({ isBranching }) => isBranching)
    .map(({ joint, subproblem, scale }) =>
      div(firmness(subproblem.equation(postureView(posture, joint))), scale),
    );

export function runPlan(
  { steps, size, witnesses }: Plan,
  links: readonly Frame[],
  wanted: Frame,
  signs: Vector,
): { values: Expr[]; margin: Expr } {
  const target = bounded(wanted);
  const motions = steps.map((): Frame | undefined => undefined);
  const [values, margins, unusedSigns]: Expr[][] = [[], [], [...signs]];
  for (const { joint, subproblem, isBranching, isAlwaysFirm, scale } of steps) {
    const equation = subproblem.equation(targetView(new Loop(links, motions, target), joint));
    const root = rootOf(equation, isBranching ? (unusedSigns.shift() as Expr) : 1, joint + 1);
    [values[joint], motions[joint]] = [root.value, root.motion];
    if (!isAlwaysFirm) margins.push(named(`margin${joint + 1}`, div(root.margin, scale ** 2)));
  }
  if (witnesses.length > 0) {
    const loop = new Loop(links, motions, target);
    const misses = witnesses.map((witness) => {
      const [ahead, behind] = ([-1, 1] as const).map((way) =>
        loop.carry(witness, before(witness.joint), way),
      );
      const miss = minus(ahead.vector, behind.vector);
      return div(dot(miss, miss), witness.isPoint ? size ** 2 : 1);
    });
    margins.push(signOf(sub(WITNESS_TOLERANCE ** 2, sum(misses))));
  }
  return { values, margin: margins.length > 0 ? named('margin', margins.reduceRight(limitedBy)) : 1 };
}

/** Draws a far target in to 1e20, so that no power of its distance overflows. Up to 1e4 it is not changed. */
function bounded({ rotation, position }: Frame): Frame {
  const excess = sum(position.map((entry) => mul(1e-20, abs(entry))));
  return { rotation, position: scaled(div(1, add(1, excess)), position) };
}

/**
 * The smaller margin, but after a step that is nearly singular nothing counts for more than that step does:
 * its joint may be arbitrary, and another value of it might put the later steps within reach.
 */
function limitedBy(later: Expr, earlier: Expr): Expr {
  const room = positivePart(earlier);
  const clamped = mul(0.5, sub(abs(add(later, room)), abs(sub(later, room))));
  return add(clamped, sub(earlier, room));
}
