export { InputError, type Place } from './input-error.js';
export { loadModel, parseModel } from './load.js';
export type * from './mechanism.js';
export type { ModelOptions } from './options.js';
