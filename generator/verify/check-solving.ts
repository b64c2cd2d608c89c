// Whatever a solver calls solved, the reference must confirm; and near home it must solve something.
import type { Solver } from '../../templates/runtime/solver.js';
import type { SolverOptions } from '../../templates/runtime/types.js';
import { largest, norm } from '../analysis/linear.js';
import type { TaskName } from '../model/tasks.js';
import type { Findings } from './findings.js';
import type { Posture, Postures } from './postures.js';
import { frameOfPose, type Robot, type Subject } from './subject.js';

const METHODS = ['auto', 'iterate', 'damped', 'published'] satisfies SolverOptions['method'][];

/** Below this slope of the tool axis, solvers refuse the published free feed. */
const LEAST_SLOPE = 0.01;

const slopeOf = (robot: Robot, task: TaskName, pose: number[]): number =>
  robot.pierces(task) ? Math.abs(Math.cos(pose[3]) * Math.cos(pose[4])) : 1;

/** Whether a reachable pose must be solved from nearby. The published tilt's one row may defeat any method. */
export const isSolvable = (robot: Robot, task: TaskName, pose: number[]): boolean =>
  !robot.hasKinks(task) && slopeOf(robot, task, pose) > LEAST_SLOPE;

export interface Answer {
  task: TaskName;
  pose: number[];
  q: ArrayLike<number>;
  tolerance?: number;
  hasLimits?: boolean;
}

/** What is wrong with joints that were called solved, if anything. */
export function faultOf(subject: Subject, answer: Answer): string | undefined {
  const { task, pose, q, tolerance = subject.tolerance } = answer;
  const error = norm(subject.reference.residual(task, pose, q));
  const rounding = (1e-13 * norm(subject.rowUnits(task))) / slopeOf(subject, task, pose) ** 2;
  if (!(error <= tolerance + rounding)) return `called solved with a residual of ${error}`;
  const outside = subject.reference.limits.findIndex(({ min, max }, k) => {
    const hair = 1e-13 * (subject.joints[k].unit + Math.abs(q[k]));
    return answer.hasLimits && !(q[k] >= min - hair && q[k] <= max + hair);
  });
  return outside < 0
    ? undefined
    : `called solved with joint ${outside + 1} at ${q[outside]}, outside its limits`;
}

function trySolve(
  subject: Subject,
  solver: Solver,
  answer: Answer,
  title: string,
  findings: Findings,
): boolean {
  const q = Array.from(answer.q);
  const status = solver.solve(answer.pose, q);
  const isUntouched = q.every((value, k) => value === answer.q[k]);
  const fault =
    status === 'solved'
      ? faultOf(subject, { ...answer, q })
      : isUntouched
        ? undefined
        : `changed q with the status ${status}`;
  findings.expect(!fault, 'solve', title, fault ?? '');
  return status === 'solved';
}

/** `mustSolve` is for parameters at which the targets are known to be within reach. */
export function checkSolve(
  subject: Subject,
  targets: Posture[],
  mustSolve: boolean,
  findings: Findings,
): void {
  const { home } = subject.plan.analysis;
  for (const task of subject.tasks) {
    for (const method of mustSolve ? METHODS : METHODS.slice(0, 1)) {
      const title = subject.titled(`${task}, method ${method}`);
      const solver = subject.solver({ task, method });
      const solved = targets.filter(({ pose, q }, i) =>
        trySolve(subject, solver, { task, pose, q: subject.shaken(q, 0.03 / 10 ** i) }, title, findings),
      );
      const isOwed = mustSolve && targets.every(({ pose }) => isSolvable(subject, task, pose));
      findings.expect(!isOwed || solved.length > 0, 'solve', title, 'nothing near home is solved');
    }
    const limited = subject.solver({ task, limits: undefined });
    const answer = { task, pose: targets[0].pose, q: home, hasLimits: true };
    trySolve(subject, limited, answer, subject.titled(`${task}, within limits`), findings);
  }
}

export function checkDirect(
  subject: Subject,
  postures: Postures,
  targets: Posture[],
  findings: Findings,
): void {
  const { reference, plan } = subject;
  const solver = subject.solver();
  const isActuated = plan.mechanism.legs.flatMap(({ joints }) => joints.map(({ actuated }) => actuated));
  const drives = (q: number[]) => q.filter((_, k) => isActuated[k]);
  const solved = targets.filter((target, i) => {
    const seed = postures.near(target, 0.03 / 10 ** i);
    const [q, pose] = [[...seed.q], [...seed.pose]];
    if (solver.direct(drives(target.q), q, pose) !== 'solved') return false;
    const isDriven = drives(q).every((value, k) => value === drives(target.q)[k]);
    findings.expect(isDriven, 'direct', '', 'called solved with the actuators elsewhere');
    const frame = frameOfPose(pose);
    const gap = largest(
      plan.mechanism.legs.flatMap((_, leg) => reference.forward(q, leg).map((entry, i) => entry - frame[i])),
    );
    return findings.expect(
      gap <= 2 * subject.tolerance,
      'direct',
      '',
      `called solved with a leg ${gap} off the pose`,
    );
  });
  findings.expect(solved.length > 0, 'direct', '', 'nothing near home is solved');
}
