import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const manifest = createRequire(import.meta.url).resolve('legsmith/package.json');

/** A path inside the installed package, the same from the sources and from their build. */
export const packagePath = (...parts: string[]): string => join(dirname(manifest), ...parts);

/** A file that the build has prepared: see build/main.ts. */
export const assetPath = (...parts: string[]): string => packagePath('dist/assets', ...parts);

export const packageVersion = (): string =>
  (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
