// The types of a module as one file that imports nothing, so that it can be copied with the module alone.
import { ts } from 'ts-morph';
import { SOURCE_FOLDER } from './files.js';

const { SymbolFlags, ModifierFlags } = ts;

/** What index.ts exports and every type that this reaches, as TypeScript declares them. */
export function declarationsOf(program: ts.Program): string {
  const checker = program.getTypeChecker();
  const entry = program.getSourceFile(`/${SOURCE_FOLDER}index.ts`) as ts.SourceFile;
  const module = checker.getSymbolAtLocation(entry) as ts.Symbol;
  const exported = checker.getExportsOfModule(module);
  const original = (symbol: ts.Symbol) =>
    symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const emitted = new Map<ts.SourceFile, ts.SourceFile>();
  const texts = new Map<string, string>();
  const symbols = new Set(exported.map(original));
  // The set grows while it is read.
  for (const { name, declarations } of symbols) {
    const source = declarations?.[0].getSourceFile();
    if (!source || source.isDeclarationFile) continue;
    if (texts.has(name)) throw new Error(`two public types of the runtime are called ${name}`);
    const file = emitted.get(source) ?? declarationFile(program, source);
    emitted.set(source, file);
    const statements = file.statements.filter((statement) => nameOf(statement) === name);
    texts.set(name, statements.map(publicText).join(''));
    for (const reference of statements.flatMap(referencesIn)) {
      const symbol = checker.resolveName(reference, source, SymbolFlags.Type | SymbolFlags.Value, false);
      if (symbol) symbols.add(original(symbol));
    }
  }
  // A class may be exported as a type only.
  const values = checker.getTypeOfSymbol(module);
  const names = exported.map(({ name }) => `    ${values.getProperty(name) ? '' : 'type '}${name},\n`);
  return `${[...texts.values()].join('')}export {\n${names.join('')}};\n`;
}

function declarationFile(program: ts.Program, source: ts.SourceFile): ts.SourceFile {
  let text = '';
  program.emit(source, (_, written) => (text = written), undefined, true);
  return ts.createSourceFile(source.fileName, text, ts.ScriptTarget.Latest, true);
}

function nameOf(statement: ts.Statement): string | undefined {
  const declaration = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]
    : statement;
  return (declaration as ts.NamedDeclaration).name?.getText();
}

/** Only the runtime builds its classes, and uses their hidden members. */
const isInternal = (node: ts.Node): boolean =>
  ts.isConstructorDeclaration(node) ||
  (ts.isClassElement(node) &&
    !!(ts.getCombinedModifierFlags(node) & ModifierFlags.NonPublicAccessibilityModifier));

function publicText(statement: ts.Statement): string {
  const internal = ts.isClassDeclaration(statement) ? statement.members.filter(isInternal) : [];
  const text = internal.reduce(
    (rest, member) => rest.replace(member.getFullText(), ''),
    statement.getFullText(),
  );
  return `${text
    .replace(/^\/\/.*\n/gm, '')
    .replace(/^export /m, '')
    .trim()}\n\n`;
}

function referencesIn(node: ts.Node): string[] {
  if (isInternal(node)) return [];
  const names: string[] = [];
  if (ts.isTypeReferenceNode(node)) names.push(node.typeName.getText());
  if (ts.isTypeQueryNode(node)) names.push(node.exprName.getText());
  if (ts.isExpressionWithTypeArguments(node)) names.push(node.expression.getText());
  node.forEachChild((child) => void names.push(...referencesIn(child)));
  return names;
}
