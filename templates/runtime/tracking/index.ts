import type { SolverDefinition } from '../solving/parts.js';
import type { TrackingKernels } from './memory.js';
import { readTrackerSettings } from './settings.js';
import { Tracker } from './tracker.js';
import type { TrackerOptions } from './types.js';

export type { Tracker };
export type { TrackerOptions, TrackFault, TrackStatus } from './types.js';

/** Throws a RangeError for options that it cannot honour. */
export const buildTracker = (
  definition: SolverDefinition,
  kernels: TrackingKernels,
  options: TrackerOptions = {},
): Tracker => new Tracker(definition, kernels, readTrackerSettings(definition, options));
