import { type EmittedProgram, literalOf } from './functions.js';

/** The value with each kernel replaced by a live function, compiled from the text that a package would get. */
export function instantiate({ functions }: EmittedProgram, value: unknown): unknown {
  const sources = functions.map(
    ({ name, parameters, body }) => `function ${name}(${parameters}) {\n${body.join('\n')}\n}`,
  );
  return new Function(`'use strict';\n${sources.join('\n')}\nreturn ${literalOf(value)};`)();
}
