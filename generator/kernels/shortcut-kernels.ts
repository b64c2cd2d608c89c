// When a task holds the full pose, each leg can be solved alone, by a closed form or by third-order steps.
import { ERROR_SQUARED, MARGIN, STEP_LENGTH } from '../../templates/runtime/core/memory.js';
import {
  legTarget,
  measurePoseError,
  middleTwists,
  type MiddleView,
  type PoseError,
  shiftByTool,
  thirdOrderStep,
  workingMode,
} from '../derive/middle-frame.js';
import { jointMotions } from '../kinematics/forward.js';
import { flatten } from '../kinematics/frame.js';
import type { ClosedForm } from '../reduce/closed-form/index.js';
import { hasIndependentJoints } from '../reduce/reduction.js';
import { countOperations, type Expr, named } from '../symbolic/graph.js';
import { type Kernel, KernelBuilder } from '../symbolic/kernel.js';
import { range } from '../symbolic/matrix.js';
import { add, mul, sub } from '../symbolic/operations.js';
import { smallSinCos } from '../symbolic/trigonometry.js';
import { define } from './define.js';
import type { KernelGroup } from './leg-group.js';
import { FRAME_ENTRIES, inRows, LEG, loadFrame, numbered, ROBOT } from './memory.js';
import {
  describeSinCos,
  headingOf,
  loadJoints,
  loadMotions,
  loadSinCos,
  storeSinCos,
} from './posture-kernels.js';

export interface ShortcutKernels {
  localTarget: Kernel;
  poseError: Kernel;
  thirdOrderStep?: Kernel;
  closedForm?: { signCount: number; solve: Kernel };
}

function viewOf(kernel: KernelBuilder, group: KernelGroup, middle: number): MiddleView {
  const chain = group.chain(kernel);
  return { chain, motions: loadMotions(kernel, chain), middle };
}

const nominalTwists = ({ nominal }: KernelGroup, middle: number): Expr[][] =>
  middleTwists({ chain: nominal, motions: jointMotions(nominal, range(nominal.size)), middle });

const loadLocalTarget = (kernel: KernelBuilder) => loadFrame(kernel, LEG.localTarget, 'target');

/** Tries each link as the middle one, and keeps the one for which `derive` needs the fewest operations. */
function cheapestMiddle(
  group: KernelGroup,
  derive: (view: MiddleView, kernel: KernelBuilder) => Expr[],
): number {
  const costs = range(Math.max(1, group.nominal.size - 1)).map((middle) => {
    const kernel = new KernelBuilder();
    return countOperations(derive(viewOf(kernel, group, middle), kernel));
  });
  return costs.indexOf(Math.min(...costs));
}

/** `size` is a typical length of a leg. */
export function shortcutKernels(group: KernelGroup, size: number): ShortcutKernels | undefined {
  const { isSquare, closedForm, nominal } = group;
  if (!isSquare && !closedForm) return undefined;
  const weights = nominal.joints.map(({ type }) => (type === 'P' ? 1 / size : 1));
  const stepOf = (view: MiddleView, error: PoseError) =>
    thirdOrderStep(middleTwists(view), nominalTwists(group, view.middle), view.middle, error, weights);
  const middle = cheapestMiddle(group, (view, k) => {
    const error = measurePoseError(view, loadLocalTarget(k));
    return [error.errorSquared, ...(isSquare ? stepOf(view, error).step : [])];
  });

  const localTarget = define(headingOf(group, 'localTarget', "The target in the leg's own frames."), (k) => {
    k.storeAll(LEG.localTarget, flatten(legTarget(group.chain(k), loadFrame(k, ROBOT.target, 'target'))));
    k.describe(LEG.localTarget, "in the first joint's frame", FRAME_ENTRIES);
  });
  const summary = `How far the leg is from its target, seen from link ${middle + 1}.`;
  const poseError = define(headingOf(group, 'poseError', summary), (k) => {
    const { point, shift, turn, errorSquared } = measurePoseError(
      viewOf(k, group, middle),
      loadLocalTarget(k),
    );
    k.store(LEG.progress, ERROR_SQUARED, errorSquared);
    k.describe(LEG.progress, `at ${ERROR_SQUARED}, the squared distance plus the squared angle`);
    if (!isSquare) return [];
    k.describe(LEG.scratch, "E's position, and the missing shift and turn, for the third-order step");
    return k.stash(LEG.scratch, [...point, ...shift, ...turn]);
  });
  const stepKernel = () =>
    define(
      headingOf(group, 'thirdOrderStep', 'Moves the joints by a third-order step to the target.'),
      (k) => {
        const labels = ['point', 'shift', 'turn'].flatMap((name) => [...'XYZ'].map((axis) => name + axis));
        const [point, shift, turn] = inRows(k.recall(poseError.result, labels), 3);
        const view = viewOf(k, group, middle);
        const { step, length } = stepOf(view, { point, shift, turn });
        view.chain.joints.forEach(({ type, coordinate, multiplier }, i) => {
          const before = loadJoints(k, view.chain)[coordinate];
          const after = add(before, mul(multiplier, step[i]));
          // The change as it was rounded, or at a large angle the sines would not be those of q.
          const change = named(`step${coordinate + 1}`, sub(after, before));
          if (type === 'R') turnSinCos(k, i, mul(multiplier, change));
          k.store(LEG.dq, coordinate, change);
          k.store(LEG.q, coordinate, after);
        });
        k.store(LEG.progress, STEP_LENGTH, length);
        k.describe(LEG.dq, 'the step', numbered('q', 6));
        k.describe(LEG.q, 'the joints after it', numbered('q', 6));
        describeSinCos(k, nominal);
        k.describe(LEG.progress, `at ${STEP_LENGTH}, its length`);
      },
    ).kernel;
  return {
    localTarget: localTarget.kernel,
    poseError: poseError.kernel,
    thirdOrderStep: isSquare ? stepKernel() : undefined,
    closedForm: closedForm && closedFormKernels(group, closedForm),
  };
}

/** Turns a joint's sine and cosine by its step, which is short enough to need no reduction of its range. */
function turnSinCos(kernel: KernelBuilder, joint: number, step: Expr): void {
  const [{ sin, cos }, by] = [loadSinCos(kernel, joint), smallSinCos(step)];
  storeSinCos(kernel, joint, {
    sin: add(mul(sin, by.cos), mul(cos, by.sin)),
    cos: sub(mul(cos, by.cos), mul(sin, by.sin)),
  });
}

function closedFormKernels(group: KernelGroup, closedForm: ClosedForm): ShortcutKernels['closedForm'] {
  const { signCount } = closedForm;
  const solve = define(headingOf(group, 'closedForm', `Closed form: ${closedForm.description}.`), (k) => {
    const chain = group.chain(k);
    const target = shiftByTool(chain, loadLocalTarget(k), -1);
    const { q, margin } = closedForm.solve(chain, target, k.loadAll(LEG.signs, numbered('sign', signCount)));
    k.storeAll(LEG.q, q);
    k.store(LEG.progress, MARGIN, margin);
    k.describe(LEG.q, 'the joints on the branch that `signs` picks', numbered('q', q.length));
    k.describe(LEG.progress, `at ${MARGIN}, a margin that is negative where that branch has no solution`);
  });
  return { signCount, solve: solve.kernel };
}

/** Nothing for legs with only one mode at a full pose, and for those with spare joints, which the drivers judge. */
export function modeKernel(group: KernelGroup): Kernel | undefined {
  const { closedForm, rank, nominal } = group;
  if (closedForm) {
    if (closedForm.signCount === 0) return undefined;
    return define(
      headingOf(group, 'branch', 'The branch of the closed form that the joints are on.'),
      (k) => {
        const chain = group.chain(k);
        k.storeAll(LEG.mode, closedForm.branch(chain, loadMotions(k, chain)));
        k.describe(LEG.mode, 'each is 0 where two branches meet', numbered('branch', closedForm.signCount));
      },
    ).kernel;
  }
  if (rank < 3 || !hasIndependentJoints(nominal.joints, nominal.size, rank)) return undefined;
  const middle = (rank >> 1) - 1;
  return define(headingOf(group, 'mode', 'Numbers that change sign together with the working mode.'), (k) => {
    const minors = workingMode(middleTwists(viewOf(k, group, middle)), nominalTwists(group, middle), middle);
    k.storeAll(LEG.mode, minors);
    k.describe(LEG.mode, "the largest minors of the joints' twists", numbered('minor', minors.length));
  }).kernel;
}
