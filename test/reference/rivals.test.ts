import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { CLOSED_CHAIN_IK_TOLERANCE, runClosedChainIk } from '../../bench/rivals/closed-chain-ik.js';
import { KDL_ACCURACY, kdlUrdfForward, runKdl } from '../../bench/rivals/kdl.js';
import { countSolved, poseErrors } from '../../bench/rivals/success.js';
import { seededRandom } from '../../generator/numeric/random.js';
import { loadModel } from '../../generator/readers/load.js';
import { createReference } from '../../generator/reference/index.js';
import { homeJoints, randomMechanism } from '../support/random-mechanism.js';
import { expectNear, shipped } from './support.js';

const COUNT = 5;

/** The home pose, from seeds near home. */
function nearHome(mechanism, turn = 0) {
  const random = seededRandom(1);
  const repeated = (values) => Float64Array.from(Array(COUNT).fill(values).flat());
  const poses = repeated(mechanism.home.with(5, mechanism.home[5] + turn));
  return { poses, seeds: repeated(homeJoints(mechanism)).map((value) => value + random(-0.05, 0.05)) };
}

describe('the success counter', () => {
  const hexapod = shipped('hexapod');
  const errorOf = (task, pose, q = homeJoints(hexapod)) =>
    poseErrors(hexapod, task, Float64Array.from(pose), Float64Array.from(q))[0];

  test('measures what the task holds, in every leg', () => {
    const turned = hexapod.home.with(5, 0.01);
    expectNear([errorOf('3T3R', turned), errorOf('3T2R', turned)], [0.01, 0], 1e-6);
    const shifted = hexapod.home.with(0, 0.07);
    expectNear([errorOf('3T', shifted), errorOf('0T3R', shifted)], [0.02, 0], 1e-6);
    const longer = homeJoints(hexapod).map((value, k) => (k === 32 ? value + 0.03 : value));
    expectNear(errorOf('0T2R', hexapod.home, longer), 0.03, 1e-6);
  });

  test('counts neither NaN nor, if asked, joints outside their limits', () => {
    const arm = shipped('kuka-kr30');
    const q = homeJoints(arm);
    const poses = Float64Array.from(Array(3).fill(createReference(arm).pose(q)).flat());
    const qs = Float64Array.from([...q, ...q.with(0, 2 * Math.PI), ...q.with(3, NaN)]);
    const counts = [false, true].map((limits) =>
      countSolved(arm, poses, qs, { task: '3T3R', tolerance: 1e-9, limits }),
    );
    expect(counts).toEqual([2, 1]);
  });
});

test.each([
  ['hexapod', '3T3R', 0],
  ['m2-four-ruu', '3T0*R', 2],
])('closed-chain-ik solves %s, %s', (name, task, turn) => {
  const mechanism = shipped(name);
  const cases = nearHome(mechanism, turn);
  const criterion = { task, tolerance: 10 * CLOSED_CHAIN_IK_TOLERANCE };
  expect(countSolved(mechanism, cases.poses, cases.seeds, criterion)).toBe(0);
  expect(
    countSolved(mechanism, cases.poses, runClosedChainIk(mechanism, cases, { task }).qs, criterion),
  ).toBe(COUNT);
});

test.for(['lma', 'newton'])("KDL's %s solver solves oblique arms", (solver, { skip }) => {
  for (const seed of [1, 2, 3]) {
    const mechanism = randomMechanism(seed, { legs: 1, joints: 7, mimic: false });
    const cases = nearHome(mechanism);
    const run = runKdl(mechanism, cases, { solver, tolerance: 1e-9 });
    if (run.skipped) skip(run.skipped);
    expect(countSolved(mechanism, cases.poses, run.qs, { task: '3T3R', tolerance: KDL_ACCURACY })).toBe(
      COUNT,
    );
  }
});

test.for([
  ['ur5', 'base_link', 'tool0'],
  ['panda', 'panda_link0', 'panda_link8'],
  ['iiwa14', 'base_link', 'tool0'],
  ['irb2400_on_rail', 'positioner_base_link', 'tool0'],
  ['solo12', 'base_link', 'FL_FOOT'],
])("the forward kinematics of %s.urdf equal KDL's", ([name, baseLink, tipLink], { skip }) => {
  const file = fileURLToPath(new URL(`../../../shared/data/urdf/${name}.urdf`, import.meta.url));
  if (!existsSync(file)) skip('the public URDF files are not here');
  const reference = createReference(loadModel(file, { baseLink, tipLink }));
  const random = seededRandom(2);
  const qs = Array.from({ length: 20 }, () => reference.limits.map(() => random(-2, 2)));
  const frames = kdlUrdfForward(file, baseLink, tipLink, qs.flat());
  if (frames.skipped) skip(frames.skipped);
  expectNear(
    qs.map((q) => reference.forward(q)),
    [...frames],
    1e-9,
  );
});
