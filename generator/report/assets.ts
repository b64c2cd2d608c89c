// The parts of the page that are the same for every robot.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { packagePath } from '../support/root.js';
import type { ReportData } from './data.js';

export interface Assets {
  script: string;
  style: string;
  /** Of the packages that are in the script. */
  licences: ReportData['licences'];
}

let assets: Promise<Assets> | undefined;

export const pageAssets = (): Promise<Assets> => (assets ??= buildAssets());

async function buildAssets(): Promise<Assets> {
  // The page's code lies beside this file: as TypeScript in a checkout, and compiled in the installed package.
  const here = fileURLToPath(import.meta.url);
  const { outputFiles, metafile } = await build({
    entryPoints: [join(dirname(here), 'page', `main${extname(here)}`)],
    absWorkingDir: packagePath(),
    ...{ bundle: true, minify: true, format: 'iife', target: 'es2022', legalComments: 'none' },
    ...{ write: false, metafile: true, logLevel: 'silent', tsconfigRaw: {} },
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const used = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  const style = ['page', 'view', 'controls', 'plots', 'phone'].map((name) =>
    readFileSync(packagePath('templates/report', `${name}.css`), 'utf8'),
  );
  return {
    script: outputFiles[0].text,
    style: [katexStyle(), ...style].join('\n'),
    licences: licencesOf(used),
  };
}

function katexStyle(): string {
  const path = createRequire(import.meta.url).resolve('katex/dist/katex.min.css');
  return readFileSync(path, 'utf8').replace(/src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g, (_, font: string) => {
    return `src:url(data:font/woff2;base64,${readFileSync(join(dirname(path), font), 'base64')})`;
  });
}

function licencesOf(paths: string[]): Assets['licences'] {
  const folders = paths.flatMap((path) => {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(packagePath(path).replaceAll('\\', '/'))?.[0];
    return folder && existsSync(join(folder, 'package.json')) ? [folder] : [];
  });
  return [...new Set([packagePath().replaceAll('\\', '/'), ...folders.sort()])].map((folder) => {
    const read = (file: string) => readFileSync(join(folder, file), 'utf8');
    const { name, license } = JSON.parse(read('package.json')) as { name: string; license?: string };
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)(\.\w+)?$/i.test(file));
    return { name, text: files.map(read).join('\n') || (license ?? '') };
  });
}
