// Rewrites kernels for size, as a minifier cannot: it does not know that their values are pure and their arrays apart.
// Every operation keeps its operands, so the results are the same to the last bit.
import { ts } from 'ts-morph';

const NAME = /(?<![\w.])[A-Za-z]\w*/g;

/** `name = stores[0] = stores[1] = code`, with or without the name. */
interface Statement {
  name?: string;
  stores: string[];
  code: string;
}

const namesIn = ({ stores, code }: Statement): string[] => [...stores, code].join(' ').match(NAME) ?? [];

/** A branch-free kernel file with fewer and shorter names. To call an `unused` kernel then throws. */
export function compactKernels(text: string, unused: readonly string[]): string {
  const file = ts.createSourceFile('kernels.ts', text, ts.ScriptTarget.Latest);
  const codeOf = (node?: ts.Node) => node?.getText(file) ?? '';
  const rewritten = file.statements.map((declaration) => {
    if (!ts.isFunctionDeclaration(declaration) || !declaration.body) return codeOf(declaration);
    const { name, parameters, body } = declaration;
    if (unused.includes(codeOf(name))) return `export const ${codeOf(name)} = null;`;
    const statements = body.statements.flatMap((node) => statementOf(node, codeOf) ?? []);
    const isSequence = statements.length < body.statements.length;
    const code = isSequence ? codeOf(body) : `{ ${withReusedNames(compacted(statements))} }`;
    return `export const ${codeOf(name)} = (${parameters.map(codeOf)}) => ${code};`;
  });
  return rewritten.join('\n');
}

/** Nothing for the call of another kernel. */
function statementOf(node: ts.Statement, codeOf: (node?: ts.Node) => string): Statement | undefined {
  if (ts.isVariableStatement(node) && node.declarationList.declarations.length === 1) {
    const [{ name, initializer }] = node.declarationList.declarations;
    return { name: codeOf(name), stores: [], code: codeOf(initializer) };
  }
  if (!ts.isExpressionStatement(node) || !ts.isBinaryExpression(node.expression)) return undefined;
  return { stores: [codeOf(node.expression.left)], code: codeOf(node.expression.right) };
}

/** A kernel loads, computes and then stores. Where a field is not both read and written, that order is free. */
function compacted(statements: Statement[]): Statement[] {
  const values = new Map(
    statements.flatMap((statement) => (statement.name ? [[statement.name, statement]] : [])),
  );
  // Two arrays are one only if their fields have the same name, as `leg.frame` and `robot.lead.frame` do.
  const fieldOf = (entry: string) =>
    values
      .get(/^(\w+)\[\d+\]$/.exec(entry)?.[1] ?? '')
      ?.code.split('.')
      .at(-1);
  const read = new Set(statements.map(({ code }) => fieldOf(code)));
  const written = new Set(statements.flatMap(({ stores }) => stores.map(fieldOf)));
  const isPinned = ({ code }: Statement) => written.has(fieldOf(code));

  const uses = new Map<string, number>();
  for (const name of statements.flatMap(namesIn)) uses.set(name, (uses.get(name) ?? 0) + 1);
  const inPlace = new Map<string, string>();
  const expand = (code: string) => code.replace(NAME, (name) => inPlace.get(name) ?? name);
  const result: Statement[] = [];
  /** Loads that wait for their first use, and the statements that compute each code. */
  const waiting = new Map<string, Statement>();
  const sources = new Map<string, Statement>();
  for (const statement of statements) {
    const { name } = statement;
    const next = { name, stores: statement.stores.map(expand), code: expand(statement.code) };
    const isNumber = Number.isFinite(Number(statement.code));
    if (name && !isPinned(statement) && (uses.get(name) === 1 || isNumber)) {
      inPlace.set(name, `(${next.code})`);
    } else if (name && !isPinned(statement) && fieldOf(statement.code)) {
      waiting.set(name, next);
    } else if (!name && sources.has(next.code) && !read.has(fieldOf(statement.stores[0]))) {
      sources.get(next.code)?.stores.push(...next.stores);
    } else {
      for (const used of namesIn(next)) {
        const load = waiting.get(used);
        if (load) result.push(load);
        waiting.delete(used);
      }
      result.push(next);
      sources.set(name ?? next.code, next);
    }
  }
  // Values first, for one declaration. No waiting load is of a field that a store changes.
  return [...result.filter(({ name }) => name), ...result.filter(({ name }) => !name)];
}

/** A value takes the name of one that is no longer needed, so that most get a single letter. */
function withReusedNames(statements: Statement[]): string {
  const lastUse = new Map(
    statements.flatMap((statement, at) => namesIn(statement).map((name) => [name, at])),
  );
  const slots = new Map<string, number>();
  const isTaken: boolean[] = [];
  const rename = (code: string) =>
    code.replace(NAME, (name) => (slots.has(name) ? `$${slots.get(name)}` : name));
  const [values, stores]: string[][] = [[], []];
  statements.forEach((statement, at) => {
    const code = [...statement.stores, statement.code].map(rename).join(' = ');
    for (const name of namesIn(statement)) {
      if (slots.has(name) && lastUse.get(name) === at) isTaken[slots.get(name) as number] = false;
    }
    if (!statement.name) return void stores.push(code);
    const slot = isTaken.includes(false) ? isTaken.indexOf(false) : isTaken.length;
    isTaken[slot] = lastUse.has(statement.name);
    slots.set(statement.name, slot);
    values.push(`$${slot} = ${code}`);
  });
  // `var` may declare a name again.
  return [...(values.length > 0 ? [`var ${values.join(', ')}`] : []), ...stores].join('; ');
}
