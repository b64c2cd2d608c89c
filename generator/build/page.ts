// The script and the styles of the report, which are the same for every robot.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Plugin } from 'esbuild';
import { assetPath, packagePath } from '../support/root.js';
import { bundle } from './bundle.js';

const browserMathjs: Plugin = {
  name: 'mathjs',
  setup: (builder) =>
    builder.onResolve({ filter: /\/support\/mathjs\.js$/ }, () => ({
      path: packagePath('generator/report/page/mathjs.ts'),
    })),
};

function katexStyle(): string {
  const path = createRequire(import.meta.url).resolve('katex/dist/katex.min.css');
  return readFileSync(path, 'utf8').replace(/src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g, (_, font: string) => {
    return `src:url(data:font/woff2;base64,${readFileSync(join(dirname(path), font), 'base64')})`;
  });
}

export async function buildPage(): Promise<void> {
  const entryPoints = { page: 'generator/report/page/main.ts' };
  await bundle('page', { entryPoints, plugins: [browserMathjs], minify: true, format: 'iife' });
  const styles = ['page', 'view', 'controls', 'plots', 'phone'].map((name) =>
    readFileSync(packagePath('templates/report', `${name}.css`), 'utf8'),
  );
  writeFileSync(assetPath('page.css'), [katexStyle(), ...styles].join('\n'));
}
