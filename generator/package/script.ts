import { robotSources, runtimeSources } from './draft.js';
import { buildExtras } from './extras.js';
import { link } from './link.js';
import type { PackagePlan } from '../compile/plan.js';

export interface ScriptOptions {
  /** With it, a classic script that declares this variable as the module. Without it, an ES module. */
  globalName?: string;
  /** The optional parts to include. Default: none. */
  with?: readonly string[];
}

/** The package as one minified script, safe inside a `<script>` element. It is neither checked nor verified. */
export async function packageScript(plan: PackagePlan, options: ScriptOptions = {}): Promise<string> {
  const { globalName } = options;
  const extras = await buildExtras(plan, ['clearance', 'velocities', ...(options.with ?? [])]);
  const sources = new Map([...robotSources(plan, [...extras.values()]), ...runtimeSources()]);
  const script = await link(sources, 'index.ts', { format: globalName ? 'iife' : 'esm', globalName });
  // The minifier unescapes text, and these would change how a page's parser finds the script's end.
  return script.replace(/<(?=!--|\/script|script[\s/>])/gi, '\\x3c');
}
