import * as babel from 'prettier/plugins/babel';
import * as estree from 'prettier/plugins/estree';
import { format } from 'prettier/standalone';
import { robotSources, runtimeSources } from './draft.js';
import { buildExtras, type Extra } from './extras.js';
import { type Files, withHeader } from './files.js';
import { MANIFEST, manifestText } from './manifest.js';
import type { PackagePlan } from './plan.js';

/** Those of .prettierrc.json. The standalone formatter reads no configuration of the user's. */
const STYLE = { printWidth: 110, singleQuote: true, parser: 'babel-ts', plugins: [babel, estree] };

/** The package's TypeScript and its package.json, the same on every run. By default it has all extras. */
export async function packageSources(plan: PackagePlan, extras?: readonly Extra[]): Promise<Files> {
  const sources: Files = new Map();
  for (const [path, text] of robotSources(plan, extras ?? [...(await buildExtras(plan)).values()])) {
    sources.set(path, await format(withHeader(text), STYLE));
  }
  for (const [path, text] of runtimeSources()) sources.set(path, withHeader(text));
  return sources.set(MANIFEST, manifestText(plan.model.name, sources));
}
