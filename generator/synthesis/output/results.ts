import type { Variable } from '../dimensions/candidate.js';
import type { Obstacle } from '../dimensions/evaluate.js';
import type { Figures } from '../study/types.js';

export interface Results {
  /** The front, best first in the study's first objective. */
  designs: FinishedDesign[];
  /** Why designs of the front were left out. */
  faults: string[];
  /** For each candidate, the figures of its own front, or what stood in its way. */
  candidates: { name: string; figures: Figures[]; obstacle?: Obstacle }[];
}

export interface FinishedDesign {
  /** Such as `design-01`: the name of its files. */
  id: string;
  candidate: string;
  figures: Figures;
  /** Infinite if no two links can meet. */
  clearance: number;
  /** The baseline's condition number at this leg length, if it has one. */
  baseline?: number;
  dimensions: DesignDimension[];
  /** The text of its model file. */
  model: string;
  /** The path as the design follows it, with the redundancy resolved. */
  motion: { pose: number[]; q: number[]; condition: number }[];
}

export type DesignDimension = Pick<Variable, 'name' | 'dimension'> & { value: number };
