// Proves on the syntax tree that kernel files are straight-line. It lists what is allowed, so new syntax is refused.
import { type SourceFile, ts } from 'ts-morph';
import { OPERATIONS } from '../symbolic/graph.js';
import { LONGEST_FUNCTION } from './split.js';

const { SyntaxKind } = ts;
const ARITHMETIC = [
  SyntaxKind.PlusToken,
  SyntaxKind.MinusToken,
  SyntaxKind.AsteriskToken,
  SyntaxKind.SlashToken,
];

/** One message for each place where the files are not branch-free kernels of a size that V8 optimises. */
export function findBranches(files: readonly SourceFile[]): string[] {
  const sources = files.map((file) => file.compilerNode);
  const declarations = sources.flatMap(({ statements }) => statements.filter(ts.isFunctionDeclaration));
  const callees = new Map(declarations.map(({ name }) => [name?.text, new Set<string>()]));
  const faults: string[] = [];
  for (const source of sources) {
    const refuse = (node: ts.Node, reason: string) => {
      const { line } = source.getLineAndCharacterOfPosition(node.getStart(source));
      faults.push(`${source.fileName.replace(/^\//, '')}:${line + 1}: ${reason}`);
    };
    for (const statement of source.statements) {
      if (ts.isFunctionDeclaration(statement)) checkKernel(statement, callees, refuse);
      else if (!ts.isImportDeclaration(statement))
        refuse(statement, 'a kernel file holds only imports and functions');
    }
  }
  const recursive = [...callees.keys()].filter((name) => {
    const reached = new Set(callees.get(name));
    for (const callee of reached) callees.get(callee)?.forEach((next) => reached.add(next));
    return reached.has(name as string);
  });
  return [...faults, ...recursive.map((name) => `${name} calls itself`)];
}

function checkKernel(
  kernel: ts.FunctionDeclaration,
  callees: Map<string | undefined, Set<string>>,
  refuse: (node: ts.Node, reason: string) => void,
): void {
  let length = 0;
  const forbid = (node: ts.Node) =>
    refuse(node, `${SyntaxKind[node.kind]} is not allowed in a branch-free kernel`);
  const value = (node: ts.Expression): void => {
    if (ts.isIdentifier(node) || ts.isNumericLiteral(node)) return;
    if (ts.isParenthesizedExpression(node) || ts.isPropertyAccessExpression(node)) {
      return ts.isOptionalChain(node) ? forbid(node) : value(node.expression);
    }
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken) {
      length += +!ts.isNumericLiteral(node.operand);
      return value(node.operand);
    }
    length++;
    if (ts.isBinaryExpression(node) && ARITHMETIC.includes(node.operatorToken.kind)) {
      [node.left, node.right].forEach(value);
    } else if (ts.isElementAccessExpression(node) && !node.questionDotToken) {
      if (!ts.isNumericLiteral(node.argumentExpression)) refuse(node, 'an index must be a constant');
      value(node.expression);
    } else if (ts.isCallExpression(node) && !node.questionDotToken && isMathFunction(node.expression)) {
      node.arguments.forEach(value);
    } else forbid(ts.isBinaryExpression(node) ? node.operatorToken : node);
  };
  const effect = (node: ts.Expression): void => {
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.EqualsToken) {
      if (!ts.isElementAccessExpression(node.left)) refuse(node, 'only array entries may be assigned');
      [node.left, node.right].forEach(value);
    } else if (
      ts.isCallExpression(node) &&
      ts.isIdentifier(node.expression) &&
      callees.has(node.expression.text)
    ) {
      callees.get(kernel.name?.text)?.add(node.expression.text);
      node.arguments.forEach(value);
    } else forbid(node);
  };
  for (const { initializer } of kernel.parameters) if (initializer) forbid(initializer);
  for (const statement of kernel.body?.statements ?? []) {
    if (ts.isExpressionStatement(statement)) effect(statement.expression);
    else if (ts.isVariableStatement(statement) && statement.declarationList.flags & ts.NodeFlags.Const) {
      for (const { name, initializer } of statement.declarationList.declarations) {
        if (ts.isIdentifier(name) && initializer) value(initializer);
        else forbid(name);
      }
    } else forbid(statement);
  }
  if (length > LONGEST_FUNCTION) refuse(kernel, `${length} operations are more than V8 will optimise`);
}

const isMathFunction = (callee: ts.Expression): boolean =>
  ts.isPropertyAccessExpression(callee) &&
  ts.isIdentifier(callee.expression) &&
  callee.expression.text === 'Math' &&
  Object.hasOwn(OPERATIONS, callee.name.text);
