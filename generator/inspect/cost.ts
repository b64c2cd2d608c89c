// Operation counts of the kernels that `generate` would write.
import type { PackagePlan } from '../compile/plan.js';
import { type Operation, OPERATIONS } from '../symbolic/graph.js';
import { type Kernel, programOf, type Sequence } from '../symbolic/kernel.js';
import type { Facts, Topic } from './facts.js';

type ByKind = Partial<Record<Operation, number>>;

const KINDS = Object.keys(OPERATIONS) as Operation[];

function countKinds(kernels: readonly Kernel[]): ByKind {
  const performed = kernels.flatMap(({ nodes, loads }) => nodes.filter((node) => !loads.has(node)));
  const counts = KINDS.map((kind) => [kind, performed.filter(({ op }) => op === kind).length] as const);
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}

const kernelsOf = ({ calls }: Sequence): Kernel[] => calls.map(({ kernel }) => kernel);

export function taskCosts({ model, gradients, derivation: { kernels, systemOf } }: PackagePlan) {
  return model.tasks.map((task, i) => {
    const { rows, target, measure, solve } = kernels.systems[systemOf[i]];
    const { byJoints: gradient, byPose: poseGradient } = gradients.definition.systems[systemOf[i]];
    const step = [target, ...[measure, solve, kernels.advance].flatMap(kernelsOf)];
    return {
      task,
      rows: rows.reduce((total, count) => total + count, 0),
      target: target.operations,
      measure: measure.operations,
      solve: solve.operations,
      advance: kernels.advance.operations,
      step: step.reduce((total, { operations }) => total + operations, 0),
      stepByKind: countKinds(step),
      gradient: gradient.operations,
      poseGradient: poseGradient.operations,
    };
  });
}

export function stepTopic(tasks: ReturnType<typeof taskCosts>): Topic {
  const columns = [
    'task',
    'rows',
    'target',
    'measure',
    'solve',
    'advance',
    'step',
    'gradient',
    'poseGradient',
  ] as const;
  return {
    title: 'Operations per step',
    notes: [
      'A step forms the target, measures the residual, solves for the damped change and advances the joints. ' +
        'The two gradients cost their counts on top of target and measure. Sines, cosines and arctangents ' +
        'that run as polynomials are counted by their arithmetic.',
    ],
    table: { columns: [...columns], rows: tasks.map((costs) => columns.map((column) => costs[column])) },
  };
}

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

export function costOf(plan: PackagePlan): Facts {
  const tasks = taskCosts(plan);
  const kernels = programOf(plan.definition).kernels.map((kernel) => {
    const { name, module, summary, operations } = kernel;
    return { name, module, summary, operations, byKind: countKinds([kernel]) };
  });
  return {
    title: `${plan.model.name}: cost`,
    topics: [
      stepTopic(tasks),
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
