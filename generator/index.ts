import type { Mechanism } from './model/mechanism.js';
import type { GenerateOptions, GenerateResult } from './package/generate.js';

export { InputError, type Place } from './model/input-error.js';
export { loadModel, parseModel } from './model/load.js';
export type { ModelOptions } from './model/options.js';
export { compile } from './package/compile.js';
export type { CompileOptions } from './package/plan.js';
export { VerificationError } from './package/verification-error.js';
export type { RobotModule } from '../templates/runtime/module.js';
export type { Solver } from '../templates/runtime/solver.js';
export type * from '../templates/runtime/types.js';
export type { GenerateOptions, GenerateResult, Mechanism };

/**
 * Writes a verified package. Rejects with an `InputError` or a `VerificationError`, and then has changed nothing.
 * The compiler and the formatter load on the first call.
 */
export async function generate(model: Mechanism, options?: GenerateOptions): Promise<GenerateResult> {
  return (await import('./package/generate.js')).generate(model, options);
}
