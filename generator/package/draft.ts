// The code of a package before it is formatted. A user's text enters only as data, through `literalOf`.
import { partsFor } from '../compile/parts.js';
import { literalOf } from '../emit/functions.js';
import { Kernel, Sequence } from '../symbolic/kernel.js';
import type { Constant, Extra } from './extras.js';
import type { Files } from './files.js';
import { kernelFiles, kernelImport, mergeKernels, type TypedFunction } from './kernel-files.js';
import type { PackagePlan } from '../compile/plan.js';
import { copiedFiles, fillSkeleton, importLines } from './skeletons.js';

type Kernels = ReadonlyMap<string, TypedFunction>;

/** What is the same for every robot. */
export const runtimeSources = (): Files => new Map([...copiedFiles('runtime'), ...copiedFiles('shipping')]);

/** index.ts and everything that it imports, but for the runtime. */
export function robotSources(plan: PackagePlan, extras: readonly Extra[]): Files {
  const kernels = mergeKernels([plan, ...extras.flatMap((extra) => extra.kernels ?? [])]);
  const { fullPose } = plan.definition;
  const model: Constant = {
    path: 'model',
    name: 'model',
    summary: 'The robot, in metres, radians and seconds.',
    type: { name: 'Model', from: 'runtime/core/types' },
    value: plan.model,
  };
  const definition: Constant = {
    path: 'definition',
    name: 'definition',
    summary: 'Which kernel does what, for the drivers in runtime/.',
    type: { name: 'RobotDefinition', from: 'runtime/core/definition' },
    // The full pose may be one of the tasks' systems, but its type has no gradients.
    value: {
      ...plan.definition,
      fullPose: fullPose && { ...fullPose, gradient: undefined, poseGradient: undefined },
    },
  };
  const added = extras.flatMap(({ constants }) => constants);
  return new Map([
    ['index.ts', entryFile(plan, extras)],
    constantFile(model),
    constantFile(definition, kernels, [model]),
    ...added.map((constant) => constantFile(constant, kernels)),
    ...kernelFiles(kernels),
  ]);
}

const importOf = ({ name, path }: Constant) => ({ name, from: path });

export function entryFile(plan: PackagePlan, extras: readonly Extra[]): string {
  const parts = partsFor(
    plan,
    extras.flatMap(({ part }) => part ?? []),
  );
  const members = extras.flatMap(({ definitionMembers = [] }) => definitionMembers);
  return fillSkeleton('index', {
    imports: importLines('index', [
      ...parts,
      ...extras.flatMap(({ constants, imports = [] }) => [...constants.map(importOf), ...imports]),
    ]),
    definition: `{ ...definition, parts: { ${[...parts.map(({ name }) => name), ...members].join(', ')} } }`,
    exports: extras.map(({ exports = '' }) => exports).join('\n\n'),
  });
}

/** The `members` are other constants, which an object takes in under their names. */
export function constantFile(
  { path, name, summary, type, value }: Constant,
  kernels: Kernels = new Map(),
  members: readonly Constant[] = [],
): [string, string] {
  const imports = importLines(path, [
    ...kernelsIn(value).map((kernel) => kernelImport(kernels.get(kernel) as TypedFunction)),
    ...members.map(importOf),
    ...(typeof type === 'string' ? [] : [{ ...type, isType: true }]),
  ]);
  const text = fillSkeleton('constant', {
    imports,
    summary,
    name,
    type: typeof type === 'string' ? type : type.name,
    value: literalOf(value).replace(/^\{ /, `{ ${members.map((member) => `${member.name}, `).join('')}`),
  });
  return [`${path}.ts`, text];
}

function kernelsIn(value: unknown): string[] {
  if (value instanceof Kernel || value instanceof Sequence) return [value.name];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(kernelsIn) : [];
}
