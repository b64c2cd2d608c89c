import type { Model, SolverOptions } from '../core/types.js';
import type { SolverDefinition } from '../solving/parts.js';
import { Solver } from './solver.js';

export interface RobotModule {
  readonly model: Model;
  /** Throws a RangeError for options that it cannot honour. */
  createSolver(options?: SolverOptions): Solver;
}

export function createModule(definition: SolverDefinition): RobotModule {
  // Solvers keep the definition's own copy, so a caller who uses `model.home` as a seed in place harms none.
  const { model } = definition;
  return {
    model: {
      ...model,
      joints: model.joints.map((joint) => ({ ...joint })),
      home: [...model.home],
      homePose: [...model.homePose],
      tasks: [...model.tasks],
      coordinates: [...model.coordinates],
      parameters: model.parameters.map((parameter) => ({ ...parameter })),
    },
    createSolver: (options) => new Solver(definition, options),
  };
}
