// The kernels that solve one leg alone. Each leg gets its own target, so the loops need not close, and a robot that
// is singular near home is checked as well as any.
import type { LegKernel, Shortcut } from '../../../templates/runtime/core/definition.js';
import {
  ERROR_SQUARED,
  type LegMemory,
  MARGIN,
  STEP_LENGTH,
} from '../../../templates/runtime/core/memory.js';
import { best, largest, minus, norm, singularValues } from '../../numeric/linear.js';
import { relative, unskew } from '../../reference/transforms.js';
import type { Findings } from '../findings.js';
import { rotationIn } from '../samples.js';
import type { Subject } from '../subject.js';
import { CLEAR_BRANCH, closedFormOf } from './modes.js';

const CANDIDATES = 6;
const SPREAD = 1.5;
/** Over the leg's condition number. A step of the third order leaves about its square of the offset. */
const NEAR = 1e-3;
const MOST_LEFT = 3e-5;
/** From here a step is cut short. */
const FAR = 0.7;
const WORST_CONDITION = 1e3;

/** One leg, with a target that these joints reach. */
interface Trial {
  subject: Subject;
  index: number;
  leg: LegMemory;
  shortcut: Shortcut;
  solution: number[];
  title: string;
  /** Puts the leg at these joints, with its sines and cosines. */
  moveTo(q: number[]): void;
  run(kernel: LegKernel): void;
}

export function checkLegsAlone(subject: Subject, findings: Findings): void {
  const { definition, memory } = subject.state();
  const candidates = Array.from({ length: CANDIDATES }, () =>
    subject.shaken(subject.plan.analysis.home, SPREAD),
  );
  definition.legs.forEach(({ shortcut, trig }, index) => {
    if (!shortcut) return;
    const leg = memory.legs[index];
    const run = (kernel: LegKernel) => kernel(leg, memory);
    const moveTo = (q: number[]) => (memory.q.set(q), run(trig));
    const aimAt = (solution: number[]): Trial => {
      memory.target.set(subject.reference.forward(solution, index));
      run(shortcut.localTarget);
      return {
        subject,
        index,
        leg,
        shortcut,
        solution,
        moveTo,
        run,
        title: subject.titled(`leg ${index + 1}`),
      };
    };
    const rated = candidates.map((q) => ({ q, condition: conditionOf(subject, index, q) }));
    const { q, condition } = best(rated, ({ condition }) => -condition);
    checkPoseError(aimAt(q), findings);
    if (shortcut.thirdOrderStep) checkThirdOrder(aimAt(q), shortcut.thirdOrderStep, condition, findings);
    if (shortcut.closedForm) checkClosedForm(aimAt(q), shortcut.closedForm, findings);
  });
}

function conditionOf({ reference, poseUnits, joints }: Subject, leg: number, q: number[]): number {
  const units = reference.ends[leg].map((k) => joints[k].unit);
  const values = singularValues(
    reference.jacobian(q, leg).map((row, i) => row.map((entry, k) => (entry * units[k]) / poseUnits[i])),
  );
  return values[0] / values[values.length - 1];
}

/** It decides on "solved". To the fourth order it is the squared distance plus the squared angle. */
function checkPoseError(
  { subject, index, leg, shortcut, solution, title, moveTo, run }: Trial,
  findings: Findings,
): void {
  const q = subject.shaken(solution, 1e-4);
  moveTo(q);
  run(shortcut.poseError);
  const [frame, target] = [q, solution].map((joints) => subject.reference.forward(joints, index));
  const angle = Math.asin(norm(unskew(relative(rotationIn(frame), rotationIn(target)))));
  findings.compare('pose error', title, {
    actual: [Math.sqrt(leg.progress[ERROR_SQUARED])],
    expected: [norm([...minus(frame, target).slice(0, 3), angle])],
    scale: () => 1 + subject.reach + largest(target),
  });
}

function checkThirdOrder(
  trial: Trial,
  thirdOrderStep: NonNullable<Shortcut['thirdOrderStep']>,
  condition: number,
  findings: Findings,
): void {
  const { subject, index, leg, shortcut, solution, title, moveTo, run } = trial;
  const units = subject.ofEnd(subject.jointUnits, index);
  const from = (q: number[]) => minus([...leg.q], subject.ofEnd(q, index));
  const lengthOf = (change: number[]) => norm(change.map((entry, k) => entry / units[k]));
  const stepFrom = (q: number[]) => {
    moveTo(q);
    [shortcut.poseError, thirdOrderStep].forEach(run);
    findings.compare('third-order step', `its change and length, ${title}`, {
      actual: [...leg.dq, leg.progress[STEP_LENGTH]],
      expected: [...from(q), lengthOf(from(q))],
      scale: (k) => (units[k] ?? 1) * (1 + lengthOf([...leg.q])),
    });
    const carried = [...leg.trig];
    moveTo(solution.map((value, k) => leg.q[k - leg.first] ?? value));
    findings.compare('sine update', title, { actual: carried, expected: [...leg.trig], scale: () => 1 });
  };
  stepFrom(subject.shaken(solution, FAR));
  const offset = NEAR / Math.min(condition, WORST_CONDITION);
  stepFrom(subject.shaken(solution, offset));
  const left = lengthOf(from(solution)) / offset;
  const rounding = (1e-14 * condition * subject.reach) / Math.min(1, subject.plan.analysis.size) / offset;
  if (!(condition < WORST_CONDITION))
    return findings.note('some third-order steps were not checked: the legs are nearly singular everywhere');
  findings.expect(
    left <= MOST_LEFT + rounding,
    'third-order step',
    title,
    `it leaves ${left} of an offset of ${offset}`,
  );
}

/** On the branch of the known solution it must find that solution, with room to spare. */
function checkClosedForm(
  { subject, index, leg, solution, title, run }: Trial,
  kernels: NonNullable<Shortcut['closedForm']>,
  findings: Findings,
): void {
  const branch = closedFormOf(subject, index)?.branch(solution) ?? [];
  if (!branch.every((value) => Math.abs(value) > CLEAR_BRANCH)) return;
  leg.signs.set(branch.map(Math.sign));
  leg.q.fill(NaN);
  run(kernels.solve);
  const isFound = subject.reference.ends[index].every((k, i) =>
    subject.isSameValue(k, leg.q[i], solution[k]),
  );
  findings.expect(isFound, 'closed form', title, "it misses the solution on that solution's branch");
  findings.expect(
    leg.progress[MARGIN] > 0,
    'closed form',
    title,
    `its margin is ${leg.progress[MARGIN]} at a solution`,
  );
}
