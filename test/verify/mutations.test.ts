import { describe, expect, it } from 'vitest';
import { parseModel } from '../../generator/index.js';
import { liveModule } from '../../generator/compile/compile.js';
import { planPackage } from '../../generator/compile/plan.js';
import { verifyModule } from '../../generator/verify/index.js';
import { armText } from '../package/support.js';
import { failuresWith, modelNamed, storesOf, withFlippedSign, withSwappedIndex } from './support.js';

const arm = planPackage(modelNamed('kuka-kr30'), { tasks: ['3T3R'] });
const parallel = planPackage(modelNamed('planar-three-rrr'), { tasks: ['2T0*R'] });
const spatial = planPackage(modelNamed('m2-four-ruu'), { tasks: ['3T0*R'] });

describe('a wrong kernel fails', () => {
  it.each([
    ['trigOfArm', arm, 'trig', /^forward/],
    ['framesOfArm', arm, 'frame', /^forward/],
    ['targetFrame', arm, 'target', /^residual/],
    ['rows3T3R', arm, 'residual', /^residual/],
    ['gradient3T3ROfArm', arm, 'gradient', /^gradient.*^finite differences/ms],
    ['byPose3T3R', arm, 'byPose', /^poseGradient/],
    ['solve3T3ROfArm', arm, 'dq', /^step/],
    ['advanceOfArm', arm, 'q', /^step/],
    ['inverseOfArm', arm, 'inverse', /^jointRates/],
    ['localTargetOfArm', arm, 'localTarget', /^closed form/m],
    ['branchOfArm', arm, 'mode', /^closed form/m],
    ['closedFormOfArm', arm, 'q', /^closed form/m],
    ['poseErrorOfArm', arm, 'scratch', /^third-order step/m],
    ['thirdOrderStepOfArm', arm, 'q', /^third-order step/m],
    ['updateSinCosOfArm', arm, 'trig', /^(third-order step|solve)/m],
    ['constantsOfLeg2', parallel, 'constants', /^forward \(leg 2\)/],
    ['byLeaderFollowingOrientation', spatial, 'byLeader', /^gradient/],
    ['eliminateFollowingOrientationOf', parallel, 'scratch', /^step/],
    ['substituteFollowingOrientationOf', parallel, 'dq', /^step/],
    ['substituteFollowingPoseLockedOf', parallel, 'dq', /^direct/],
  ])('%s, with a flipped sign and with a swapped index', (name, plan, field, expected) => {
    const kernel = plan.program.functions.find((candidate) => candidate.name.startsWith(name));
    const stores = storesOf(kernel).filter((line) => line.startsWith(`${field}[`));
    const other = stores.find((line) => line.split(' = ')[1] !== stores[0].split(' = ')[1]);
    expect(failuresWith(plan, kernel, withFlippedSign(kernel, stores[0])).join('\n')).toMatch(expected);
    expect(failuresWith(plan, kernel, withSwappedIndex(kernel, stores[0], other)).join('\n')).toMatch(
      expected,
    );
  });

  it('with NaN in one entry', () => {
    const kernel = arm.program.functions.find(({ name }) => name === 'gradient3T3ROfArm');
    expect(failuresWith(arm, kernel, [...(kernel?.body ?? []), 'gradient[7] = NaN;'])[0]).toMatch(
      /entry 7 is NaN/,
    );
  });
});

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
