// What the kernels compute, entry by entry, at joints and targets that do not match.
import type { Solver } from '../../templates/runtime/api/solver.js';
import { largest, norm, plus } from '../numeric/linear.js';
import type { TaskName } from '../mechanism/tasks.js';
import type { Findings } from './findings.js';
import type { TestPoint } from './samples.js';
import { type Robot, type Subject, written } from './subject.js';

/** `step` is damped by this times the squared residual. */
const DAMPING = 0.1;
/** For central differences, in units of the variable. */
const DIFFERENCE_STEP = 1e-5;
const DIFFERENCE_TOLERANCE = 1e-6;

export function checkForward(subject: Subject, samples: TestPoint[], findings: Findings): void {
  const solver = subject.solver();
  for (const { q } of samples) {
    subject.plan.mechanism.legs.forEach((_, leg) => {
      const expected = subject.reference.forward(q, leg);
      const reach = subject.reach + largest(expected.slice(0, 3));
      findings.compare('forward', subject.titled(`leg ${leg + 1}`), {
        actual: written(12, (out) => solver.forward(q, out, leg)),
        expected,
        scale: (entry) => (entry < 3 ? reach : 1),
      });
    });
  }
}

export function checkTask(subject: Subject, task: TaskName, samples: TestPoint[], findings: Findings): void {
  const solver = subject.solver({ task });
  const rows = subject.rowUnits(task).length;
  const counts = `${solver.rows} rows, not ${rows}`;
  if (!findings.expect(solver.rows === rows, 'residual', subject.titled(task), counts)) return;
  const usable = samples.filter(({ isSteep }) => isSteep || !subject.pierces(task));
  if (usable.length === 0)
    findings.note(`${task} was not checked: its published form needs a tool off the horizontal`);
  for (const sample of usable) checkSample(subject, solver, sample, findings);
}

function checkSample(subject: Subject, solver: Solver, { pose, q }: TestPoint, findings: Findings): void {
  const { reference } = subject;
  const task = solver.task as TaskName;
  const title = subject.titled(task);
  const residual = reference.residual(task, pose, q);
  const rowUnits = subject.rowUnits(task).map((unit, row) => unit + Math.abs(residual[row]));
  const residualAt = (at: number[], joints: number[]) =>
    written(solver.rows, (out) => solver.residual(at, joints, out));
  findings.compare('residual', title, {
    actual: residualAt(pose, q),
    expected: residual,
    scale: (row) => rowUnits[row],
  });

  const gradient = reference.gradient(task, pose, q);
  const jointUnits = subject.joints.map(({ unit }) => unit);
  const derivatives = [
    {
      name: 'gradient',
      matrix: gradient,
      of: q,
      units: jointUnits,
      at: (x: number[]) => residualAt(pose, x),
    },
    {
      name: 'poseGradient',
      matrix: reference.poseGradient(task, pose, q),
      of: pose,
      units: subject.poseUnits,
      at: (x: number[]) => residualAt(x, q),
    },
  ] as const;
  for (const { name, matrix, of, units, at } of derivatives) {
    const actual = written(solver.rows * units.length, (out) => solver[name](pose, q, out));
    // Entries of a row are sums of the same terms, so the largest sets the rounding of all.
    const rowSizes = matrix.map((row, i) => rowUnits[i] + largest(row.map((entry, k) => entry * units[k])));
    const scale = (entry: number) => rowSizes[Math.floor(entry / units.length)] / units[entry % units.length];
    findings.compare(name, title, { actual, expected: matrix.flat(), scale });
    const expected = differences(at, of, units);
    findings.compare('finite differences', `${name}, ${title}`, {
      actual,
      expected,
      scale,
      tolerance: DIFFERENCE_TOLERANCE,
    });
  }

  const { after, rounding } = referenceStep(subject, task, { pose, q }, residual, gradient);
  const stepped = [...q];
  const before = solver.step(pose, stepped);
  const scale = (k: number) => jointUnits[k] + Math.abs(q[k]) + rounding;
  findings.compare('step', title, { actual: stepped, expected: after, scale });
  findings.compare('step', `its result, ${title}`, {
    actual: [before],
    expected: [norm(residual)],
    scale: () => norm(rowUnits),
  });
}

/** The joints after `step`, and a size to measure their errors against beyond their own. */
export function referenceStep(
  robot: Robot,
  task: TaskName,
  { pose, q }: Pick<TestPoint, 'pose' | 'q'>,
  residual: number[],
  gradient: number[][],
): { after: number[]; rounding: number } {
  const damping = DAMPING * norm(residual) ** 2;
  const step = robot.reference.step(task, pose, q, damping);
  // Normal equations magnify the rounding of the residual and of their own matrix.
  const condition = gradient.reduce((sum, row) => sum + norm(row) ** 2, 0) / damping;
  const rounding = 0.02 * (condition * norm(step) + norm(robot.rowUnits(task)) / Math.sqrt(damping));
  return { after: plus(q, step), rounding };
}

/** The derivative by central differences, row by row. */
function differences(at: (x: number[]) => Float64Array, x: number[], units: number[]): number[] {
  const columns = x.map((value, k) => {
    const [low, high] = [-1, 1].map((sign) => value + sign * DIFFERENCE_STEP * units[k]);
    const below = at(x.with(k, low));
    return at(x.with(k, high)).map((above, row) => (above - below[row]) / (high - low));
  });
  return Array.from(columns[0]).flatMap((_, row) => columns.map((column) => column[row]));
}
