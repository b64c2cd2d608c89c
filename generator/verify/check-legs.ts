// The kernels of one leg whose results the public calls show only in part.
import { pseudoInverse } from 'ml-matrix';
import { ERROR_SQUARED, STEP_LENGTH } from '../../templates/runtime/newton/shortcuts.js';
import type { TaskName } from '../mechanism/tasks.js';
import { largest, minus, multiply, norm, plus, singularValues, zeros } from '../numeric/linear.js';
import { relative, unskew } from '../reference/transforms.js';
import type { Findings } from './findings.js';
import type { Posture } from './postures.js';
import { rotationIn, type TestPoint } from './samples.js';
import { frameOfPose, type Subject } from './subject.js';

/** Nearer than this, in units of the robot's size, two link ends are one. */
const SAME_POINT = 1e-9;

export function checkLinkEnds(subject: Subject, samples: TestPoint[], findings: Findings): void {
  if (!subject.has('Clearance')) return;
  const { definition, memory } = subject.state();
  for (const { q } of samples) {
    memory.q.set(q);
    definition.frames(memory);
    memory.legs.forEach((leg, i) => {
      definition.legs[i].points(leg, memory);
      const wanted = subject.reference.linkEnds(q, i);
      const size = subject.reach + largest(wanted.flat());
      const stored = Array.from({ length: leg.points.length / 3 }, (_, n) => [
        ...leg.points.subarray(3 * n, 3 * n + 3),
      ]);
      // A kernel may leave out a point that repeats the one before it, but for E.
      const [actual, expected] = [stored, wanted].map((points) =>
        points
          .filter(
            (point, n) =>
              n === 0 || n === points.length - 1 || !(norm(minus(point, points[n - 1])) < SAME_POINT * size),
          )
          .flat(),
      );
      findings.compare('link ends', subject.titled(`leg ${i + 1}`), { actual, expected, scale: () => size });
    });
  }
}

/** The kernels invert by normal equations, which square a leg's condition number. */
const WORST_CONDITION = 3e3;

/** Each leg's pseudo-inverse, and the sum of the projectors on the twists that the legs cannot make. */
export function checkInverses(subject: Subject, samples: TestPoint[], findings: Findings): void {
  const { definition, memory } = subject.state();
  const { legRanks } = subject.plan.analysis;
  const unchecked = new Set(legRanks.keys());
  for (const { q } of samples) {
    memory.q.set(q);
    memory.constraint.fill(0);
    definition.frames(memory);
    definition.inverses(memory);
    let [constraint, rounding] = [zeros(36), 0];
    memory.legs.forEach((leg, i) => {
      const jacobian = subject.reference.jacobian(q, i);
      const values = singularValues(jacobian);
      const least = values[legRanks[i] - 1];
      const condition = values[0] / least;
      // A leg with a zero pivot at every posture is inverted with a damping of 1e-12.
      const magnification =
        condition ** 2 + (legRanks[i] < values.length ? 1e5 * Math.max(values[0], 1 / least) ** 2 : 0);
      rounding += magnification;
      if (!(condition < WORST_CONDITION)) return void (rounding = Infinity);
      unchecked.delete(i);
      const inverse = pseudoInverse(jacobian, 1e-10).to2DArray();
      const scale = () => magnification / least;
      findings.compare('inverse', subject.titled(`leg ${i + 1}`), {
        actual: leg.inverse,
        expected: inverse.flat(),
        scale,
      });
      const blocked = multiply(jacobian, inverse).flatMap((row, j) =>
        row.map((entry, k) => Number(j === k) - entry),
      );
      constraint = plus(constraint, blocked);
    });
    if (rounding === Infinity) continue;
    findings.compare('inverse', subject.titled('blocked twists'), {
      actual: memory.constraint,
      expected: constraint,
      scale: () => rounding,
    });
  }
  if (unchecked.size > 0)
    findings.note("some legs' inverses were not checked: they are too sensitive to rounding");
}

/** A leg's error is its squared distance and angle to the fourth order. Beyond the second offset a step is cut short. */
const OFFSETS = { near: 1e-4, far: 0.7 };

/** What a leg that is solved alone reports: its error, which decides on "solved", and its step's length. */
export function checkProgress(
  subject: Subject,
  task: TaskName,
  { pose, q: solution }: Posture,
  findings: Findings,
): void {
  const { definition, memory, settings } = subject.state({ task });
  const target = frameOfPose(pose);
  memory.pose.set(pose);
  settings.system.target(memory);
  for (const offset of Object.values(OFFSETS)) {
    const q = subject.shaken(solution, offset);
    memory.q.set(q);
    memory.legs.forEach((leg, i) => {
      const { trig, shortcut } = definition.legs[i];
      if (!shortcut) return;
      const title = subject.titled(`leg ${i + 1}`);
      for (const kernel of [trig, shortcut.localTarget, shortcut.poseError]) kernel(leg, memory);
      if (offset === OFFSETS.near) {
        const frame = subject.reference.forward(q, i);
        const angle = Math.asin(norm(unskew(relative(rotationIn(frame), rotationIn(target)))));
        const error = norm([...minus(frame, target).slice(0, 3), angle]);
        findings.compare('pose error', title, {
          actual: [Math.sqrt(leg.progress[ERROR_SQUARED])],
          expected: [error],
          scale: () => 1 + subject.reach,
        });
      }
      if (!shortcut.thirdOrder) return;
      shortcut.thirdOrder.thirdOrderStep(leg, memory);
      const moves = subject.reference.ends[i].map((k) => (memory.q[k] - q[k]) / subject.joints[k].unit);
      findings.compare('step length', title, {
        actual: [leg.progress[STEP_LENGTH]],
        expected: [norm(moves)],
        scale: () => 1 + largest(q.map((value, k) => value / subject.joints[k].unit)),
      });
    });
  }
}
