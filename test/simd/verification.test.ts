import { describe, expect, it } from 'vitest';
import { planSimd, simdModule } from '../../generator/compile/simd.js';
import { Kernel, Sequence } from '../../generator/symbolic/kernel.js';
import { mul } from '../../generator/symbolic/operations.js';
import { checkBatch } from '../../generator/verify/check-batch.js';
import { Findings } from '../../generator/verify/findings.js';
import { verifyModule } from '../../generator/verify/index.js';
import { Postures } from '../../generator/verify/postures.js';
import { Subject } from '../../generator/verify/subject.js';
import { planNamed } from './support.js';

const plan = planNamed('hexapod', ['3T3R', '3T2R']);

async function failuresWith(program) {
  const [subject, findings] = [new Subject(await simdModule(plan, program), plan), new Findings()];
  const postures = new Postures(subject);
  checkBatch(
    subject,
    [0, 1, 2].map(() => postures.near(postures.home, 0.15)),
    findings,
  );
  return findings.verification.failures;
}

/** The lanes' program in which one kernel's outputs are scaled. The scalar kernels stay right. */
function mutated(name, factor) {
  const twins = new Map();
  const visit = (item) => {
    if (item instanceof Sequence) return new Sequence(item.name, item.summary, visit(item.calls));
    if (item instanceof Kernel) {
      if (item.name !== name) return item;
      const stores = item.stores.map(({ slot, value }) => ({ slot, value: mul(factor, value) }));
      if (!twins.has(item)) twins.set(item, new Kernel(name, item.summary, item.module, item.loads, stores));
      return twins.get(item);
    }
    if (Array.isArray(item)) return item.map(visit);
    if (typeof item !== 'object') return item;
    return Object.fromEntries(Object.entries(item).map(([key, member]) => [key, visit(member)]));
  };
  const definition = visit(plan.solver.definition);
  expect(twins.size).toBe(1);
  return planSimd({ solver: { definition } });
}

describe('the check of solveBatch', () => {
  it('passes a sound module', async () => {
    expect(verifyModule(await simdModule(plan), plan).failures).toEqual([]);
  });

  it.each([
    ...[
      'trig',
      'localTarget',
      'poseError',
      'thirdOrderStep',
      'closedForm',
      'frames',
      'solve3T3R',
      'solve3T2R',
    ].map((stem) => `${stem}OfUps`),
    ...['targetFrame', 'targetAxis', 'rows3T2R', 'eliminateFollowingOrientationOfUps'],
  ])('finds an error of a millionth in %s', async (name) => {
    expect((await failuresWith(await mutated(name, 1.000001))).join()).toMatch(/from the joints of solve/);
  });

  it('finds wrong branches', async () => {
    expect(await failuresWith(await mutated('branchOfUps', -1))).not.toEqual([]);
  });

  it('finds lanes that silently leave every row to the scalar loop, as part of the whole verification', async () => {
    const program = await planSimd(plan);
    const module = await simdModule(plan, { ...program, code: program.code.slice(0, -400) });
    expect(verifyModule(module, plan).failures).toEqual([
      expect.stringMatching(/^solveBatch \(3T3R, SIMD\): the lanes solved only 0 of/),
      expect.stringMatching(/^solveBatch \(3T2R, SIMD\): the lanes solved only 0 of/),
    ]);
  });
});
