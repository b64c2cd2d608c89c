import { liveDefinition } from '../../generator/compile/compile.js';
import { planSimd } from '../../generator/compile/simd.js';
import { createModule } from '../../templates/runtime/api/module.js';
import { lanesOf } from '../../templates/runtime/simd/index.js';

/** The solvers of `compile`, with SIMD behind `solveBatch`. */
export async function simdModule(plan, program?) {
  program ??= await planSimd(plan);
  return createModule(liveDefinition(plan, program && lanesOf(program)));
}
