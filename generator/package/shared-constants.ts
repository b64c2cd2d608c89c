import { ts } from 'ts-morph';

/** A script with one top-level constant for each long number and each member of `Math` that it repeats. */
export function withSharedConstants(text: string): string {
  const file = ts.createSourceFile('bundle.js', text, ts.ScriptTarget.Latest, true);
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    const isMath = ts.isPropertyAccessExpression(node) && node.expression.getText() === 'Math';
    const isNumber = ts.isNumericLiteral(node) && (node.parent as ts.NamedDeclaration).name !== node;
    if (isMath || (isNumber && node.getWidth() > 4)) found.push(node);
    else ts.forEachChild(node, visit);
  };
  visit(file);
  const counts = new Map<string, number>();
  for (const node of found) counts.set(node.getText(), (counts.get(node.getText()) ?? 0) + 1);
  const shared = [...counts]
    .filter(([code, count]) => count * (code.length - 2) > code.length + 4)
    .map(([code]) => code);

  const [directive] = /^("use strict";)?/.exec(text) as string[];
  const pieces = [directive, ...shared.map((code, index) => `const $shared${index} = ${code};`)];
  let end = directive.length;
  for (const node of found) {
    const index = shared.indexOf(node.getText());
    if (index < 0) continue;
    pieces.push(text.slice(end, node.getStart()), ` $shared${index} `);
    end = node.end;
  }
  return pieces.join('') + text.slice(end);
}
