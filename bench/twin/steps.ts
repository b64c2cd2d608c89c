import type { PackagePlan } from '../../generator/compile/plan.js';
import { Sequence } from '../../generator/symbolic/kernel.js';

/** The two ways to take one step towards the first task's pose, each from `pose` and `q` to a new `q`. */
export function stepsOf({ definition: { systems, legs, advance } }: PackagePlan): Record<string, Sequence> {
  const [{ target, measure, solve }] = systems;
  const thirdOrder = legs.flatMap(({ trig, shortcut }, leg) =>
    shortcut?.thirdOrderStep
      ? [trig, shortcut.localTarget, shortcut.poseError, shortcut.thirdOrderStep].map((kernel) => ({
          kernel,
          leg,
        }))
      : [],
  );
  return {
    step: new Sequence('step', '', [{ kernel: target }, ...measure.calls, ...solve.calls, ...advance.calls]),
    'third-order step': new Sequence('thirdOrder', '', [{ kernel: target }, ...thirdOrder]),
  };
}
