import { posix } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import type { Files } from './files.js';

/** Newer syntax is rewritten, for the old Node versions that boards come with. */
const LANGUAGE = 'es2019';

const inMemory = (sources: Files): Plugin => ({
  name: 'in-memory',
  setup(plugin) {
    plugin.onResolve({ filter: /./ }, ({ path, importer }) => {
      const source = posix.join(posix.dirname(importer), path).replace(/\.js$/, '.ts');
      return sources.has(source) ? { path: source, namespace: 'package' } : undefined;
    });
    plugin.onLoad({ filter: /./, namespace: 'package' }, ({ path }) => ({
      contents: sources.get(path),
      loader: 'ts',
    }));
  },
});

/** One minified script from TypeScript sources, which are not type-checked. */
export async function link(sources: Files, entry: string, options: BuildOptions): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    plugins: [inMemory(sources)],
    bundle: true,
    minify: true,
    platform: 'neutral',
    target: LANGUAGE,
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, alwaysStrict: true } },
    logLevel: 'silent',
    ...options,
    write: false,
  });
  return outputFiles[0].text;
}
