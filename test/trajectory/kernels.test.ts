import { Project } from 'ts-morph';
import { describe, expect, it } from 'vitest';
import { findBranches } from '../../generator/emit/branch-free.js';
import { liveDefinition } from '../../generator/compile/compile.js';
import { planPackage } from '../../generator/compile/plan.js';
import { liveTracking, planTracking } from '../../generator/compile/tracking.js';
import { Findings } from '../../generator/verify/findings.js';
import { Robot } from '../../generator/verify/subject.js';
import { checkTracking } from '../../generator/verify/tracking.js';
import { buildTracker } from '../../templates/runtime/tracking/index.js';
import { randomMechanism } from '../support/random-mechanism.js';
import { modelNamed } from './support.js';

function verify(plan) {
  const [definition, kernels, findings] = [
    liveDefinition(plan),
    liveTracking(planTracking(plan)),
    new Findings(),
  ];
  checkTracking(new Robot(plan), (options) => buildTracker(definition, kernels, options), findings);
  return findings.verification;
}

const withResidual = (name, residual) => {
  const mechanism = modelNamed(name);
  return { ...mechanism, residual: { ...mechanism.residual, ...residual } };
};

describe("the tracker's kernels", () => {
  it.each([
    ['an arm', () => modelNamed('kuka-kr30')],
    ['an arm with the published free feed', () => withResidual('kuka-kr30', { form: 'published' })],
    ['an overconstrained robot', () => modelNamed('m4-four-rrrrr')],
    ['the published 3T1R rows', () => withResidual('m2-four-ruu', { form: 'published' })],
    ['another chart', () => withResidual('m2-four-ruu', { chart: { name: 'rotation-vector' } })],
    ['legs of two types', () => modelNamed('upu-four-ups')],
    ['legs with spare joints', () => randomMechanism(9, { legs: [1, 3], joints: [5, 8] })],
    ['a long arm', () => randomMechanism(3, { legs: 1, joints: 14 })],
    ['long legs', () => randomMechanism(4, { legs: 2, joints: 13 })],
  ])('agree with the reference on %s', (_, mechanism) => {
    const { failures, errors, notes } = verify(planPackage(mechanism()));
    expect([...failures, ...notes]).toEqual([]);
    expect(Object.keys(errors).sort()).toEqual(['gradientRate', 'jacobianRate', 'poseGradientRate', 'tick']);
  });

  it('agree with the reference on a chain with mimic joints', () => {
    const chains = Array.from({ length: 40 }, (_, seed) => randomMechanism(seed, { legs: 1, joints: 6 }));
    const mimicking = chains.find(({ legs: [leg] }) => leg.chain.length > leg.joints.length);
    expect(verify(planPackage(mimicking)).failures).toEqual([]);
  });

  it('are branch-free', () => {
    const tracking = planTracking(planPackage(modelNamed('hexapod'), { tasks: ['3T2R'] }));
    const text = tracking.program.functions.map(
      ({ name, parameters, body }) => `function ${name}(${parameters}) {\n${body.join('\n')}\n}`,
    );
    const file = new Project({ useInMemoryFileSystem: true }).createSourceFile('rates.ts', text.join('\n'));
    expect(findBranches([file])).toEqual([]);
  });
});
