import type { ts } from 'ts-morph';
import { entryFile } from './draft.js';
import type { Extra } from './extras.js';
import type { Files } from './files.js';
import { link } from './link.js';
import { type BundleChoice, bundlePaths } from './manifest.js';
import { privateNames } from './private-names.js';

/** The package as one minified file, and a second file that tests it on the target. */
export async function bundleFiles(
  sources: Files,
  program: ts.Program,
  extras: readonly Extra[],
  { format }: BundleChoice,
): Promise<Files> {
  const [path, testPath] = bundlePaths({ format });
  const withEntry = (entry: string) => new Map(sources).set('index.ts', entry);
  const mangleProps = new RegExp(
    `^(${privateNames(program, '/index.ts').join('|').replaceAll('$', '\\$')})$`,
  );
  const forwarding = `export { createSolver, model } from './${path}';`;
  const [bundle, test] = await Promise.all([
    link(withEntry(entryFile(extras)), 'index.ts', { format, mangleProps }),
    link(withEntry(forwarding), 'self-test.ts', { format, external: [`./${path}`] }),
  ]);
  return new Map([
    [path, bundle],
    [testPath, test],
  ]);
}
