// A wrong closed form or third-order step gives no wrong answer: the solver falls back, and is merely slow.
// So these checks count iterations. One leg at a time is moved off a solution, and must find its way back.
import { largest } from '../numeric/linear.js';
import { legChain } from '../kinematics/chain.js';
import { jointMotions } from '../kinematics/forward.js';
import type { TaskName } from '../mechanism/tasks.js';
import { faultOf } from './check-solving.js';
import type { Findings } from './findings.js';
import type { Posture } from './postures.js';
import type { Subject } from './subject.js';

/** Well beyond where a solver starts to trust the branch that its seed is on. */
const CLEAR_BRANCH = 0.2;
const REGULAR = 50;

export function checkShortcuts(subject: Subject, targets: Posture[], findings: Findings): void {
  const task = subject.tasks.find((name) => subject.holdsAll(name));
  if (!task) return;
  const { legs } = subject.plan.definition;
  legs.forEach(({ shortcut }, leg) => {
    if (shortcut?.closedForm) checkClosedForm(subject, task, leg, targets, findings);
    if (shortcut?.thirdOrder) checkThirdOrder(subject, task, leg, targets, findings);
  });
  if (legs.every(({ shortcut }) => shortcut?.closedForm))
    checkAllBranches(subject, task, targets[0], findings);
}

function checkClosedForm(
  subject: Subject,
  task: TaskName,
  leg: number,
  targets: Posture[],
  findings: Findings,
): void {
  const { mechanism, derivation } = subject.plan;
  const chain = legChain(mechanism, mechanism.legs[leg]);
  const branchAt = (q: number[]) =>
    derivation.closedForms[leg]?.branch(chain, jointMotions(chain, subject.ofLeg(q, leg))) as number[];
  const solver = subject.solver({ task });
  const title = `leg ${leg + 1}`;
  let checked = false;
  for (const { pose, q: solution, legConditions } of targets) {
    const q = subject.shaken(solution, 0.02, leg);
    const [from, to] = [branchAt(q), branchAt(solution)];
    const isClear = from.every(
      (value, i) => Math.min(value * Math.sign(to[i]), Math.abs(to[i])) > CLEAR_BRANCH,
    );
    if (!isClear || !(legConditions[leg] < REGULAR)) continue;
    checked = true;
    const status = solver.solve(pose, q);
    const outcome = `${status} after ${solver.iterations} iterations, not at once`;
    if (!findings.expect(status === 'solved' && solver.iterations === 0, 'closed form', title, outcome))
      return;
    const apart = largest(q.map((value, k) => (value - solution[k]) / subject.joints[k].unit));
    findings.expect(apart < 1e-3, 'closed form', title, "it left the seed's branch");
    const fault = faultOf(subject, { task, pose, q });
    findings.expect(!fault, 'closed form', title, fault ?? '');
  }
  if (!checked) findings.note('some closed forms were not checked: their branches meet near home');
}

/** A step of the third order takes an offset of 1e-4 to about 1e-12, and one of the second order to 1e-8. */
const LEAPS = [
  { offset: 1e-4, goal: 2e-10, steps: 1 },
  { offset: 0.02, goal: 1e-11, steps: 4 },
];

function checkThirdOrder(
  subject: Subject,
  task: TaskName,
  leg: number,
  targets: Posture[],
  findings: Findings,
): void {
  const { analysis, mechanism } = subject.plan;
  const title = `leg ${leg + 1}`;
  const regular = targets.filter(({ legConditions, gap }) => legConditions[leg] < REGULAR && gap < 1e-13);
  if (regular.length === 0)
    findings.note('some third-order steps were not checked: the legs are singular near home');
  for (const { offset, goal, steps } of LEAPS) {
    const tolerance =
      Math.sqrt(mechanism.legs.length) * Math.max(goal * Math.max(1, analysis.size), 1e-13 * subject.reach);
    const solver = subject.solver({ task, tolerance, method: 'iterate' });
    for (const { pose, q: solution, legConditions } of regular) {
      const q = subject.shaken(solution, Math.min(offset, 0.2 / legConditions[leg]), leg);
      const status = solver.solve(pose, q);
      const outcome = `${status} after ${solver.iterations} iterations from an offset of ${offset}, not within ${steps}`;
      if (
        !findings.expect(
          status === 'solved' && solver.iterations <= steps,
          'third-order step',
          title,
          outcome,
        )
      )
        return;
      const fault = faultOf(subject, { task, pose, q, tolerance });
      findings.expect(!fault, 'third-order step', title, fault ?? '');
    }
  }
}

/** Some of the listed solutions must be right, and a list that claims to be complete must hold the known one. */
function checkAllBranches(subject: Subject, task: TaskName, known: Posture, findings: Findings): void {
  const { pose } = known;
  const solutions = subject.solver({ task, restarts: 0 }).solveAll(pose);
  for (const q of solutions.filter((_, i) => i % Math.ceil(solutions.length / 8) === 0)) {
    const fault = faultOf(subject, { task, pose, q });
    findings.expect(!fault, 'solveAll', '', fault ?? '');
  }
  if (!solutions.exhaustive || !(largest(known.legConditions) < REGULAR)) return;
  const { periodic } = subject.plan.definition;
  const isKnown = (q: Float64Array) =>
    known.q.every(
      (value, k) =>
        Math.abs(periodic[k] ? Math.sin((q[k] - value) / 2) : (q[k] - value) / subject.joints[k].unit) < 1e-3,
    );
  findings.expect(
    solutions.some(isKnown),
    'solveAll',
    '',
    'a list that is called exhaustive lacks a solution',
  );
}
