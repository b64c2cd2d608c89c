import type { Analysis } from '../../analysis/types.js';
import type { Mechanism, Transform } from '../../mechanism/mechanism.js';
import type { TaskName } from '../../mechanism/tasks.js';
import type { Size } from '../structure/mechanism.js';
import type { Mountings } from '../structure/screen.js';

export const OBJECTIVES = ['condition', 'legLength', 'installationSpace'] as const;
export type ObjectiveName = (typeof OBJECTIVES)[number];
export type Figures = Record<ObjectiveName, number>;

export const PLACEMENT = { x: 'length', y: 'length', z: 'length', turn: 'angle', toolTurn: 'angle' } as const;

/** The least and the most, which may be equal. */
export type Range = readonly [number, number];

/** A study as plain data, in metres and radians, with its defaults filled in and its files read. */
export interface Study {
  name: string;
  task: TaskName;
  /** Poses, joined by straight lines in their six numbers. */
  path: number[][];
  enumeration?: Enumeration;
  models: ModelCandidate[];
  placement: Record<keyof typeof PLACEMENT, Range>;
  objectives: ObjectiveName[];
  constraints: Constraints;
  baseline?: ModelCandidate;
  search: Record<'population' | 'generations' | 'runs' | 'samples' | 'designs' | 'seed', number>;
  hints: string[];
}

export interface Enumeration extends Mountings {
  /** Patterns of joint letters. */
  legs: string[];
  tool: Transform;
  sizes: Record<Size, Range>;
}

export interface ModelCandidate {
  /** The parameters that vary are runtime parameters. */
  mechanism: Mechanism;
  analysis: Analysis;
  ranges: [name: string, range: Range][];
  /** The parameters that the file itself declares as runtime ones. They stay so in a design. */
  runtime: string[];
}

/** Absent bounds are infinite. */
export interface Constraints {
  most: Figures;
  maxTravel: Record<'actuated' | 'passive' | 'slider', number>;
  singularityMargin: number;
  selfCollision: boolean;
  linkRadius: number;
  turnRange?: Range;
  feedRange?: Range;
}
