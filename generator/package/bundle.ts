import { minify, type MinifyOptions } from 'terser';
import type { ts } from 'ts-morph';
import type * as features from '../../templates/runtime/features.js';
import type { Held } from '../model/tasks.js';
import { compactKernels } from './compact-kernels.js';
import { entryFile } from './draft.js';
import type { Extra } from './extras.js';
import { type Files, isKernelFile } from './files.js';
import { link } from './link.js';
import { type BundleChoice, bundlePaths } from './manifest.js';
import type { PackagePlan } from './plan.js';
import { privateNames } from './private-names.js';
import { withSharedConstants } from './shared-constants.js';

/** No function moves into another, where each call would allocate it anew. */
const LAST_PASS: MinifyOptions = {
  ecma: 2019,
  toplevel: true,
  compress: { passes: 2, inline: false, reduce_funcs: false },
};

type Features = Record<keyof typeof features, boolean>;

/** runtime/features.ts as it is for this robot, its tasks and the parts that are asked for. */
function featuresOf(
  { blueprint: { legs, tasks, systems } }: PackagePlan,
  parts: readonly string[],
): Features {
  const isFree = ({ position, orientation }: Held) => position !== 'full' || orientation !== 'full';
  return {
    HAS_LOOPS: legs.length > 1,
    HAS_FREEDOM: tasks.some(({ nullity }) => nullity > 0) || systems.some(isFree),
    HAS_SHORTCUTS: legs.some(({ shortcut }) => shortcut),
    HAS_CLEARANCE: parts.includes('clearance'),
    HAS_VELOCITIES: parts.includes('velocities'),
  };
}

/** The kernels that the blueprint names but no remaining driver calls. */
function unusedKernels({ blueprint }: PackagePlan, has: Features, parts: readonly string[]): string[] {
  const inverts = has.HAS_LOOPS || has.HAS_FREEDOM || has.HAS_VELOCITIES || parts.includes('tracker');
  return [
    ...(has.HAS_CLEARANCE ? [] : blueprint.legs.map(({ points }) => points.name)),
    ...(inverts ? [] : [blueprint.inverses.name]),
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
  const has = featuresOf(plan, parts);
  const unused = unusedKernels(plan, has, parts);
  const files = new Map(
    [...sources].map(([file, text]) => [file, isKernelFile(file) ? compactKernels(text, unused) : text]),
  );
  const switches = Object.entries(has).map(([name, value]) => `export const ${name} = ${value};`);
  files.set('index.ts', entryFile(extras)).set('runtime/features.ts', switches.join('\n'));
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
