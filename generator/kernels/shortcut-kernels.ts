// When a task holds the full pose, each leg can be solved alone, by a closed form or by third-order steps.
import type { Mechanism } from '../mechanism/mechanism.js';
import { countOperations, type Expr, named } from '../symbolic/graph.js';
import { type Kernel, KernelBuilder } from '../symbolic/kernel.js';
import { range } from '../symbolic/matrix.js';
import { add, mul, sub } from '../symbolic/operations.js';
import { smallSinCos } from '../symbolic/trigonometry.js';
import { type Chain, legChain } from '../kinematics/chain.js';
import { type ClosedForm, findClosedForm } from '../reduce/closed-form/index.js';
import { jointMotions } from '../kinematics/forward.js';
import { flatten } from '../kinematics/frame.js';
import {
  legTarget,
  measurePoseError,
  middleTwists,
  type MiddleView,
  shiftByTool,
} from '../derive/middle-frame.js';
import { thirdOrderStep, workingMode } from '../derive/middle-frame.js';
import { define } from './define.js';
import type { LegGroup } from './leg-group.js';
import { inRows, LEG, loadFrame, numbered, ROBOT } from './memory.js';
import { headingOf, loadJoints, loadMotions, loadSinCos, storeSinCos } from './posture-kernels.js';

export interface ShortcutKernels {
  localTarget: Kernel;
  poseError: Kernel;
  thirdOrder?: { thirdOrderStep: Kernel; updateSinCos: Kernel };
  closedForm?: { signCount: number; solve: Kernel };
}

/** The entries of a leg's `progress`. */
const [ERROR_SQUARED, STEP_LENGTH, MARGIN] = range(3);

/** Whether every joint has its own coordinate and moves the end in its own way. */
const isIndependent = ({ joints, size }: Chain, rank: number): boolean =>
  rank === size && joints.length === size && joints.every(({ multiplier }) => Math.abs(multiplier) === 1);

function viewOf(kernel: KernelBuilder, group: LegGroup, middle: number): MiddleView {
  const chain = group.chain(kernel);
  return { chain, motions: loadMotions(kernel, chain), middle };
}

const nominalTwists = ({ nominal }: LegGroup, middle: number): Expr[][] =>
  middleTwists({ chain: nominal, motions: jointMotions(nominal, range(nominal.size)), middle });

/** Tries each link as the middle one, and keeps the one for which `derive` needs the fewest operations. */
function cheapestMiddle(
  group: LegGroup,
  derive: (view: MiddleView, kernel: KernelBuilder) => Expr[],
): number {
  const costs = range(Math.max(1, group.nominal.size - 1)).map((middle) => {
    const kernel = new KernelBuilder();
    return countOperations(derive(viewOf(kernel, group, middle), kernel));
  });
  return costs.indexOf(Math.min(...costs));
}

export function closedFormOf(mechanism: Mechanism, group: LegGroup, rank: number): ClosedForm | undefined {
  if (!isIndependent(group.nominal, rank)) return undefined;
  // A structure must survive any change of the runtime parameters, not merely hold at their nominal values.
  const perturbed = [0.013, -0.029].map((change) =>
    legChain(mechanism, group.leg, (name) => {
      const index = mechanism.parameters.findIndex((parameter) => parameter.name === name);
      const { value } = mechanism.parameters[index];
      return value + change * Math.sqrt(index + 1) * (Math.abs(value) || 0.1);
    }),
  );
  return findClosedForm(mechanism.parameters.length > 0 ? [group.nominal, ...perturbed] : [group.nominal]);
}

export function shortcutKernels(
  group: LegGroup,
  rank: number,
  size: number,
  closedForm: ClosedForm | undefined,
): ShortcutKernels | undefined {
  const isSquare = rank === 6 && isIndependent(group.nominal, rank);
  if (!isSquare && !closedForm) return undefined;
  const weights = group.nominal.joints.map(({ type }) => (type === 'P' ? 1 / size : 1));
  const errorOf = (view: MiddleView, k: KernelBuilder) =>
    measurePoseError(view, loadFrame(k, LEG.localTarget, 'localTarget'));
  const stepOf = (view: MiddleView, poseError: Parameters<typeof thirdOrderStep>[3]) =>
    thirdOrderStep(middleTwists(view), nominalTwists(group, view.middle), view.middle, poseError, weights);
  const middle = cheapestMiddle(group, (view, k) => {
    const poseError = errorOf(view, k);
    return [poseError.errorSquared, ...(isSquare ? stepOf(view, poseError).step : [])];
  });

  const localTarget = define(headingOf(group, 'localTarget', "The target in the leg's own frames."), (k) =>
    k.storeAll(LEG.localTarget, flatten(legTarget(group.chain(k), loadFrame(k, ROBOT.target, 'target')))),
  );
  const poseError = define(
    headingOf(group, 'poseError', `How far the leg is from its aim, seen from link ${middle + 1}.`),
    (k) => {
      const { point, shift, turn, errorSquared } = errorOf(viewOf(k, group, middle), k);
      k.store(LEG.progress, ERROR_SQUARED, errorSquared);
      return isSquare ? k.stash(LEG.scratch, [...point, ...shift, ...turn]) : [];
    },
  );
  const stepKernel = () =>
    define(
      headingOf(group, 'thirdOrderStep', 'Moves the joints by a third-order step across the gap.'),
      (k) => {
        const labels = ['point', 'shift', 'turn'].flatMap((name) => [...'XYZ'].map((axis) => name + axis));
        const [point, shift, turn] = inRows(k.recall(poseError.result, labels), 3);
        const view = viewOf(k, group, middle);
        const { step, length } = stepOf(view, { point, shift, turn });
        view.chain.joints.forEach(({ coordinate, multiplier }, i) => {
          const change = named(`step${coordinate + 1}`, mul(multiplier, step[i]));
          k.store(LEG.dq, coordinate, change);
          k.store(LEG.q, coordinate, add(loadJoints(k, view.chain)[coordinate], change));
        });
        k.store(LEG.progress, STEP_LENGTH, length);
      },
    );
  return {
    localTarget: localTarget.kernel,
    poseError: poseError.kernel,
    thirdOrder: isSquare
      ? { thirdOrderStep: stepKernel().kernel, updateSinCos: nudgeKernel(group) }
      : undefined,
    closedForm: closedForm && closedFormKernels(group, closedForm),
  };
}

function nudgeKernel(group: LegGroup): Kernel {
  return define(
    headingOf(group, 'updateSinCos', 'Carries the sines and cosines across a short step.'),
    (k) => {
      group.nominal.joints.forEach(({ type, coordinate, multiplier }, i) => {
        if (type === 'P') return;
        const { sin, cos } = loadSinCos(k, i);
        const step = smallSinCos(mul(multiplier, k.load(LEG.dq, coordinate, `step${coordinate + 1}`)));
        storeSinCos(k, i, {
          sin: add(mul(sin, step.cos), mul(cos, step.sin)),
          cos: sub(mul(cos, step.cos), mul(sin, step.sin)),
        });
      });
    },
  ).kernel;
}

function closedFormKernels(group: LegGroup, closedForm: ClosedForm): ShortcutKernels['closedForm'] {
  const { signCount } = closedForm;
  const solve = define(headingOf(group, 'closedForm', `Closed form: ${closedForm.description}.`), (k) => {
    const chain = group.chain(k);
    const target = shiftByTool(chain, loadFrame(k, LEG.localTarget, 'localTarget'), -1);
    const { q, margin } = closedForm.solve(chain, target, k.loadAll(LEG.signs, numbered('sign', signCount)));
    k.storeAll(LEG.q, q);
    k.store(LEG.progress, MARGIN, margin);
  });
  return { signCount, solve: solve.kernel };
}

export const branchKernel = (group: LegGroup, closedForm: ClosedForm): Kernel =>
  define(headingOf(group, 'branch', 'The branch of the closed form that the joints are on.'), (k) => {
    const chain = group.chain(k);
    k.storeAll(LEG.mode, closedForm.branch(chain, loadMotions(k, chain)));
  }).kernel;

/** At a full pose, legs of one or two joints have only one mode. The drivers judge those with spare joints. */
export function modeKernel(group: LegGroup, rank: number): Kernel | undefined {
  if (rank < 3 || !isIndependent(group.nominal, rank)) return undefined;
  const middle = (rank >> 1) - 1;
  return define(headingOf(group, 'mode', 'Numbers that change sign together with the working mode.'), (k) => {
    k.storeAll(
      LEG.mode,
      workingMode(middleTwists(viewOf(k, group, middle)), nominalTwists(group, middle), middle),
    );
  }).kernel;
}
