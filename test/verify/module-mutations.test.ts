import { describe, expect, it } from 'vitest';
import { parseModel } from '../../generator/index.js';
import { liveDefinition, liveModule } from '../../generator/compile/compile.js';
import { planPackage } from '../../generator/compile/plan.js';
import { verifyModule } from '../../generator/verify/index.js';
import { createModule } from '../../templates/runtime/api/module.js';
import { armText } from '../package/support.js';
import { modelNamed } from './support.js';

describe('a wrong module fails', () => {
  const text = armText()
    .replace('a: 0.3', 'a: link, min: -2, max: 2')
    .replace('legTypes:', 'parameters: { link: { value: 0.3, runtime: true } }\nlegTypes:');
  const plan = planPackage(parseModel(text));
  const module = liveModule(plan);
  const failures = (changes) =>
    verifyModule({ model: module.model, createSolver: module.createSolver, ...changes }, plan).failures.join(
      '\n',
    );
  const withOptions = (forced) => ({
    createSolver: (options) => module.createSolver({ ...options, ...forced }),
  });
  const withMembers = (members) => ({
    createSolver: (options) => Object.assign(module.createSolver(options), members),
  });

  it.each([
    ['nothing', {}, /^$/],
    ['ignored parameters', withOptions({ parameters: {} }), /^forward \(leg 1, with changed parameters\)/],
    ['ignored limits', withOptions({ limits: false }), /^limits \(solve\)/],
    ['a loose tolerance', withOptions({ tolerance: 1e-3 }), /called solved with a residual/],
    ['no closed form', withOptions({ method: 'damped' }), /^closed form/m],
    ['a solver that gives up', withMembers({ solve: () => 'not-converged' }), /nothing near home is solved/],
    ['a solver that throws', withMembers({ solve: undefined }), /threw TypeError/],
    ['a constant condition number', withMembers({ condition: () => 5 }), /^condition/],
    ['a constant clearance', withMembers({ clearance: () => 0.1 }), /^clearance/],
    [
      "a gradient that is not the step's",
      withMembers({ gradient: (pose, q, out) => out.fill(1) }),
      /^step from gradient/m,
    ],
    ['an open home', { model: { ...module.model, home: [0.3, 1, 0.500001] } }, /^home/],
    [
      'other limits',
      { model: { ...module.model, joints: module.model.joints.map((joint) => ({ ...joint, max: 3 })) } },
      /^limits \(max\)/,
    ],
  ])('with %s', (_, changes, expected) => {
    expect(failures(changes)).toMatch(expected);
  });
});

describe('a parallel robot fails', () => {
  const plan = planPackage(modelNamed('planar-three-rrr'), { tasks: ['2T1R'] });
  const sound = liveDefinition(plan);
  const failures = (changes) => verifyModule(createModule({ ...sound, ...changes }), plan).failures;

  it('with a closure step that is a little short, and so still converges', () => {
    const solve = (memory) => {
      sound.closure.solve(memory);
      memory.dq.set(memory.dq.map((change) => 0.9999 * change));
    };
    expect(failures({ closure: { ...sound.closure, solve } })).toEqual([
      expect.stringMatching(/^closure step/),
    ]);
  });

  it('without the kernels of its working modes', () => {
    const legs = sound.legs.map((leg) => ({ ...leg, mode: undefined }));
    expect(failures({ legs })).toEqual([expect.stringMatching(/^model \(kernels\)/)]);
  });
});
