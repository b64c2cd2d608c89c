// The last step of the build. It fills dist/assets with what pages and pictures need from large packages, so that
// users do not install those.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { assetPath, packagePath } from '../support/root.js';
import type { ReportData } from './data.js';

const { resolve } = createRequire(import.meta.url);

const browserMathjs: Plugin = {
  name: 'mathjs',
  setup: (builder) =>
    builder.onResolve({ filter: /\/support\/mathjs\.js$/ }, () => ({
      path: packagePath('generator/report/page/mathjs.ts'),
    })),
};

/** Returns the paths of the files that went into it. */
async function buildScript(): Promise<string[]> {
  const { metafile } = await build({
    entryPoints: ['generator/report/page/main.ts'],
    outfile: assetPath('page.js'),
    absWorkingDir: packagePath(),
    plugins: [browserMathjs],
    ...{ bundle: true, minify: true, format: 'iife', target: 'es2022', legalComments: 'none' },
    ...{ metafile: true, tsconfigRaw: {} },
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
}

function katexStyle(): string {
  const path = resolve('katex/dist/katex.min.css');
  return readFileSync(path, 'utf8').replace(/src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g, (_, font: string) => {
    return `src:url(data:font/woff2;base64,${readFileSync(join(dirname(path), font), 'base64')})`;
  });
}

function licencesOf(paths: string[]): ReportData['licences'] {
  const folders = paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [...new Set(['.', ...folders.sort()])].map((folder) => {
    const read = (file: string) => readFileSync(packagePath(folder, file), 'utf8');
    const { name, license } = JSON.parse(read('package.json')) as { name: string; license?: string };
    const files = readdirSync(packagePath(folder)).filter((file) =>
      /^(licen[cs]e|notice)(\.\w+)?$/i.test(file),
    );
    return { name, text: files.map(read).join('\n') || (license ?? '') };
  });
}

mkdirSync(assetPath(), { recursive: true });
writeFileSync(assetPath('page-licences.json'), JSON.stringify(licencesOf(await buildScript()), null, 2));
const styles = ['page', 'view', 'controls', 'plots', 'phone'].map((name) =>
  readFileSync(packagePath('templates/report', `${name}.css`), 'utf8'),
);
writeFileSync(assetPath('page.css'), [katexStyle(), ...styles].join('\n'));
copyFileSync(resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'), assetPath('DejaVuSans.ttf'));
copyFileSync(resolve('dejavu-fonts-ttf/LICENSE'), assetPath('DejaVuSans-licence.txt'));
