// The flags that every command with a solver shares.
import { type Command, Option } from 'commander';
import { METHODS } from '../../templates/runtime/core/settings.js';
import type { SolverOptions } from '../../templates/runtime/core/types.js';
import { analyse } from '../analysis/analyse.js';
import { taskNames } from '../compile/plan.js';
import type { Mechanism } from '../mechanism/mechanism.js';
import type { TaskName } from '../mechanism/tasks.js';
import { parseQuantity, type QuantityKind } from '../readers/quantity.js';
import { InputError } from '../support/input-error.js';
import { listed, quote } from '../support/wording.js';

export interface SolverFlags {
  task?: string;
  deg?: boolean;
  tolerance?: string;
  objective?: string[];
  parameter?: string[];
  feedRange?: string;
  turnRange?: string;
  linkRadius?: string;
  method?: SolverOptions['method'];
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const withSolverFlags = (command: Command): Command =>
  command
    .optionsGroup('The solver:')
    .option('--task <name>', "what the pose holds, such as 3T2R (default: the model's first task)")
    .option('--deg', 'angles are degrees, in the input and in the output')
    .option('--tolerance <norm>', 'the largest residual that counts as solved (default: 1e-9)')
    .option('--objective <name=weight>', 'what to minimise with the spare freedom; repeatable', repeated)
    .option('--parameter <name=value>', 'the value of a runtime parameter; repeatable', repeated)
    .option('--feed-range <min,max>', 'bounds on a free feed along the tool axis')
    .option('--turn-range <min,max>', 'bounds on a free phiZ')
    .option('--link-radius <length>', 'for the objective selfCollision')
    .addOption(new Option('--method <name>', 'how to solve (default: auto)').choices(METHODS))
    .optionsGroup('Options:');

/** One number for each kind, from a flag's value such as `0.4,150 mm,pi/2`. With `deg`, bare angles are degrees. */
export function quantities(
  flag: string,
  text: string,
  kinds: readonly QuantityKind[],
  deg = false,
): number[] {
  const cells = cellsOf(text);
  if (cells.length !== kinds.length) {
    const wanted = kinds.length === 1 ? 'one number' : `${kinds.length} numbers, separated by commas`;
    throw new InputError(`${flag} takes ${wanted}, but ${quote(text)} has ${cells.length}`);
  }
  return cells.map((cell, i) => {
    const file = kinds.length === 1 ? flag : `${flag}, number ${i + 1}`;
    return parseQuantity(cell, kinds[i], deg ? 'deg' : undefined, { file });
  });
}

/** Splits at the commas outside parentheses. */
export function cellsOf(text: string): string[] {
  const cells = [''];
  let depth = 0;
  for (const character of text.trim().replace(/^\[(.*)\]$/s, '$1')) {
    depth += +(character === '(') - +(character === ')');
    if (character === ',' && depth === 0) cells.push('');
    else cells[cells.length - 1] += character;
  }
  return cells;
}

function assignments(
  flag: string,
  texts: string[] = [],
  read: (name: string, value?: string) => number,
): Record<string, number> {
  const entries = new Map<string, number>();
  for (const text of texts) {
    const [name, value] = text.split(/=(.*)/s).map((part) => part.trim());
    if (entries.has(name)) throw new InputError(`${flag} gives ${quote(name)} twice`);
    entries.set(name, read(name, value));
  }
  return Object.fromEntries(entries);
}

/** Only the task that is needed gets derived, so it is settled before compiling. */
export const chosenTask = (flags: SolverFlags, mechanism: Mechanism): TaskName =>
  flags.task === undefined
    ? (mechanism.tasks?.[0] ?? analyse(mechanism).tasks[0].name)
    : taskNames([flags.task])[0];

/** Plain data, with only the options that are given, and the task. */
export function solverOptions(flags: SolverFlags, mechanism: Mechanism): SolverOptions & { task: TaskName } {
  const { deg, tolerance, feedRange, turnRange, linkRadius, method } = flags;
  const one = (flag: string, text: string, kind: QuantityKind) => quantities(flag, text, [kind], deg)[0];
  const range = (flag: string, text: string, kind: QuantityKind) =>
    quantities(flag, text, [kind, kind], deg) as [number, number];
  const objectives = assignments('--objective', flags.objective, (name, weight = '1') =>
    one(`--objective ${name}`, weight, 'none'),
  );
  const parameters = assignments('--parameter', flags.parameter, (name, value = '') => {
    const parameter = mechanism.parameters.find((known) => known.name === name);
    if (parameter) return one(`--parameter ${name}`, value, parameter.dimension);
    const known =
      listed(
        mechanism.parameters.map((other) => other.name),
        20,
      ) || 'none';
    throw new InputError(
      `--parameter: ${quote(name)} is not declared with "runtime: true"; those that are: ${known}`,
    );
  });
  return {
    ...(flags.objective && { objectives }),
    ...(flags.parameter && { parameters }),
    ...(tolerance !== undefined && { tolerance: one('--tolerance', tolerance, 'none') }),
    ...(feedRange !== undefined && { feedRange: range('--feed-range', feedRange, 'length') }),
    ...(turnRange !== undefined && { turnRange: range('--turn-range', turnRange, 'angle') }),
    ...(linkRadius !== undefined && { linkRadius: one('--link-radius', linkRadius, 'length') }),
    ...(method && { method }),
    task: chosenTask(flags, mechanism),
  };
}
