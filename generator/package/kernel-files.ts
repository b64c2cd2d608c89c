import { Project } from 'ts-morph';
import type { EmittedFunction, EmittedProgram, Parameter } from '../emit/functions.js';
import type { Files } from './files.js';
import { fillSkeleton, type Import, importLines } from './skeletons.js';

export interface KernelSet {
  program: EmittedProgram;
  /** The types of the kernels' parameters, where they are not those of runtime/core/memory.ts. */
  memory?: Partial<Record<Parameter, Import>>;
}

export type TypedFunction = EmittedFunction & { memory: Record<Parameter, Import> };

const MEMORY: Record<Parameter, Import> = {
  leg: { name: 'LegMemory', from: 'runtime/core/memory' },
  robot: { name: 'RobotMemory', from: 'runtime/core/memory' },
};

/** Every function by its name. Sets may share kernels, which are printed once. */
export function mergeKernels(sets: readonly KernelSet[]): Map<string, TypedFunction> {
  const merged = new Map<string, TypedFunction>();
  for (const { program, memory } of sets) {
    for (const emitted of program.functions) {
      const known = merged.get(emitted.name);
      if (!known) merged.set(emitted.name, { ...emitted, memory: { ...MEMORY, ...memory } });
      else if (known.body.join('\n') !== emitted.body.join('\n')) {
        throw new Error(`two different kernels are called ${emitted.name}`);
      }
    }
  }
  return merged;
}

const pathOf = ({ module }: EmittedFunction): string => `kernels/${module}`;

export const kernelImport = (kernel: EmittedFunction): Import => ({
  name: kernel.name,
  from: pathOf(kernel),
});

/** kernels/MODULE.ts for each module, not yet formatted. */
export function kernelFiles(kernels: ReadonlyMap<string, TypedFunction>): Files {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const all = [...kernels.values()];
  return new Map(
    [...new Set(all.map(pathOf))].map((path) => {
      const own = all.filter((kernel) => pathOf(kernel) === path);
      const imports = importLines(path, [
        ...own.flatMap(({ parameters, memory }) =>
          parameters.map((name) => ({ ...memory[name], isType: true })),
        ),
        ...own.flatMap(({ callees }) =>
          callees.map((name) => kernelImport(kernels.get(name) as TypedFunction)),
        ),
      ]);
      const file = project.createSourceFile(`${path}.ts`, fillSkeleton('kernels', { imports }));
      file.addFunctions(
        own.map(({ name, summary, operations, parameters, memory, body }) => ({
          name,
          isExported: true,
          docs: [`${summary}\n${operations} ${operations === 1 ? 'operation' : 'operations'}.`],
          parameters: parameters.map((parameter) => ({ name: parameter, type: memory[parameter].name })),
          returnType: 'void',
          statements: body.join('\n'),
        })),
      );
      return [`${path}.ts`, file.getFullText()];
    }),
  );
}
