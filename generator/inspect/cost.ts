// Operation counts of the kernels that `generate` would write.
import type { PackagePlan } from '../compile/plan.js';
import { type Operation, OPERATIONS } from '../symbolic/graph.js';
import { type Call, type Kernel, programOf } from '../symbolic/kernel.js';
import type { FactSheet, FactTable, Topic } from './facts.js';

type ByKind = Partial<Record<Operation, number>>;

const KINDS = Object.keys(OPERATIONS) as Operation[];

function countKinds(kernels: readonly Kernel[]): ByKind {
  const performed = kernels.flatMap(({ nodes, loads }) => nodes.filter((node) => !loads.has(node)));
  const counts = KINDS.map((kind) => [kind, performed.filter(({ op }) => op === kind).length] as const);
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}

export const operationsOf = (calls: readonly Call[]): number =>
  calls.reduce((total, { kernel }) => total + kernel.operations, 0);

/** The calls of one step of the task with this index. */
export function stepParts({ derivation: { kernels, systemOf } }: PackagePlan, task: number) {
  const { target, measure, solve } = kernels.systems[systemOf[task]];
  const first: readonly Call[] = [{ kernel: target }];
  return { target: first, measure: measure.calls, solve: solve.calls, advance: kernels.advance.calls };
}

export function taskCosts(plan: PackagePlan) {
  const { kernels, systemOf } = plan.derivation;
  return plan.model.tasks.map((task, i) => {
    const { target, measure, solve, advance } = stepParts(plan, i);
    const step = [...target, ...measure, ...solve, ...advance];
    return {
      task,
      rows: kernels.systems[systemOf[i]].rows.reduce((total, count) => total + count, 0),
      target: operationsOf(target),
      measure: operationsOf(measure),
      solve: operationsOf(solve),
      advance: operationsOf(advance),
      step: operationsOf(step),
      stepByKind: countKinds(step.map(({ kernel }) => kernel)),
    };
  });
}

const tableOf = <Key extends string>(rows: Record<Key, string | number>[], columns: Key[]): FactTable => ({
  columns,
  rows: rows.map((row) => columns.map((column) => row[column])),
});

export const stepTopic = (tasks: ReturnType<typeof taskCosts>): Topic => ({
  title: 'Operations per step',
  notes: [
    'A step forms the target, measures the residual, solves for the damped change and advances the joints. ' +
      'Sines, cosines and arctangents that run as polynomials are counted by their arithmetic.',
  ],
  table: tableOf(tasks, ['task', 'target', 'measure', 'solve', 'advance', 'step']),
});

function kindTopic(
  title: string,
  what: string,
  counted: { name: string; total: number; byKind: ByKind }[],
): Topic {
  const kinds = KINDS.filter((kind) => counted.some(({ byKind }) => byKind[kind]));
  const rows = counted.map(({ name, total, byKind }) => [
    name,
    total,
    ...kinds.map((kind) => byKind[kind] ?? 0),
  ]);
  return { title, notes: [], table: { columns: [what, 'total', ...kinds], rows } };
}

export function costOf(plan: PackagePlan): FactSheet {
  const tasks = taskCosts(plan).map((costs, i) => {
    const { byJoints, byPose } = plan.gradients.definition.systems[plan.derivation.systemOf[i]];
    return { ...costs, gradient: byJoints.operations, poseGradient: byPose.operations };
  });
  const kernels = programOf(plan.definition).kernels.map((kernel) => {
    const { name, module, summary, operations } = kernel;
    return { name, module, summary, operations, byKind: countKinds([kernel]) };
  });
  return {
    title: `${plan.model.name}: cost`,
    topics: [
      stepTopic(tasks),
      {
        title: 'Operations per gradient',
        notes: ['These come on top of target and measure.'],
        table: tableOf(tasks, ['task', 'gradient', 'poseGradient']),
      },
      kindTopic(
        'A step by kind',
        'task',
        tasks.map(({ task, step, stepByKind }) => ({ name: task, total: step, byKind: stepByKind })),
      ),
      kindTopic(
        'Kernels by kind',
        'kernel',
        kernels.map(({ name, operations, byKind }) => ({ name, total: operations, byKind })),
      ),
    ],
    data: { model: plan.model.name, tasks, kernels },
  };
}
