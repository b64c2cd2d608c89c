import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import { assetPath, packagePath } from '../support/root.js';

const NOTICE = /^(licen[cs]e|notice|third-party-notices)(\.\w+)?$/i;

/** Bundles into dist/assets, and writes the notices of the packages that went in to NAME-licences.json. */
export async function bundle(name: string, options: BuildOptions): Promise<void> {
  const { metafile } = await build({
    ...{ absWorkingDir: packagePath(), outdir: assetPath(), target: 'es2022', tsconfigRaw: {} },
    ...{ bundle: true, legalComments: 'none', ...options, metafile: true },
  });
  const folders = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0))
    .map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? '.');
  const licences = [...new Set(folders.sort())].map((folder) => {
    const read = (file: string) => readFileSync(packagePath(folder, file), 'utf8');
    const manifest = JSON.parse(read('package.json')) as { name: string; license?: string };
    const files = readdirSync(packagePath(folder)).filter((file) => NOTICE.test(file));
    return { name: manifest.name, text: files.map(read).join('\n') || (manifest.license ?? '') };
  });
  writeFileSync(assetPath(`${name}-licences.json`), JSON.stringify(licences, null, 2));
}
