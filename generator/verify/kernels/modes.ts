// The kernels that tell a leg's working mode. A wrong one lets an elbow flip unnoticed, which few solves would show.
import { determinant, Matrix as DenseMatrix } from 'ml-matrix';
import { chainOf } from '../../kinematics/chain.js';
import { jointMotions } from '../../kinematics/forward.js';
import { compose, invert, unflatten } from '../../kinematics/frame.js';
import { apply, largest, minus, norm, plus, reject, scaled, span, transpose } from '../../numeric/linear.js';
import { chainTo, endOf } from '../../reference/chain.js';
import { positionOf, rotationOf } from '../../reference/transforms.js';
import { cross } from '../../reference/vectors.js';
import type { Findings } from '../findings.js';
import type { Robot, Subject } from '../subject.js';

/** More than a mode has values, so that a wrong one cannot fit by chance. */
const SAMPLES = 10;
const SPREAD = 1.5;
/** Nearer than this to where two branches meet, rounding may carry a closed form across. */
export const CLEAR_BRANCH = 0.02;

/** A leg's closed form in numbers, as it was derived. */
export interface NumericClosedForm {
  /** The values whose signs name the branch that the leg is on. */
  branch(q: number[]): number[];
  solve(frame: number[], signs: number[]): { q: number[]; margin: number };
}

export function closedFormOf(subject: Subject, leg: number): NumericClosedForm | undefined {
  const { reduction, derivation } = subject.plan;
  const { closedForm } = derivation.postures[leg].group;
  if (!closedForm) return undefined;
  const chain = chainOf(reduction.legs[leg], (name) => subject.values[name]);
  const [base, tip] = [chain.fixed[0], chain.fixed[chain.fixed.length - 1]].map(invert);
  return {
    branch: (q) => closedForm.branch(chain, jointMotions(chain, subject.ofEnd(q, leg))),
    solve: (frame, signs) => closedForm.solve(chain, compose(base, unflatten(frame), tip), signs),
  } as NumericClosedForm;
}

export function checkModes(subject: Subject, findings: Findings): void {
  const { definition, memory } = subject.state();
  const samples = Array.from({ length: SAMPLES }, () => subject.shaken(subject.plan.analysis.home, SPREAD));
  memory.legs.forEach((leg, i) => {
    const { trig, mode } = definition.legs[i];
    if (!mode) return;
    const modes = samples.map((q) => {
      memory.q.set(q);
      for (const kernel of [trig, mode]) kernel(leg, memory);
      return [...leg.mode];
    });
    const closedForm = closedFormOf(subject, i);
    if (closedForm) samples.forEach((q, n) => checkBranch(subject, i, closedForm, q, modes[n], findings));
    else {
      const fault = "its values are not the minors of the leg's Jacobian";
      findings.expect(
        areMinors(subject, i, samples, modes),
        'working mode',
        subject.titled(`leg ${i + 1}`),
        fault,
      );
    }
  });
}

/** On the branch that the kernel names, the closed form must lead from the reference's frame back to the joints. */
function checkBranch(
  subject: Subject,
  leg: number,
  closedForm: NumericClosedForm,
  q: number[],
  mode: number[],
  findings: Findings,
): void {
  const title = subject.titled(`leg ${leg + 1}`);
  const expected = closedForm.branch(q);
  const actual = mode.slice(0, expected.length);
  findings.compare('branch', title, { actual, expected, scale: () => 1 + largest(expected) });
  if (!expected.every((value) => Math.abs(value) > CLEAR_BRANCH)) return;
  const { q: found, margin } = closedForm.solve(subject.reference.forward(q, leg), actual.map(Math.sign));
  if (Math.abs(margin) < CLEAR_BRANCH ** 2) return;
  const isBack = subject.reference.ends[leg].every((k, i) => subject.isSameValue(k, found[i], q[k]));
  findings.expect(isBack, 'branch', title, 'it is not the branch that the joints are on');
}

const subsets = (items: number[][], count: number): number[][][] =>
  count === 0
    ? [[]]
    : items.flatMap((item, i) => subsets(items.slice(i + 1), count - 1).map((rest) => [item, ...rest]));

/** The largest minors of a leg's Jacobian, with its twists taken in the frame of one of its links. */
function minorsAt(robot: Robot, leg: number, link: number, samples: number[][]): number[][] {
  const { graph, reference, values, plan } = robot;
  const chain = chainTo(graph, { link, offset: [] }, values);
  return samples.map((q) => {
    const frame = endOf(chain, q);
    const inLink = (vector: number[]) => apply(transpose(rotationOf(frame)), vector);
    const lever = minus(positionOf(frame), reference.forward(q, leg).slice(0, 3));
    const twists = transpose(reference.jacobian(q, leg)).map((twist) => {
      const [velocity, turn] = [twist.slice(0, 3), twist.slice(3)];
      return [...scaled(1 / plan.analysis.size, inLink(plus(velocity, cross(turn, lever)))), ...inLink(turn)];
    });
    return subsets(transpose(twists), twists.length).map((rows) => determinant(new DenseMatrix(rows)));
  });
}

/** Whether each column of one table is a fixed combination of the columns of another. */
function followsFrom(table: number[][], other: number[][]): boolean {
  const basis = span(transpose(other).map((column) => scaled(1 / (norm(column) || 1), column)));
  return transpose(table).every((column) => norm(reject(column, basis)) <= 1e-5 * largest(table.flat()));
}

/**
 * Together the minors vanish only at a singularity, and they reverse across it. That holds for any fixed mix of them
 * from which they can be recovered, so a mode's scale and sign are free.
 */
function areMinors(robot: Robot, leg: number, samples: number[][], modes: number[][]): boolean {
  if (!modes.flat().every(Number.isFinite)) return false;
  const own = robot.reference.ends[leg];
  return robot.graph.joints.some(({ coordinate }, joint) => {
    if (!own.includes(coordinate)) return false;
    const minors = minorsAt(robot, leg, joint + 1, samples);
    return followsFrom(minors, modes) && followsFrom(modes, minors);
  });
}
