import { minify, type MinifyOptions } from 'terser';
import type { ts } from 'ts-morph';
import { partsFor } from '../compile/parts.js';
import { compactKernels } from './compact-kernels.js';
import { entryFile } from './draft.js';
import type { Extra } from './extras.js';
import { type Files, isKernelFile } from './files.js';
import { link } from './link.js';
import { type BundleChoice, bundlePaths } from './manifest.js';
import type { PackagePlan } from '../compile/plan.js';
import { privateNames } from './private-names.js';
import { withSharedConstants } from './shared-constants.js';

/** No function moves into another, where each call would allocate it anew. */
const LAST_PASS: MinifyOptions = {
  ecma: 2019,
  toplevel: true,
  compress: { passes: 2, inline: false, reduce_funcs: false },
};

/** The kernels that the blueprint names but no remaining driver calls. */
function unusedKernels(plan: PackagePlan, parts: readonly string[]): string[] {
  const { definition } = plan;
  const inverts = partsFor(plan, parts).some(({ name }) => name !== 'Clearance') || parts.includes('tracker');
  return [
    ...(parts.includes('clearance') ? [] : definition.legs.map(({ points }) => points.name)),
    ...(inverts ? [] : [definition.inverses.name]),
  ];
}

/** The package as one minified file, and a second file that tests it on the target. */
export async function bundleFiles(
  sources: Files,
  program: ts.Program,
  plan: PackagePlan,
  extras: readonly Extra[],
  { format, with: parts }: BundleChoice,
): Promise<Files> {
  const [path, testPath] = bundlePaths({ format });
  const unused = unusedKernels(plan, parts);
  const files = new Map(
    [...sources].map(([file, text]) => [file, isKernelFile(file) ? compactKernels(text, unused) : text]),
  );
  files.set('index.ts', entryFile(plan, extras));
  const mangleProps = new RegExp(
    `^(${privateNames(program, '/index.ts').join('|').replaceAll('$', '\\$')})$`,
  );
  // The first pass folds the features in, and only a second one drops what they turn off. Syntax is lowered
  // there, since that adds names such as `call`, which must not be taken for private ones.
  const folded = await link(files, 'index.ts', { format: 'esm', target: 'esnext' });
  const pruned = await link(new Map([['folded.ts', folded]]), 'folded.ts', {
    format,
    mangleProps,
    platform: 'node',
  });
  const { code } = await minify(withSharedConstants(pruned), LAST_PASS);

  files.set('index.ts', `export { createSolver, model } from './${path}';`);
  return new Map([
    [path, `${code}\n`],
    [testPath, await link(files, 'self-test.ts', { format, external: [`./${path}`] })],
  ]);
}
