// The Handlebars templates, which own the structure of generated files and functions.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import Handlebars from 'handlebars';
import { packagePath } from '../support/root.js';
import { counted } from '../support/wording.js';
import { withPlainLines } from './files.js';

const COMMENT_WIDTH = 105;

export const readTemplate = (path: string): string =>
  withPlainLines(readFileSync(packagePath('templates', path), 'utf8'));

/** As the rest of a line of a block comment, which no text can end. Further lines are indented. */
function wrapped(text: string, indent: number): string {
  const inert = text.replaceAll('*/', '*\\/').replace(/[\p{C}\s]+/gu, ' ');
  const lines = inert.match(new RegExp(`\\S.{0,${COMMENT_WIDTH - indent}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.join(`\n * ${' '.repeat(indent)}`);
}

const handlebars = Handlebars.create();
handlebars.registerHelper({
  wrapped,
  counted: (count: number, noun: string) => counted(count, noun),
  json: (value: unknown) => JSON.stringify(value),
  list: (items: string[]) => items.join(', '),
});

const compiled = new Map<string, Handlebars.TemplateDelegate>();

/** Fills templates/NAME.hbs. The values are code: nothing is escaped. */
export function fillSkeleton(name: string, values: object): string {
  const skeleton =
    compiled.get(name) ?? handlebars.compile(readTemplate(`${name}.hbs`), { noEscape: true, strict: true });
  compiled.set(name, skeleton);
  return skeleton(values);
}

for (const name of ['imports', 'heading', 'straight-line']) {
  handlebars.registerPartial(name, (values: object) => fillSkeleton(`package/${name}`, values));
}

/** A name that a source of the package exports. */
export interface Import {
  name: string;
  /** The file's path, without an ending. */
  from: string;
  isType?: boolean;
}

/** The import declarations that the file at `path` needs, for imports.hbs. */
export function importsOf(path: string, imports: readonly Import[]): object[] {
  const declarations = new Map<string, { path: string; isType: boolean; names: string[] }>();
  for (const { name, from, isType = false } of imports) {
    if (from === path) continue;
    const relative = posix.relative(posix.dirname(`/${path}`), `/${from}`).replace(/^(?!\.)/, './');
    const declaration = declarations.get(from + isType) ?? { path: `${relative}.js`, isType, names: [] };
    if (!declaration.names.includes(name)) declaration.names.push(name);
    declarations.set(from + isType, declaration);
  }
  return [...declarations.values()];
}
