// Checks a package's sources in memory. They see no types of Node or of a browser, so they can use neither.
import { Project, ts } from 'ts-morph';
import { findBranches } from '../emit/branch-free.js';
import { declarationsOf } from './declarations.js';
import { type Files, isKernelFile, SOURCE_FOLDER } from './files.js';
import { expandedSource } from './link.js';
import { copyOf } from './runtime.js';

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ES2022,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: ['lib.es2019.d.ts'],
  types: [],
  strict: true,
  noImplicitOverride: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  declaration: true,
  newLine: ts.NewLineKind.LineFeed,
};

function projectOf(sources: Iterable<readonly [string, string]>): Project {
  const project = new Project({ useInMemoryFileSystem: true, compilerOptions: OPTIONS });
  for (const [path, text] of sources) project.createSourceFile(SOURCE_FOLDER + path, text);
  return project;
}

/** A faithful copy was checked with legsmith itself, so only what the robot's sources use of it is looked at. */
const marked = (path: string, text: string): string =>
  text === copyOf(path) ? `// @ts-nocheck\n${text}` : text;

export const programOf = (sources: Files): ts.Program =>
  projectOf([...sources].map(([path, text]) => [path, marked(path, text)])).getProgram().compilerObject;

/** Of the kernels as they are built. */
export function branchesIn(sources: Files): string[] {
  const kernels = [...sources].filter(([path]) => isKernelFile(path));
  return findBranches(
    projectOf(kernels.map(([path, text]) => [path, expandedSource(path, text)])).getSourceFiles(),
  );
}

export const typeErrorsIn = (program: ts.Program): string[] =>
  [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()].map(describe);

/** The syntax trees of a long robot take hundreds of megabytes, so none outlives its use. */
export function checkSources(sources: Files): { faults: string[]; declarations: string } {
  const branches = branchesIn(sources);
  const program = programOf(sources);
  const faults = [...typeErrorsIn(program), ...branches];
  return { faults, declarations: faults.length === 0 ? declarationsOf(program) : '' };
}

function describe({ file, start = 0, messageText }: ts.Diagnostic): string {
  const place = file
    ? `${file.fileName.slice(1)}:${file.getLineAndCharacterOfPosition(start).line + 1}: `
    : '';
  return place + ts.flattenDiagnosticMessageText(messageText, ' ');
}
