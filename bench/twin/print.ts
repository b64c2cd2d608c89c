// A sequence of kernels as C, statement for statement what the JavaScript back end prints.
import { statementsOf, type Syntax } from '../../generator/emit/expressions.js';
import type { LaneLayout } from '../../generator/emit/wasm.js';
import type { Kernel, Sequence, Slot } from '../../generator/symbolic/kernel.js';

/** `fmin` and `fmax` are library calls. These are one instruction, and agree with JavaScript but for NaN. */
const PRELUDE = `#include <math.h>
static inline double least(double a, double b) { return a < b ? a : b; }
static inline double most(double a, double b) { return a > b ? a : b; }`;

const FUNCTIONS: Record<string, string> = { abs: 'fabs', min: 'least', max: 'most' };

const SYNTAX: Syntax = {
  number: (value) => value.toExponential(),
  call: (operation, operands) => `${FUNCTIONS[operation] ?? operation}(${operands.join(', ')})`,
  reserved: ['robot', 'constants', 'q', ...Object.values(FUNCTIONS)],
};

function printKernel(kernel: Kernel, leg: number, layout: LaneLayout): string {
  const { inputs, terms, outputs } = statementsOf(kernel, SYNTAX);
  const entry = (slot: Slot) => {
    const { start = 'robot', offset } = layout.addressOf(slot, leg);
    return `${start}[${offset / 8}]`;
  };
  const body = [
    ...inputs.map(({ name, slot }) => `const double ${name} = ${entry(slot)};`),
    ...terms.map(({ name, code }) => `const double ${name} = ${code};`),
    ...outputs.map(({ slot, code }) => `${entry(slot)} = ${code};`),
  ];
  return `static void ${kernel.name}(double *robot, double *constants, double *q) {\n  ${body.join('\n  ')}\n}`;
}

/** Defines `void kernels(double *robot)`, on a solver's memory in one block. */
export function printC(sequence: Sequence, layout: LaneLayout): string {
  const calls = sequence.calls.map(({ kernel, leg = 0 }) => {
    const starts = layout.startsOf(leg).map((start) => `robot + ${start / 8}`);
    return `${kernel.name}(robot, ${starts.join(', ')});`;
  });
  const legs = new Map(sequence.calls.map(({ kernel, leg = 0 }) => [kernel, leg]));
  return [
    PRELUDE,
    ...[...legs].map(([kernel, leg]) => printKernel(kernel, leg, layout)),
    `void kernels(double *robot) {\n  ${calls.join('\n  ')}\n}\n`,
  ].join('\n\n');
}
