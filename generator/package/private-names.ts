// Which property names a bundle may shorten, read from the package's types.
import { ts } from 'ts-morph';

/**
 * The names that the package declares, less those that something outside it may see: the members of every type
 * that its entry exports, at any depth; those of built-in and ambient types; and those that it writes as strings.
 */
export function privateNames(program: ts.Program, entry: string): string[] {
  const declared = new Set<string>();
  const kept = publicNames(program, entry);
  const isMember = (node: ts.Node) =>
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isObjectLiteralElement(node) ||
    ts.isParameterPropertyDeclaration(node, node.parent);
  const checker = program.getTypeChecker();
  const keepIfAmbient = (symbol?: ts.Symbol) => {
    if (symbol?.declarations?.some(isAmbient)) kept.add(symbol.name);
  };
  const visit = (node: ts.Node): void => {
    const name = isMember(node) && (node as ts.NamedDeclaration).name;
    if (name && ts.isIdentifier(name)) declared.add(name.text);
    if (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)) kept.add(node.text);
    else if (ts.isPropertyAccessExpression(node)) keepIfAmbient(checker.getSymbolAtLocation(node.name));
    else if (ts.isObjectLiteralExpression(node))
      checker.getContextualType(node)?.getProperties().forEach(keepIfAmbient);
    else if (ts.isObjectBindingPattern(node))
      checker.getTypeAtLocation(node).getProperties().forEach(keepIfAmbient);
    ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles()) if (!file.isDeclarationFile) visit(file);
  return [...declared].filter((name) => !kept.has(name)).sort();
}

const isAmbient = (node: ts.Node): boolean =>
  node.getSourceFile().isDeclarationFile ||
  !!ts.findAncestor(
    node,
    (outer) => !!(ts.getCombinedModifierFlags(outer as ts.Declaration) & ts.ModifierFlags.Ambient),
  );

function publicNames(program: ts.Program, entry: string): Set<string> {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.Node) as ts.Symbol;
  const names = new Set<string>();
  const exportedTypes = checker
    .getExportsOfModule(module)
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .filter(({ flags }) => flags & ts.SymbolFlags.Type)
    .map((symbol) => checker.getDeclaredTypeOfSymbol(symbol));
  // The module's own type has its values as members.
  const types = new Set([checker.getTypeOfSymbol(module), ...exportedTypes]);
  for (const { isDeclarationFile, statements } of program.getSourceFiles()) {
    // What the host provides, such as `declare const WebAssembly`, uses its own names too.
    const variables = isDeclarationFile ? [] : statements.filter(ts.isVariableStatement).filter(isAmbient);
    for (const variable of variables.flatMap(({ declarationList }) => declarationList.declarations)) {
      types.add(checker.getTypeAtLocation(variable));
    }
  }
  const isHidden = ({ valueDeclaration }: ts.Symbol) =>
    valueDeclaration &&
    ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  // The set grows while it is read.
  for (const type of types) {
    if (type.isUnionOrIntersection()) type.types.forEach((part) => types.add(part));
    if (!(type.flags & ts.TypeFlags.Object)) continue;
    if ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference) {
      checker.getTypeArguments(type as ts.TypeReference).forEach((argument) => types.add(argument));
    }
    const isBuiltIn = ({ declarations }: ts.Symbol) =>
      declarations?.every((node) => node.getSourceFile().isDeclarationFile);
    for (const member of type.getProperties()) {
      // A function that is exported as a type only is listed, but cannot be reached.
      if (isHidden(member) || isBuiltIn(member) || !type.getProperty(member.name)) continue;
      names.add(member.name);
      types.add(checker.getTypeOfSymbol(member));
    }
    for (const { type: entryType } of checker.getIndexInfosOfType(type)) types.add(entryType);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      types.add(signature.getReturnType());
      for (const parameter of signature.parameters) types.add(checker.getTypeOfSymbol(parameter));
    }
  }
  return names;
}
