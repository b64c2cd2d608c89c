import { createRequire } from 'node:module';
import type { MathJsInstance } from 'mathjs';

let instance: MathJsInstance | undefined;

/** Its one-file build, which loads in a tenth of the time of its modules, and only when it is first needed. */
export const mathjs = (): MathJsInstance =>
  (instance ??= createRequire(import.meta.url)('mathjs/lib/browser/math.js') as MathJsInstance);
