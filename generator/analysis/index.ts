export { analyse } from './analyse.js';
export { type Gap, OpenLoopError } from './open-loop-error.js';
export type { Analysis } from './types.js';
