import * as babel from 'prettier/plugins/babel';
import * as estree from 'prettier/plugins/estree';
import { format } from 'prettier/standalone';
import { selfTestVectors } from '../verify/vectors.js';
import { constantFile, robotSources, runtimeSources } from './draft.js';
import { buildExtras, type Extra } from './extras.js';
import { type Files, withHeader } from './files.js';
import { type BundleChoice, MANIFEST, manifestText } from './manifest.js';
import type { PackagePlan } from '../compile/plan.js';
import { fillSkeleton } from './skeletons.js';

/** Those of .prettierrc.json. The standalone formatter reads no configuration of the user's. */
const STYLE = { printWidth: 110, singleQuote: true, parser: 'babel-ts', plugins: [babel, estree] };

export interface SourceOptions {
  /** Default: all that the robot can have. */
  extras?: readonly Extra[];
  /** For the manifest to list. */
  bundle?: BundleChoice;
}

/** The package's TypeScript and its package.json, the same on every run. */
export async function packageSources(plan: PackagePlan, options: SourceOptions = {}): Promise<Files> {
  const extras = options.extras ?? [...(await buildExtras(plan)).values()];
  const sources: Files = new Map();
  for (const [path, text] of [...robotSources(plan, extras), ...selfTestSources(plan)]) {
    sources.set(path, await format(withHeader(text), STYLE));
  }
  for (const [path, text] of runtimeSources()) sources.set(path, withHeader(text));
  return sources.set(MANIFEST, manifestText(plan.model.name, sources, options.bundle));
}

const selfTestSources = (plan: PackagePlan): [string, string][] => [
  ['self-test.ts', fillSkeleton('self-test', {})],
  constantFile({
    path: 'vectors',
    name: 'vectors',
    summary: "For the self-test: results of the generator's reference implementation.",
    type: { name: 'Vectors', from: 'shipping/self-check' },
    value: selfTestVectors(plan),
  }),
];
