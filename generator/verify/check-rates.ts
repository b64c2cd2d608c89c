// The condition number and the joint rates, at closed postures.
import { apply, largest, norm } from '../analysis/linear.js';
import type { Findings } from './findings.js';
import type { Posture } from './postures.js';
import { type Subject, written } from './subject.js';

/** Where rounding is magnified more than this, a posture counts as singular and shows nothing. */
const MOST_MAGNIFICATION = 1e6;

export function checkRates(subject: Subject, postures: Posture[], findings: Findings): void {
  const { reference, plan, poseUnits, reach } = subject;
  const { coordinates, size } = plan.analysis;
  if (coordinates.length === 0) return;
  const solver = subject.solver();
  let checked = false;
  for (const { q, pose, legConditions, gap } of postures) {
    const [, , , phiX, phiY] = pose;
    // The kernels invert by normal equations in metres, and angle rates grow without bound at phiY = 90 degrees.
    const units = Math.max(size, 1 / size);
    const inverting = ((largest(legConditions) * units) / Math.cos(phiY)) ** 2 * (reach / size);
    const magnification = 1 + inverting * (1e-3 + gap / 1e-12);
    if (!(magnification < MOST_MAGNIFICATION)) continue;

    const given = poseUnits.map((unit) => unit * subject.random(-1, 1));
    const rates = written(q.length, (out) => solver.jointRates(q, given, out));
    const twists = plan.mechanism.legs.map((_, leg) =>
      apply(reference.jacobian(q, leg), subject.ofLeg(rates, leg)),
    );
    const poseRates = poseRatesOf(twists[0], phiX, phiY);
    // Dependent coordinates may move much faster than the given ones, where these hardly span the motion.
    const speed = 1 + norm(poseRates.map((rate, i) => rate / poseUnits[i]));
    const scale = (i: number) => poseUnits[i % 6] * magnification * Math.min(speed, 1e3) ** 3;
    const expected = [
      poseRates.map((rate, i) => (coordinates.includes(i) ? given[i] : rate)),
      ...twists.slice(1).map(() => twists[0]),
    ];
    findings.compare('jointRates', '', {
      actual: [poseRates, ...twists.slice(1)].flat(),
      expected: expected.flat(),
      scale,
    });

    const condition = reference.condition(q, coordinates);
    if (!(condition * magnification < MOST_MAGNIFICATION * units)) continue;
    checked = true;
    findings.compare('condition', '', {
      actual: [solver.condition(q)],
      expected: [condition],
      scale: () => condition ** 2 * magnification * Math.min(speed, 1e3) ** 2,
    });
  }
  if (!checked) findings.note('condition was not checked: the robot is singular near home');
}

/** The angular velocity is the sum of the angles' rates about x, about `Rx(phiX) y` and about the tool axis. */
function poseRatesOf(twist: number[], phiX: number, phiY: number): number[] {
  const [wx, wy, wz] = twist.slice(3);
  const [sin, cos] = [Math.sin(phiX), Math.cos(phiX)];
  const aboutTool = (cos * wz - sin * wy) / Math.cos(phiY);
  return [...twist.slice(0, 3), wx - Math.sin(phiY) * aboutTool, cos * wy + sin * wz, aboutTool];
}
