import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import Handlebars from 'handlebars';
import { type Files, withPlainLines } from './files.js';
import { packagePath } from '../support/root.js';

const readTemplate = (path: string): string =>
  withPlainLines(readFileSync(packagePath('templates', path), 'utf8'));

/** Fills templates/NAME.hbs. The values are code: nothing is escaped. */
export const fillSkeleton = (name: string, values: Record<string, string>): string =>
  Handlebars.compile(readTemplate(`${name}.hbs`), { noEscape: true, strict: true })(values);

/** The TypeScript files of a folder of templates/, at any depth. */
export function copiedFiles(folder: string): Files {
  return new Map(
    readdirSync(packagePath('templates', folder), { withFileTypes: true }).flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      if (entry.isDirectory()) return [...copiedFiles(path)];
      return /^[^.].*\.ts$/.test(entry.name) ? [[path, readTemplate(path)] as const] : [];
    }),
  );
}

/** A name that a file of the package exports. */
export interface Import {
  name: string;
  /** The file's path, without an ending. */
  from: string;
  isType?: boolean;
}

/** The import declarations that the file at `path` needs. */
export function importLines(path: string, imports: readonly Import[]): string {
  const lines = new Map<string, Set<string>>();
  for (const { name, from, isType } of imports) {
    if (from === path) continue;
    const relative = posix.relative(posix.dirname(`/${path}`), `/${from}`).replace(/^(?!\.)/, './');
    const line = `import ${isType ? 'type ' : ''}{} from '${relative}.js';`;
    lines.set(line, (lines.get(line) ?? new Set<string>()).add(name));
  }
  return [...lines].map(([line, names]) => line.replace('{}', `{ ${[...names].join(', ')} }`)).join('\n');
}
