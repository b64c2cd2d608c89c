import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import { loadModel, parseModel } from '../../generator/readers/load.js';
import { packagePath } from '../../generator/support/root.js';

export const MODELS = readdirSync(packagePath('models'))
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => file.replace('.yaml', ''));

export const model = (name) => loadModel(packagePath('models', `${name}.yaml`));

/** A three-joint arm. `changes` replaces keys of its model file. */
export const smallArm = (
  changes = {},
  joints = [{ type: 'R' }, { type: 'R', alpha: 1, a: 0.4 }, { type: 'P', d: 0.2 }],
) =>
  parseModel(
    JSON.stringify({
      legsmith: 1,
      name: 'small',
      legTypes: { arm: { convention: 'mdh', joints } },
      legs: [{ type: 'arm' }],
      ...changes,
    }),
  );

/** Joints, a pose and parameters near home. The loops are open there, so that no error term vanishes. */
export function stateNear({ home, homePose, parameters }, seed) {
  const random = seededRandom(seed);
  return {
    q: home.map((value) => value + random(-0.3, 0.3)),
    pose: homePose.map((value) => value + random(-0.3, 0.3)),
    parameters: Object.fromEntries(parameters.map(({ name, value }) => [name, value * random(0.9, 1.1)])),
  };
}

export const inputsOf = ({ q, pose: [x, y, z, phiX, phiY, phiZ] }) => ({
  ...Object.fromEntries(q.map((value, i) => [`q${i + 1}`, value])),
  ...{ x, y, z, phiX, phiY, phiZ },
});

export function kernelValues(module, task, { q, pose, parameters }) {
  const solver = module.createSolver({ task, parameters });
  const filled = (member, columns) => {
    const out = new Array(solver.rows * columns);
    solver[member](pose, q, out);
    return out;
  };
  const forward = [...new Set(module.model.joints.map(({ leg }) => leg))].flatMap((leg) => {
    const out = new Array(12);
    solver.forward(q, out, leg);
    return out;
  });
  return {
    forward,
    residual: filled('residual', 1),
    gradient: filled('gradient', q.length),
    poseGradient: filled('poseGradient', 6),
  };
}

export function expectSame(actual, expected, label = '') {
  expect(actual.length, label).toBe(expected.length);
  const scale = Math.max(1, ...expected.map(Math.abs));
  expect(Math.max(0, ...actual.map((value, i) => Math.abs(value - expected[i]))) / scale, label).toBeLessThan(
    1e-11,
  );
}
