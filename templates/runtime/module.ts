import type { Blueprint } from './blueprint.js';
import { Solver } from './solver.js';
import type { Model, SolverOptions } from './types.js';

export interface RobotModule {
  readonly model: Model;
  /** Throws a RangeError for options that it cannot honour. */
  createSolver(options?: SolverOptions): Solver;
}

export function createModule(blueprint: Blueprint): RobotModule {
  // Solvers keep the blueprint's own copy, so a caller who uses `model.home` as a seed in place harms none.
  const { model } = blueprint;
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
    createSolver: (options) => new Solver(blueprint, options),
  };
}
