import type { Extra } from './extras.js';
import type { PackagePlan } from '../compile/plan.js';
import { planTracking } from '../compile/tracking.js';

const [INDEX, MEMORY] = ['runtime/tracking/index', 'runtime/tracking/memory'];

export function trackingExtra(plan: PackagePlan): Extra {
  const { kernels, program } = planTracking(plan);
  return {
    kernels: {
      program,
      memory: { leg: { name: 'MovingLeg', from: MEMORY }, robot: { name: 'MovingRobot', from: MEMORY } },
    },
    constants: [
      {
        path: 'tracking',
        name: 'tracking',
        summary: 'Which kernel does what, for the tracker.',
        type: { name: 'TrackingKernels', from: MEMORY },
        value: kernels,
      },
    ],
    imports: [
      { name: 'buildTracker', from: INDEX },
      { name: 'Tracker', from: INDEX, isType: true },
      { name: 'TrackerOptions', from: INDEX, isType: true },
    ],
    exports: `
      /** A controller that follows a path tick by tick. Throws a RangeError for options that it cannot honour. */
      export const createTracker = (options?: TrackerOptions): Tracker => buildTracker(complete, tracking, options);

      export type * from './${INDEX}.js';`,
  };
}
