/**
 * `legsmith/rotations`: decompositions, charts and fits of rotations, on plain numbers.
 *
 * Rotations are active 3x3 matrices, given row by row. Angles are radians. A bad argument throws a
 * RangeError that names it; a target out of reach or a singularity is reported in the result.
 */
export type * from './numeric/types.js';
export * from './numeric/basics.js';
export {
  type Aim,
  aimAngles,
  type AngleOptions,
  type Angles,
  davenportAngles,
  eulerAngles,
  fiveFactorAngles,
  type FiveFactorOptions,
  type RateMatrices,
  rateMatrices,
  type Reachability,
  solveWrist,
  threeAxisAngles,
  twoAxisAngles,
  type WristOptions,
  wristReach,
  type WristSolutions,
} from './numeric/angles.js';
export * from './numeric/four-factors.js';
export * from './numeric/gibbs.js';
export * from './numeric/fitting.js';
export * from './numeric/charts.js';
export * from './numeric/self-motion.js';
export * from './numeric/pointing.js';
