// Direct kinematics. Its steps show only in their number: a wrong one may still creep to the right answer.
import type { Solver } from '../../templates/runtime/api/solver.js';
import { largest, minus } from '../numeric/linear.js';
import type { Findings } from './findings.js';
import type { Posture, Postures } from './postures.js';
import { frameOfPose, type Subject } from './subject.js';

/** Right steps need about half as many from the seeds below. */
const MOST_ITERATIONS = { closed: 6, open: 12 };
const REGULAR = 30;

export function checkDirect(
  subject: Subject,
  postures: Postures,
  targets: Posture[],
  findings: Findings,
): void {
  const solver = subject.solver();
  const run = (target: Posture, seed: Pick<Posture, 'q' | 'pose'>) =>
    iterationsTo(subject, solver, target, seed, findings);
  const { coordinates, size } = subject.plan.analysis;
  const isRegular = ({ q, legConditions }: Posture) =>
    largest(legConditions) < REGULAR &&
    subject.reference.condition(q, coordinates) * Math.max(size, 1 / size) < REGULAR ** 2;
  const expectQuick = (start: keyof typeof MOST_ITERATIONS, counts: number[]) => {
    const fewest = Math.min(...counts);
    const fault =
      fewest < Infinity ? `it takes ${fewest} iterations or more near home` : 'nothing near home is solved';
    findings.expect(
      fewest <= MOST_ITERATIONS[start] || !targets.every(isRegular),
      'direct',
      `${start} seed`,
      fault,
    );
  };
  const closed = targets.map((target, i) => run(target, postures.near(target, 0.03 / 5 ** i)));
  findings.expect(closed.some(Number.isFinite), 'direct', 'closed seed', 'nothing near home is solved');
  expectQuick('closed', closed);
  // The legs are then brought to the seed's pose first.
  expectQuick(
    'open',
    targets.map((target) => run(target, { pose: target.pose, q: subject.shaken(target.q, 0.02) })),
  );
}

/** Infinity if the target's actuator values are not solved. */
function iterationsTo(
  subject: Subject,
  solver: Solver,
  target: Posture,
  seed: Pick<Posture, 'q' | 'pose'>,
  findings: Findings,
): number {
  const isActuated = subject.graph.coordinates.map(({ actuated }) => actuated);
  const [q, pose] = [[...seed.q], [...seed.pose]];
  if (
    solver.direct(
      target.q.filter((_, k) => isActuated[k]),
      q,
      pose,
    ) !== 'solved'
  )
    return Infinity;
  const isDriven = q.every((value, k) => !isActuated[k] || value === target.q[k]);
  findings.expect(isDriven, 'direct', '', 'called solved with the actuators elsewhere');
  const frame = frameOfPose(pose);
  const gap = largest(subject.frames(q).flatMap((end) => minus(end, frame)));
  findings.expect(gap <= 2 * subject.tolerance, 'direct', '', `called solved with a leg ${gap} off the pose`);
  return solver.iterations;
}
