// Type-checks and compiles a package in memory. It sees no types of Node or of a browser, so it can use neither.
import { Project, ts } from 'ts-morph';
import { findBranches } from '../emit/branch-free.js';
import { type Files, isKernelFile, isSource, pickFiles } from './files.js';

const OPTIONS: ts.CompilerOptions = {
  // Newer syntax is rewritten, for the old Node versions that boards come with.
  target: ts.ScriptTarget.ES2019,
  module: ts.ModuleKind.ES2022,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: ['lib.es2023.d.ts'],
  types: [],
  strict: true,
  noImplicitOverride: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  declaration: true,
  newLine: ts.NewLineKind.LineFeed,
};

function projectOf(files: Files): Project {
  const project = new Project({ useInMemoryFileSystem: true, compilerOptions: OPTIONS });
  for (const [path, text] of files) project.createSourceFile(path, text);
  return project;
}

export interface Compiled {
  /** The ES modules and their declarations. */
  files: Files;
  /** Type errors, and kernels that are not branch-free. */
  failures: string[];
  program: ts.Program;
}

export function compileSources(sources: Files): Compiled {
  const project = projectOf(pickFiles(sources, isSource));
  const program = project.getProgram().compilerObject;
  const diagnostics = [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()];
  const files: Files = new Map();
  diagnostics.push(...program.emit(undefined, (path, text) => files.set(path.slice(1), text)).diagnostics);
  const kernels = project.getSourceFiles().filter((file) => isKernelFile(file.getFilePath().slice(1)));
  return { files, failures: [...diagnostics.map(describe), ...findBranches(kernels)], program };
}

/** For files that are not compiled again: sources and modules alike. */
export const branchesIn = (files: Files): string[] =>
  findBranches(projectOf(pickFiles(files, isKernelFile)).getSourceFiles());

function describe({ file, start = 0, messageText }: ts.Diagnostic): string {
  const place = file
    ? `${file.fileName.slice(1)}:${file.getLineAndCharacterOfPosition(start).line + 1}: `
    : '';
  return place + ts.flattenDiagnosticMessageText(messageText, ' ');
}
