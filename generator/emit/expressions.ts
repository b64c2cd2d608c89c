// Turns a kernel into named statements, in a syntax that JavaScript and C share but for function names.
import { type Expr, isNode, type Node, type Operation } from '../symbolic/graph.js';
import type { Kernel, Slot } from '../symbolic/kernel.js';

export interface Syntax {
  number(value: number): string;
  call(operation: Operation, operands: string[]): string;
  /** Identifiers that values must not take. */
  reserved: Iterable<string>;
  /** The function of the program's own that computes a node. Such a call is a statement, with plain operands. */
  calleeOf?(node: Node): string | undefined;
}

export interface Statements {
  inputs: { name: string; slot: Slot }[];
  terms: { name: string; code: string }[];
  outputs: { slot: Slot; code: string }[];
}

interface Printed {
  code: string;
  /** How tightly it binds: a sum 1, a product 2, a negation 3, anything else 4. */
  binding: number;
}

const INFIX: Partial<Record<Operation, [symbol: string, binding: number]>> = {
  add: ['+', 1],
  sub: ['-', 1],
  mul: ['*', 2],
  div: ['/', 2],
};

/** An unnamed value that is used once is written in place, up to this many characters. */
const LONGEST_INLINE = 70;
/** A number with more characters than this is written once, and named. */
const LONGEST_REPEATED = 5;

export const numberLiteral = (value: number): string => String(value + 0);

export const declarationOf = ({ name, code }: Statements['terms'][number]): string =>
  `const ${name} = ${code};`;

export const mathCall: Syntax['call'] = (operation, operands) => `Math.${operation}(${operands.join(', ')})`;

export function statementsOf(kernel: Pick<Kernel, 'nodes' | 'loads' | 'stores'>, syntax: Syntax): Statements {
  const { nodes } = kernel;
  const alone = nodes.filter((node) => !kernel.loads.has(node) && syntax.calleeOf?.(node));
  const needsName = new Set(alone.flatMap((node) => [node, ...node.operands]));
  const uses = new Map<Expr, number>();
  const use = (value: Expr) => uses.set(value, (uses.get(value) ?? 0) + 1);
  for (const node of nodes) if (!kernel.loads.has(node)) node.operands.forEach(use);
  for (const { value } of kernel.stores) use(value);

  const taken = new Set(syntax.reserved);
  let serial = 0;
  const nameOf = (label?: string): string => {
    let name = label ?? `t${++serial}`;
    for (let copy = 2; taken.has(name); copy++) name = `${label ?? 't'}_${copy}`;
    taken.add(name);
    return name;
  };

  const printed = new Map<Expr, Printed>();
  const print = (value: Expr): Printed =>
    printed.get(value) ?? { code: syntax.number(value as number), binding: (value as number) < 0 ? 3 : 4 };
  const statements: Statements = { inputs: [], terms: [], outputs: [] };
  for (const [value, count] of uses) {
    if (isNode(value) || count < 2 || print(value).code.length <= LONGEST_REPEATED) continue;
    const name = nameOf(`k${statements.terms.length + 1}`);
    statements.terms.push({ name, code: print(value).code });
    printed.set(value, { code: name, binding: 4 });
  }
  for (const node of nodes) {
    const slot = kernel.loads.get(node);
    const inline = slot ? undefined : operationCode(node, node.operands.map(print), syntax);
    const mayInline = uses.get(node) === 1 && !node.label && !needsName.has(node);
    if (inline && mayInline && inline.code.length <= LONGEST_INLINE) {
      printed.set(node, inline);
      continue;
    }
    const name = nameOf(node.label ?? labelOf(node, inline?.code));
    printed.set(node, { code: name, binding: 4 });
    if (inline) statements.terms.push({ name, code: inline.code });
    else statements.inputs.push({ name, slot: slot as Slot });
  }
  statements.outputs = kernel.stores.map(({ slot, value }) => ({ slot, code: print(value).code }));
  return statements;
}

/** `sinQ1` for the sine of `q1`, and so on. */
function labelOf({ op }: Node, code = ''): string | undefined {
  if (op === 'atan2') return 'angle';
  const angle = op === 'sin' || op === 'cos' ? /\(([a-z])(\w*)\)$/.exec(code) : null;
  return angle ? op + angle[1].toUpperCase() + angle[2] : undefined;
}

function operationCode(node: Node, operands: Printed[], syntax: Syntax): Printed {
  const operation = node.op as Operation;
  const wrapped = ({ code, binding }: Printed, least: number) => (binding < least ? `(${code})` : code);
  if (operation === 'neg') return { code: `-${wrapped(operands[0], 4)}`, binding: 3 };
  const infix = INFIX[operation];
  if (!infix) {
    const [callee, codes] = [syntax.calleeOf?.(node), operands.map(({ code }) => code)];
    return { code: callee ? `${callee}(${codes.join(', ')})` : syntax.call(operation, codes), binding: 4 };
  }
  const [symbol, binding] = infix;
  // Floating point does not associate, so every grouping is kept; but the two operands may swap.
  const swaps =
    (operation === 'add' || operation === 'mul') &&
    operands[1].binding === binding &&
    operands[0].binding > binding;
  const [left, right] = swaps ? [operands[1], operands[0]] : operands;
  return { code: `${wrapped(left, binding)} ${symbol} ${wrapped(right, binding + 1)}`, binding };
}
