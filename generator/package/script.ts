import type { PackagePlan } from '../compile/plan.js';
import { robotSources } from './draft.js';
import { planExtras } from './extras.js';
import { link } from './link.js';
import { withRuntime } from './runtime.js';

export interface ScriptOptions {
  /** With it, a classic script that declares this variable as the module. Without it, an ES module. */
  globalName?: string;
  /** The optional parts to include. Default: none. */
  with?: readonly string[];
}

/** The package as one minified script, safe inside a `<script>` element. It is neither checked nor verified. */
export async function packageScript(plan: PackagePlan, options: ScriptOptions = {}): Promise<string> {
  const { globalName } = options;
  const extras = await planExtras(plan, ['clearance', 'velocities', ...(options.with ?? [])]);
  const sources = withRuntime(robotSources(plan, extras));
  const script = await link(sources, 'index.ts', {
    format: globalName ? 'iife' : 'esm',
    globalName,
    minify: true,
  });
  // The minifier unescapes text, and these would change how a page's parser finds the script's end.
  return script.replace(/<(?=!--|\/script|script[\s/>])/gi, '\\x3c');
}
