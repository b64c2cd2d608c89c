// A sequence of kernels as C, statement for statement what the JavaScript back end prints.
import { statementsOf, type Syntax } from '../../generator/emit/expressions.js';
import type { CellLayout } from '../../generator/emit/wasm-layout.js';
import { type Kernel, programOf, type Sequence, type Slot } from '../../generator/symbolic/kernel.js';

/** `fmin` and `fmax` are library calls. These are one instruction, and agree with JavaScript but for NaN. */
const PRELUDE = `#include <math.h>
static inline double least(double a, double b) { return a < b ? a : b; }
static inline double most(double a, double b) { return a > b ? a : b; }`;

const FUNCTIONS: Record<string, string> = { abs: 'fabs', min: 'least', max: 'most' };

const SYNTAX: Syntax = {
  number: (value) => value.toExponential(),
  call: (operation, operands) => `${FUNCTIONS[operation] ?? operation}(${operands.join(', ')})`,
  reserved: ['leg', 'robot', ...Object.values(FUNCTIONS)],
};

function printKernel(kernel: Kernel, layout: CellLayout): string {
  const { inputs, terms, outputs } = statementsOf(kernel, SYNTAX);
  const entry = (slot: Slot) =>
    `${slot.owner === 'leg' ? 'leg' : 'robot'}[${layout.startOf(slot) + slot.index}]`;
  const body = [
    ...inputs.map(({ name, slot }) => `const double ${name} = ${entry(slot)};`),
    ...terms.map(({ name, code }) => `const double ${name} = ${code};`),
    ...outputs.map(({ slot, code }) => `${entry(slot)} = ${code};`),
  ];
  return `static void ${kernel.name}(double *leg, double *robot) {\n  ${body.join('\n  ')}\n}`;
}

/** Defines `void kernels(double *robot)`, on a memory with one double for each of the layout's cells. */
export function printC(sequence: Sequence, layout: CellLayout): string {
  const calls = sequence.calls.map(
    ({ kernel, leg = 0 }) => `${kernel.name}(robot + ${leg * layout.stride}, robot);`,
  );
  return [
    PRELUDE,
    ...programOf(sequence).kernels.map((kernel) => printKernel(kernel, layout)),
    `void kernels(double *robot) {\n  ${calls.join('\n  ')}\n}\n`,
  ].join('\n\n');
}
