// The sources that are the same for every robot. A package gets copies of those that its own sources reach.
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { packagePath } from '../support/root.js';
import { type Files, withHeader } from './files.js';
import { readTemplate } from './skeletons.js';

const IMPORT = /^(?:import|export|\})[^'"]*? from '(\.[^']+)\.js';/gm;

export const isCopied = (source: string): boolean => /^(runtime|shipping)\//.test(source);

/** Nothing for a source that is the robot's own, or that only another version of legsmith has. */
export function copyOf(source: string): string | undefined {
  const isThere = isCopied(source) && existsSync(packagePath('templates', source));
  return isThere ? withHeader(readTemplate(source)) : undefined;
}

/** The sources, with the copies that they lack. Imports of types count. */
export function withRuntime(sources: Files): Files {
  const all = new Map(sources);
  // The map grows while it is read.
  for (const [path, text] of all) {
    for (const [, relative] of text.matchAll(IMPORT)) {
      const imported = posix.join(posix.dirname(path), `${relative}.ts`);
      const copy = all.has(imported) ? undefined : copyOf(imported);
      if (copy) all.set(imported, copy);
    }
  }
  return all;
}
