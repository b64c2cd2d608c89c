// From a mechanism to everything that a package holds, before any of it is printed.
import { analyse } from '../analysis/analyse.js';
import type { Analysis } from '../analysis/types.js';
import { type EmittedProgram, emitProgram } from '../emit/functions.js';
import { nominalParameters, scalarExpr } from '../kinematics/chain.js';
import { type Derivation, deriveKernels } from '../kernels/index.js';
import { InputError } from '../support/input-error.js';
import type { Leg, Mechanism, Scalar } from '../mechanism/mechanism.js';
import { isTaskName, TASK_NAMES, type TaskName, TASKS } from '../mechanism/tasks.js';
import type { Chart } from '../rotations/chart.js';
import { residualChart } from '../rotations/residual-charts.js';
import type { RobotDefinition } from '../../templates/runtime/core/definition.js';
import type { Model } from '../../templates/runtime/core/types.js';

export interface CompileOptions {
  /** Default: the model's `tasks`, else those that its mobility supports. */
  tasks?: readonly string[];
}

export type Facts = Pick<RobotDefinition, 'size' | 'periodic' | 'lengths' | 'tasks'>;

export interface PackagePlan {
  mechanism: Mechanism;
  analysis: Analysis;
  derivation: Derivation;
  program: EmittedProgram;
  model: Model;
  /** The blueprint but for its `model`, with kernels in place of functions. */
  definition: Facts & Derivation['kernels'];
}

export function taskNames(names: readonly string[]): TaskName[] {
  const unknown = names.find((name) => !isTaskName(name));
  if (unknown !== undefined || names.length === 0) {
    const cause = unknown === undefined ? 'no task is given' : `unknown task ${JSON.stringify(unknown)}`;
    throw new InputError(`${cause}; the tasks are ${TASK_NAMES.join(', ')}`);
  }
  return [...new Set(names as TaskName[])];
}

export function planPackage(mechanism: Mechanism, options: CompileOptions = {}): PackagePlan {
  const asked = options.tasks ? taskNames(options.tasks) : mechanism.tasks;
  const chart = chartOf(mechanism, asked ?? []);
  const analysis = analyse(mechanism, { tasks: asked });
  // Of the default tasks, those that the chart cannot serve are left out.
  const tasks = analysis.tasks.filter(({ name }) => serves(chart, name));
  return planAnalysed(mechanism, { ...analysis, tasks });
}

/** For callers that have their own analysis, such as of a mechanism whose loops do not close. */
export function planAnalysed(mechanism: Mechanism, analysis: Analysis): PackagePlan {
  const tasks = analysis.tasks.map(({ name }) => name);
  const { legRanks, size } = analysis;
  const derivation = deriveKernels({ mechanism, chart: chartOf(mechanism, tasks), tasks, legRanks, size });
  const program = emitProgram(derivation.kernels);
  const facts: Facts = {
    size: rounded(size),
    periodic: mechanism.legs.flatMap(periodicJoints),
    lengths: {
      constants: program.lengthOf('constants'),
      trig: program.lengthOf('trig'),
      scratch: program.lengthOf('scratch'),
      spill: program.lengthOf('spill'),
    },
    tasks: analysis.tasks.map(({ nullity }, i) => ({ system: derivation.systemOf[i], nullity })),
  };
  const definition = { ...facts, ...derivation.kernels };
  return { mechanism, analysis, derivation, program, model: describe(mechanism, analysis), definition };
}

const serves = (chart: Chart, task: TaskName): boolean =>
  chart.splitsTurn || TASKS[task].orientation !== 'axis';

function chartOf({ residual, places }: Mechanism, tasks: readonly TaskName[]): Chart {
  const place = places.chart ?? places.model;
  let chart: Chart;
  try {
    chart = residualChart(residual.chart);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(error.message, place);
    throw error;
  }
  const refused = tasks.find((task) => !serves(chart, task));
  if (refused) {
    throw new InputError(
      `the ${residual.chart.name} chart cannot free the turn about the tool axis, as the task ${refused} needs: ` +
        'its other two rows change with that turn. Use tait-bryan, swing-twist, or an order that starts with Z',
      place,
    );
  }
  return chart;
}

const periodicJoints = ({ joints, chain }: Leg): boolean[] =>
  joints.map((_, i) =>
    chain.every(
      ({ coordinate, type, multiplier }) =>
        coordinate !== i || (type === 'R' && Number.isInteger(multiplier)),
    ),
  );

const rounded = (value: number): number => Number(value.toPrecision(6));

function describe(mechanism: Mechanism, analysis: Analysis): Model {
  const nominal = (limit: Scalar) => scalarExpr(limit, nominalParameters(mechanism)) as number;
  return {
    name: mechanism.name,
    joints: mechanism.legs.flatMap(({ joints }, leg) =>
      joints.map(({ name, type, min, max, actuated, maxSpeed, maxAcceleration }) => {
        return { name, leg, type, min: nominal(min), max: nominal(max), actuated, maxSpeed, maxAcceleration };
      }),
    ),
    home: analysis.home,
    homePose: analysis.homePose,
    tasks: analysis.tasks.map(({ name }) => name),
    mobility: analysis.mobility,
    kind: analysis.kind,
    coordinates: analysis.coordinates,
    parameters: mechanism.parameters.map(({ name, value }) => ({ name, value })),
  };
}
