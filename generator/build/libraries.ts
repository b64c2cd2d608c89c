// Of these packages' 20 MB the generator needs a twentieth. The build gets a copy of that, and imports it instead.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { assetPath, packagePath } from '../support/root.js';
import { bundle } from './bundle.js';

const LIBRARIES = ['prettier/standalone', 'prettier/plugins/babel', 'prettier/plugins/estree', 'zod'];

export async function buildLibraries(): Promise<void> {
  await bundle('libraries', {
    entryPoints: LIBRARIES.map((name) => ({ in: name, out: name })),
    format: 'esm',
  });
  const paths = readdirSync(packagePath('dist/generator'), { recursive: true, encoding: 'utf8' });
  for (const path of paths.filter((name) => name.endsWith('.js'))) {
    const file = packagePath('dist/generator', path);
    const copyOf = (name: string) => relative(dirname(file), assetPath(`${name}.js`)).replaceAll('\\', '/');
    const text = readFileSync(file, 'utf8');
    const linked = text.replace(/(?<=^import .* from ').*(?=';$)/gm, (name) =>
      LIBRARIES.includes(name) ? copyOf(name) : name,
    );
    if (linked !== text) writeFileSync(file, linked);
  }
}
