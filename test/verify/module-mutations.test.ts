import { describe, expect, it } from 'vitest';
import { parseModel } from '../../generator/index.js';
import { liveModule } from '../../generator/compile/compile.js';
import { planPackage } from '../../generator/compile/plan.js';
import { verifyModule } from '../../generator/verify/index.js';
import { armText } from '../package/support.js';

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
