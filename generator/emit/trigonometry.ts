// Sources call `sin`, `cos` and `atan2`, and the calls are expanded in place before they run: V8 would inline
// only a few of them, and it allocates for each double that crosses one of the others.
import type { Node } from '../symbolic/graph.js';
import { type Expansion, EXPANSIONS } from '../symbolic/trigonometry.js';
import { declarationOf, mathCall, numberLiteral, type Statements, statementsOf } from './expressions.js';

export interface PrintedExpansion {
  name: string;
  parameters: string[];
  terms: Statements['terms'];
  result: string;
}

function print({ name, parameters, steps }: Expansion): PrintedExpansion {
  // Every long number is named, so that the expansions in one function share it.
  const constants = new Map<string, string>();
  const number = (value: number): string => {
    const code = numberLiteral(value);
    if (Number.isInteger(value) && code.length === 1) return code;
    if (!constants.has(code)) constants.set(code, `k${constants.size + 1}`);
    return constants.get(code) as string;
  };
  const slot = { owner: 'robot' as const, name, index: 0 };
  const { inputs, terms, outputs } = statementsOf(
    {
      nodes: [...parameters, ...steps],
      loads: new Map(parameters.map((parameter) => [parameter, slot])),
      stores: [{ slot, value: steps.at(-1) as Node }],
    },
    { number, call: mathCall, reserved: [] },
  );
  return {
    name,
    parameters: inputs.map((input) => input.name),
    terms: [...[...constants].map(([code, constant]) => ({ name: constant, code })), ...terms],
    result: outputs[0].code,
  };
}

export const PRINTED_EXPANSIONS = EXPANSIONS.map(print);

const CALL = new RegExp(
  `^\\s*const (\\w+) = (${EXPANSIONS.map(({ name }) => name).join('|')})\\(([^()]+)\\);$`,
);

/** The names of the functions that the lines call. */
export const expansionsIn = (lines: readonly string[]): string[] =>
  lines.flatMap((line) => CALL.exec(line)?.[2] ?? []);

/** Line for line, of a function's body or of a file. A sine and a cosine of one angle share their terms. */
export function expandCalls(lines: readonly string[]): string[] {
  const declared = new Map<string, string>();
  return lines.map((line) => {
    if (line === '}') declared.clear();
    const [, target, callee, operands] = CALL.exec(line) ?? [];
    if (!callee) return line;
    const { parameters, terms, result } = PRINTED_EXPANSIONS.find(
      ({ name }) => name === callee,
    ) as PrintedExpansion;
    const names = new Map(
      operands.split(', ').map((operand, i) => [parameters[i], operand.replace(/^-.*/, '($&)')]),
    );
    const renamed = (code: string) => code.replace(/\b[a-z]\w*/g, (name) => names.get(name) ?? name);
    const added: Statements['terms'] = [];
    for (const term of terms) {
      const code = renamed(term.code);
      if (!declared.has(code)) {
        const name = `${term.name}$${declared.size + 1}`;
        declared.set(code, name);
        added.push({ name, code });
      }
      names.set(term.name, declared.get(code) as string);
    }
    return [...added, { name: target, code: renamed(result) }].map(declarationOf).join(' ');
  });
}

/** The same bits from less code, a little more slowly: calls of the functions in shared-trigonometry.hbs. */
export function shareCalls(lines: readonly string[]): string[] {
  let lastCall = '';
  return lines.map((line) => {
    if (line === '}') lastCall = '';
    const [, target, callee, operands] = CALL.exec(line) ?? [];
    // The others are short, and are left to be expanded.
    if (!['sin', 'cos', 'atan2'].includes(callee)) return line;
    const passing = operands.split(', ').map((operand, i) => `passed[${i}] = ${operand}, `);
    const call = `${passing.join('')}${callee === 'atan2' ? 'sharedAtan2' : 'sharedSinCos'}(), `;
    const isMade = call === lastCall;
    lastCall = call;
    return declarationOf({
      name: target,
      code: `(${isMade ? '' : call}passed[${callee === 'cos' ? 1 : 0}])`,
    });
  });
}
