// The fields that kernels read and write. templates/runtime/memory.ts allocates and explains them.
import type { Field, KernelBuilder, Owner } from '../symbolic/kernel.js';
import { range } from '../symbolic/matrix.js';
import { type Frame, unflatten } from '../kinematics/frame.js';

const fields = <Name extends string>(owner: Owner, names: Name[]) =>
  Object.fromEntries<Field>(names.map((name) => [name, { owner, name }])) as Record<Name, Field>;

export const LEG = fields('leg', [
  'q',
  'dq',
  'constants',
  'trig',
  'frame',
  'jacobian',
  'points',
  'inverse',
  'residual',
  'tangent',
  'gradient',
  'byLeader',
  'byPose',
  'localTarget',
  'progress',

  'signs',
  'mode',
  'scratch',
]);

export const LEAD = fields(0, ['frame']);

export const ROBOT = fields('robot', [
  'parameters',
  'min',
  'max',
  'pose',
  'target',
  'across',
  'errorSquared',
  'damping',
  'coupling',
  'leaderTwist',
  'constraint',
]);

export const numbered = (label: string, count: number): string[] => range(count).map((i) => label + (i + 1));

export const matrixLabels = (label: string, rows: number, columns: number): string[] =>
  numbered(label, rows).flatMap((row) => numbered(row, columns));

export const frameLabels = (label: string): string[] => [
  ...[...'XYZ'].map((axis) => `${label}Pos${axis}`),
  ...matrixLabels(`${label}Rot`, 3, 3),
];

export const loadFrame = (kernel: KernelBuilder, field: Field, label: string): Frame =>
  unflatten(kernel.loadAll(field, frameLabels(label)));

/** Splits a row-by-row list into `count` rows. */
export const inRows = <T>(entries: readonly T[], count: number): T[][] =>
  range(count).map((row) =>
    entries.slice((row * entries.length) / count, ((row + 1) * entries.length) / count),
  );
