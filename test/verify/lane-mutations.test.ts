import { expect, it } from 'vitest';
import { liveDefinition } from '../../generator/compile/compile.js';
import { planPackage } from '../../generator/compile/plan.js';
import { planSimd } from '../../generator/compile/simd.js';
import { Kernel, Sequence } from '../../generator/symbolic/kernel.js';
import { mul } from '../../generator/symbolic/operations.js';
import { checksOf, verifyModule } from '../../generator/verify/index.js';
import { Subject } from '../../generator/verify/subject.js';
import { createModule } from '../../templates/runtime/api/module.js';
import { lanesOf } from '../../templates/runtime/simd/index.js';
import { simdModule } from '../support/simd-module.js';
import { FACTORS, failureOf, outputsOf } from './mutants.js';
import { modelNamed } from './support.js';

function replaced(item, kernel, twin) {
  const visit = (member) => replaced(member, kernel, twin);
  if (item instanceof Kernel) return item === kernel ? twin : item;
  if (item instanceof Sequence) return new Sequence(item.name, item.summary, visit(item.calls));
  if (Array.isArray(item)) return item.map(visit);
  if (typeof item !== 'object') return item;
  return Object.fromEntries(Object.entries(item).map(([key, member]) => [key, visit(member)]));
}

it.each([
  ['kuka-kr30', '3T3R'],
  ['m2-four-ruu', '3T0*R'],
])(
  '%s, %s fails verification with any output of a SIMD kernel damaged',
  async (name, task) => {
    const plan = planPackage(modelNamed(name), { tasks: [task] });
    const { definition } = plan.solver;
    const live = liveDefinition(plan);
    const check = checksOf(new Subject(createModule(live), plan)).find(({ name }) => name === 'SIMD');
    /** The scalar kernels stay right. */
    const failureWith = async (lanes) => {
      live.parts.simd = lanesOf(await planSimd({ solver: { definition: lanes } }));
      return failureOf(check);
    };
    expect(await failureWith(definition)).toBeUndefined();

    const inLanes = [
      definition.systems,
      definition.legs.map(({ trig, mode, shortcut }) => [trig, mode, shortcut]),
    ];
    const survivors = [];
    for (const { kernel, field } of outputsOf(inLanes).filter(({ kernel }) => kernel instanceof Kernel)) {
      for (const [damage, factor] of Object.entries({ ...FACTORS, 'a millionth off': 1.000001 })) {
        const stores = kernel.stores.map(({ slot, value }) => ({
          slot,
          value: slot.name !== field ? value : Number.isNaN(factor) ? NaN : mul(factor, value),
        }));
        if (stores.every(({ value }, i) => value === kernel.stores[i].value)) continue;
        const twin = new Kernel(kernel.name, kernel.summary, kernel.module, kernel.loads, stores);
        if (!(await failureWith(replaced(definition, kernel, twin))))
          survivors.push(`${kernel.name}: ${field} ${damage}`);
      }
    }
    expect(survivors).toEqual([]);
  },
  60_000,
);

it('lanes that silently leave every row to the scalar solver fail verification', async () => {
  const plan = planPackage(modelNamed('planar-three-rrr'), { tasks: ['2T1R'] });
  const program = await planSimd(plan);
  const failuresWith = async (code) =>
    verifyModule(await simdModule(plan, { ...program, code }), plan).failures;
  expect(await failuresWith(program.code)).toEqual([]);
  expect(await failuresWith(program.code.slice(0, -400))).toEqual([
    'SIMD: the WebAssembly module does not load',
    expect.stringMatching(/^solveBatch \(2T1R, SIMD\): the lanes solved only 0 of/),
  ]);
});
