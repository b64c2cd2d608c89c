import type { Blueprint } from '../../templates/runtime/blueprint.js';
import { createModule, type RobotModule } from '../../templates/runtime/module.js';
import { buildTracker, type Tracker, type TrackerOptions } from '../../templates/runtime/tracking/index.js';
import type { TrackingKernels } from '../../templates/runtime/tracking/memory.js';
import * as poseHelpers from '../../templates/shipping/poses.js';
import { instantiate } from '../emit/instantiate.js';
import type { Mechanism } from '../model/mechanism.js';
import { type CompileOptions, type PackagePlan, planPackage } from './plan.js';
import { liveTracking, planTracking } from './tracking.js';

type PoseHelpers = typeof poseHelpers;

export interface CompiledModule extends RobotModule, PoseHelpers {
  createTracker(options?: TrackerOptions): Tracker;
}

export const liveBlueprint = ({ program, model, blueprint }: PackagePlan): Blueprint =>
  instantiate(program, { model, ...blueprint }) as Blueprint;

/** The tracker's kernels are derived when the first tracker is asked for. */
export function liveModule(plan: PackagePlan): CompiledModule {
  const blueprint = liveBlueprint(plan);
  let tracking: TrackingKernels | undefined;
  return {
    ...createModule(blueprint),
    ...poseHelpers,
    createTracker: (options) =>
      buildTracker(blueprint, (tracking ??= liveTracking(planTracking(plan))), options),
  };
}

/** The module that `generate` would write, in memory. It is not verified. */
export const compile = (mechanism: Mechanism, options: CompileOptions = {}): CompiledModule =>
  liveModule(planPackage(mechanism, options));
