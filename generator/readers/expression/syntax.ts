// Text to a small tree. mathjs only parses: nothing that it returns is ever evaluated.
import type * as MathJs from 'mathjs';
import { mathjs } from '../../support/mathjs.js';
import { quote } from '../../support/wording.js';
import { LIMITS } from '../limits.js';
import { isPlainNumber, plainCharacters, UNSIGNED_NUMBER } from '../text/characters.js';

export type Syntax =
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'unit'; amount: Syntax; unit: string }
  | { kind: 'group'; content: Syntax }
  | { kind: 'operator'; operator: 'add' | 'sub' | 'mul' | 'div' | 'pow' | 'neg'; operands: Syntax[] }
  | { kind: 'call'; name: string; operands: Syntax[] };

export interface Expression {
  tree: Syntax;
  /** Every name in the text: parameters, units and functions. */
  names: string[];
}

/** A fault inside an expression. The caller knows the place. */
export class ExpressionError extends Error {}

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_]*`;
const TOKEN = new RegExp(`(${UNSIGNED_NUMBER})|(${NAME})|[^-+*/^(), ]`, 'gu');
const LONE_NAME = new RegExp(`^${NAME}$`, 'u');
const OPERATORS = new Map<string, 'add' | 'sub' | 'mul' | 'div' | 'pow' | 'neg'>([
  ['add', 'add'],
  ['subtract', 'sub'],
  ['multiply', 'mul'],
  ['divide', 'div'],
  ['pow', 'pow'],
  ['unaryMinus', 'neg'],
]);

export const isIdentifier = (text: string): boolean => LONE_NAME.test(text);

export function parseExpression(source: string): Expression {
  if (source.length > LIMITS.expressionLength) {
    throw new ExpressionError(
      `the expression is too long: the limit is ${LIMITS.expressionLength} characters`,
    );
  }
  const text = plainCharacters(source)
    .replace(/[°º˚]/g, ' deg')
    .replace(/(?<![\p{L}_])π(?![\p{L}\d_])/gu, 'pi')
    .replace(/[×·⋅]/g, '*')
    .replaceAll('**', '^')
    .trim();
  if (isPlainNumber(text)) return { tree: { kind: 'number', value: Number(text) }, names: [] };
  if (isIdentifier(text)) return { tree: { kind: 'name', name: text }, names: [text] };
  if (text === '') throw new ExpressionError('a number is missing');
  checkBrackets(text);

  // Names reach mathjs as v0, v1, ...: its keywords (`in`, `to`, `mod`) and its alphabet then play no part.
  const names: string[] = [];
  const masked = text.replace(TOKEN, (token, number?: string, name?: string) => {
    if (number) return ` ${number} `;
    if (name) return ` v${names.push(name) - 1}`;
    throw new ExpressionError(
      `${quote(token)} is not allowed: use numbers, parameters, + - * / ^ and functions`,
    );
  });
  let node: MathJs.MathNode;
  try {
    node = mathjs().parse(masked);
  } catch (error) {
    if (!(error instanceof Error && 'char' in error)) throw error;
    const comma = /\d,\d/.test(text) ? ': write decimals with a point' : '';
    throw new ExpressionError(`not a number or a formula${comma}`);
  }
  return { tree: convert(node, names), names };
}

function checkBrackets(text: string): void {
  let depth = 0;
  for (const character of text) {
    if (character === ')' && --depth < 0) break;
    if (character === '(' && ++depth > LIMITS.expressionDepth) {
      throw new ExpressionError(
        `the expression is nested too deeply: the limit is ${LIMITS.expressionDepth} levels`,
      );
    }
  }
  if (depth !== 0) {
    throw new ExpressionError(
      'the brackets do not match (inside [ ] or { }, put a formula with commas in quotes)',
    );
  }
}

/** The whitelist: any other kind of node is refused. */
function convert(node: MathJs.MathNode, names: string[]): Syntax {
  const nameOf = (symbol: MathJs.MathNode) => names[Number((symbol as MathJs.SymbolNode).name.slice(1))];
  const inner = (child: MathJs.MathNode) => convert(child, names);
  switch (node.type) {
    case 'ConstantNode':
      return { kind: 'number', value: Number((node as MathJs.ConstantNode).value) };
    case 'SymbolNode':
      return { kind: 'name', name: nameOf(node) };
    case 'ParenthesisNode':
      return { kind: 'group', content: inner((node as MathJs.ParenthesisNode).content) };
    case 'FunctionNode': {
      const { fn, args } = node as MathJs.FunctionNode;
      if (fn.type !== 'SymbolNode') break;
      return { kind: 'call', name: nameOf(fn), operands: args.map(inner) };
    }
    case 'OperatorNode': {
      const { fn, args, implicit } = node as MathJs.OperatorNode;
      if (implicit && args[1].type !== 'SymbolNode') throw new ExpressionError('write * between the factors');
      if (implicit) return { kind: 'unit', amount: inner(args[0]), unit: nameOf(args[1]) };
      if (fn === 'unaryPlus') return inner(args[0]);
      const operator = OPERATORS.get(fn);
      if (operator) return { kind: 'operator', operator, operands: args.map(inner) };
    }
  }
  throw new ExpressionError('only arithmetic and elementary functions are allowed');
}
