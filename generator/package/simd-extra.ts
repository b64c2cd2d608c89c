import type { PackagePlan } from '../compile/plan.js';
import { planSimd, simdModule } from '../compile/simd.js';
import type { Extra } from './extras.js';

export { planSimd, simdModule };

export async function simdExtra(plan: PackagePlan): Promise<Extra | undefined> {
  const program = await planSimd(plan);
  if (!program) return undefined;
  return {
    constants: [
      {
        path: 'simd',
        name: 'simdProgram',
        summary: 'The kernels of `solveBatch` as WebAssembly, which takes two rows at once.',
        type: { name: 'SimdProgram', from: 'runtime/simd/program' },
        value: program,
      },
    ],
    imports: [{ name: 'lanesOf', from: 'runtime/simd/index' }],
    definitionMembers: ['simd: lanesOf(simdProgram)'],
  };
}
