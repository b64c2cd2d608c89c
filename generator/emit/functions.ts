// Kernels and sequences as functions whose bodies are both JavaScript and TypeScript.
import { type Field, Kernel, programOf, Sequence, type Slot } from '../symbolic/kernel.js';
import { statementsOf } from './expressions.js';
import { splitKernel } from './split.js';

export type Parameter = 'leg' | 'robot';

export interface EmittedFunction {
  name: string;
  module: string;
  summary: string;
  operations: number;
  parameters: Parameter[];
  body: string[];
  /** The functions that it calls. */
  callees: string[];
}

export interface EmittedProgram {
  functions: EmittedFunction[];
  /** How many entries of a field the functions use. */
  lengthOf(field: string): number;
}

export const numberLiteral = (value: number): string => String(value + 0);

const arrayName = ({ owner, name }: Field): string =>
  typeof owner === 'number'
    ? `${owner ? `leg${owner + 1}` : 'lead'}${name[0].toUpperCase()}${name.slice(1)}`
    : name;

const ownerCode = ({ owner }: Field): string =>
  typeof owner === 'number' ? (owner ? `robot.legs[${owner}]` : 'robot.lead') : owner;

function parametersOf(slots: Slot[]): Parameter[] {
  const usesLeg = slots.some(({ owner }) => owner === 'leg');
  const usesRobot = slots.some(({ owner }) => owner !== 'leg');
  return [...(usesLeg ? ['leg' as const] : []), ...(usesRobot ? ['robot' as const] : [])];
}

function straightLine(kernel: Kernel): EmittedFunction {
  const { slots } = kernel;
  const arrays = new Map(slots.map((slot) => [arrayName(slot), slot]));
  const { inputs, terms, outputs } = statementsOf(kernel, {
    number: numberLiteral,
    call: (operation, operands) => `Math.${operation}(${operands.join(', ')})`,
    reserved: ['leg', 'robot', 'Math', ...arrays.keys()],
  });
  const section = (title: string, lines: string[]) => (lines.length > 0 ? ['', `// ${title}`, ...lines] : []);
  const entry = (slot: Slot) => `${arrayName(slot)}[${slot.index}]`;
  const body = [
    ...[...arrays].map(([name, field]) => `const ${name} = ${ownerCode(field)}.${field.name};`),
    ...section(
      'Inputs',
      inputs.map(({ name, slot }) => `const ${name} = ${entry(slot)};`),
    ),
    ...section(
      'Terms',
      terms.map(({ name, code }) => `const ${name} = ${code};`),
    ),
    ...section(
      'Outputs',
      outputs.map(({ slot, code }) => `${entry(slot)} = ${code};`),
    ),
  ];
  const { name, module, summary, operations } = kernel;
  return { name, module, summary, operations, parameters: parametersOf(slots), body, callees: [] };
}

const callOf = ({ name, parameters }: EmittedFunction, leg: string): string =>
  `${name}(${parameters.map((parameter) => (parameter === 'leg' ? leg : parameter)).join(', ')});`;

/** Every function that a value refers to. `longest` overrides the size at which kernels are split. */
export function emitProgram(value: unknown, longest?: number): EmittedProgram {
  const { kernels, sequences } = programOf(value);
  const functions: EmittedFunction[] = [];
  const entries = new Map<Kernel, EmittedFunction>();
  const lengths = new Map<string, number>();
  for (const kernel of kernels) {
    const parts = splitKernel(kernel, longest);
    const slots = parts.flatMap((part) => part.slots);
    for (const { name, index } of slots) lengths.set(name, Math.max(lengths.get(name) ?? 0, index + 1));
    const emitted = parts.map(straightLine);
    if (parts.length > 1) {
      const { name, module, summary, operations } = kernel;
      const [body, callees] = [emitted.map((part) => callOf(part, 'leg')), parts.map((part) => part.name)];
      emitted.push({ name, module, summary, operations, parameters: parametersOf(slots), body, callees });
    }
    functions.push(...emitted);
    entries.set(kernel, emitted[emitted.length - 1]);
  }
  for (const { name, summary, operations, calls } of sequences) {
    const body = calls.map(({ kernel, leg }) =>
      callOf(entries.get(kernel) as EmittedFunction, `robot.legs[${leg}]`),
    );
    const callees = [...new Set(calls.map(({ kernel }) => kernel.name))];
    const parameters: Parameter[] = body.some((call) => !call.endsWith('();')) ? ['robot'] : [];
    functions.push({ name, module: 'sequences', summary, operations, parameters, body, callees });
  }
  return { functions, lengthOf: (field) => lengths.get(field) ?? 0 };
}

/** Plain data as a literal, with kernels by name. Text is escaped so that it is inert in a page too. */
export function literalOf(value: unknown): string {
  if (value instanceof Kernel || value instanceof Sequence) return value.name;
  if (typeof value === 'number') return numberLiteral(value);
  if (typeof value === 'string') {
    return JSON.stringify(value).replace(
      /[^ -;=?-~]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  }
  if (Array.isArray(value)) return `[${value.map(literalOf).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{ ${members.map(([key, member]) => `${key}: ${literalOf(member)}`).join(', ')} }`;
}
