// Compares a module with the reference implementation and with finite differences. Seeded, so it repeats.
import type { RobotModule } from '../../templates/runtime/api/module.js';
import type { CompiledModule } from '../compile/compile.js';
import type { PackagePlan } from '../compile/plan.js';
import { checkBatch } from './check-batch.js';
import { checkDirect } from './check-direct.js';
import { checkForward, checkTask } from './check-kernels.js';
import { checkHome, checkIdentity, checkLimits } from './check-model.js';
import { checkRates } from './check-rates.js';
import { checkShortcuts } from './check-shortcuts.js';
import { checkSolve } from './check-solving.js';
import { Findings, type Verification } from './findings.js';
import { Postures } from './postures.js';
import { drawSamples } from './samples.js';
import { Subject } from './subject.js';
import { checkTracking } from './tracking.js';

export type { Verification };

/** The module is used through its public interface alone. The plan says what it should be able to do. */
export function verifyModule(module: RobotModule, plan: PackagePlan): Verification {
  const findings = new Findings();
  const nominal = new Subject(module, plan);
  let isSameRobot = false;
  findings.attempt('model', () => (isSameRobot = checkIdentity(nominal, findings)));
  if (!isSameRobot) return findings.verification;

  // Each joint of each leg runs through the kernels, so a large robot needs fewer samples.
  const count = Math.min(12, Math.max(3, Math.round(120 / nominal.joints.length)));
  const postures = new Postures(nominal);
  const near = [0, 1, 2].map(() => postures.near(postures.home, 0.15));
  const far = Array.from({ length: count }, () => postures.near(postures.home, 1.2));

  findings.attempt('home', () => checkHome(nominal, findings));
  checkKernels(nominal, count, findings);
  findings.attempt('solve', () => checkSolve(nominal, near, true, findings));
  findings.attempt('direct', () => checkDirect(nominal, postures, near, findings));
  findings.attempt('condition', () => checkRates(nominal, [near[0], ...far.slice(0, 3)], findings));
  findings.attempt('shortcuts', () => checkShortcuts(nominal, [...near, ...far], findings));
  findings.attempt('solveBatch', () => checkBatch(nominal, near, findings));

  if (plan.mechanism.parameters.length > 0) {
    const changed = withChangedParameters(nominal);
    if (changed) {
      checkKernels(changed, 2, findings);
      findings.attempt('solve', () => checkSolve(changed, near.slice(0, 1), false, findings));
      findings.attempt('solveBatch', () => checkBatch(changed, near.slice(0, 1), findings));
    } else findings.note('the runtime parameters were not changed: nearby values give no valid robot');
  }
  return findings.verification;
}

function checkKernels(subject: Subject, count: number, findings: Findings): void {
  const samples = drawSamples(subject, count);
  findings.attempt('forward', () => checkForward(subject, samples, findings));
  for (const task of subject.tasks) findings.attempt(task, () => checkTask(subject, task, samples, findings));
  findings.attempt('limits', () => checkLimits(subject, findings));
  const { createTracker } = subject.module as Partial<CompiledModule>;
  if (createTracker) checkTracking(subject, createTracker, findings);
}

/** Every parameter changes by its own amount. A formula may have no value on one side of the nominal one. */
function withChangedParameters({ module, plan, random }: Subject): Subject | undefined {
  for (let attempt = 0; attempt < 24; attempt++) {
    const values = plan.mechanism.parameters.map(({ name, value, dimension }) => {
      const typical = Math.abs(value) || (dimension === 'length' ? plan.analysis.size : 1);
      return [name, value + typical * random(-0.05, 0.05) * 0.7 ** attempt];
    });
    const changed = new Subject(module, plan, Object.fromEntries(values));
    const { reference } = changed;
    const frames = plan.mechanism.legs.flatMap((_, leg) => reference.forward(plan.analysis.home, leg));
    if (frames.every(Number.isFinite) && reference.limits.every(({ min, max }) => min <= max)) return changed;
  }
  return undefined;
}
