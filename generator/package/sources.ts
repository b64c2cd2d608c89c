import * as babel from 'prettier/plugins/babel';
import * as estree from 'prettier/plugins/estree';
import { format } from 'prettier/standalone';
import type { Vectors } from '../../templates/shipping/self-check.js';
import type { PackagePlan } from '../compile/plan.js';
import { constantFile, robotSources } from './draft.js';
import type { Extras } from './extras.js';
import { type Files, isKernelFile, withHeader } from './files.js';
import { withRuntime } from './runtime.js';
import { fillSkeleton } from './skeletons.js';

/** The standalone formatter reads no configuration of the user's. */
const STYLE = { printWidth: 110, singleQuote: true, parser: 'babel-ts', plugins: [babel, estree] };

/** The package's TypeScript, the same on every run. */
export async function packageSources(plan: PackagePlan, extras: Extras, vectors: Vectors): Promise<Files> {
  const sources = robotSources(plan, extras)
    .set('self-test.ts', fillSkeleton('package/self-test', {}))
    .set(...constantFile('vectors', vectors));
  for (const [path, text] of sources) {
    // Kernels are printed one statement to a line, and formatting them would take longer than deriving them.
    sources.set(path, withHeader(isKernelFile(path) ? text : await format(text, STYLE)));
  }
  return withRuntime(sources);
}
