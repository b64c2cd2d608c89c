// From a package's sources to the files that its users import.
import type { PackagePlan } from '../compile/plan.js';
import { declarationsOf } from './declarations.js';
import { entryFiles } from './draft.js';
import { type Extras, narrowExtras } from './extras.js';
import { type Files, SOURCE_FOLDER } from './files.js';
import { link, linkSelfTest } from './link.js';
import { BUNDLE_PATHS, type BundleChoice, PACKAGE_PATHS } from './manifest.js';
import { programOf } from './typescript.js';

export async function buildPackage(sources: Files, program = programOf(sources)): Promise<Files> {
  const { module, types, selfTest } = PACKAGE_PATHS;
  const banner = { js: `// It is linked from the TypeScript in ${SOURCE_FOLDER}, which has the comments.\n` };
  return new Map([
    [module, await link(sources, 'index.ts', { banner })],
    [types, declarationsOf(program, 'index.ts')],
    [selfTest, await linkSelfTest(sources, module, { banner })],
  ]);
}

export async function buildBundle(
  sources: Files,
  plan: PackagePlan,
  extras: Extras,
  { format, with: kept }: BundleChoice,
): Promise<Files> {
  const { module, types, selfTest } = BUNDLE_PATHS[format];
  const chosen = new Map([...sources, ...entryFiles(plan, narrowExtras(extras, kept))]);
  const { minified } = await import('./minify.js');
  return new Map([
    [module, await minified(await link(chosen, 'index.ts'), format)],
    [types, declarationsOf(programOf(chosen), 'index.ts')],
    [selfTest, await linkSelfTest(chosen, module, { format, minify: true })],
  ]);
}
