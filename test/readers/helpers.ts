import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Euler, Matrix4, Vector3 } from 'three';
import { afterAll, expect } from 'vitest';
import { legChain, nominalParameters } from '../../generator/kinematics/chain.js';
import { forwardKinematics } from '../../generator/kinematics/forward.js';
import { flatten } from '../../generator/kinematics/frame.js';
import { InputError } from '../../generator/support/input-error.js';
import { parseModel } from '../../generator/readers/load.js';

export const DEG = Math.PI / 180;

/** The end effector as one leg sees it: the position, then the rotation row by row. */
export function endOf(mechanism, q, leg = 0, values = {}) {
  const parameters = (name) =>
    Object.hasOwn(values, name) ? values[name] : nominalParameters(mechanism)(name);
  return flatten(forwardKinematics(legChain(mechanism, mechanism.legs[leg], parameters), q).end);
}

// Expected frames come from three.js.
export const shift = (x, y, z) => new Matrix4().makeTranslation(x, y, z);
export const spin = (axis, angle) => new Matrix4().makeRotationAxis(new Vector3(...axis).normalize(), angle);
export const rx = (angle) => spin([1, 0, 0], angle);
export const ry = (angle) => spin([0, 1, 0], angle);
export const rz = (angle) => spin([0, 0, 1], angle);
export const poseMatrix = ([x, y, z, ...angles]) =>
  new Matrix4().makeRotationFromEuler(new Euler(...angles, 'XYZ')).setPosition(x, y, z);

export function frame(...factors) {
  const { elements } = factors.reduce((product, factor) => product.multiply(factor), new Matrix4());
  return [12, 13, 14, 0, 4, 8, 1, 5, 9, 2, 6, 10].map((k) => elements[k]);
}

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual).toHaveLength(expected.length);
  expect(Math.max(...actual.map((value, k) => Math.abs(value - expected[k])))).toBeLessThanOrEqual(tolerance);
}

export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('The input was accepted.');
}

/** A one-leg model of these joints. `extra` holds further top-level lines. */
export const armText = (joints, extra = '', convention = 'mdh') =>
  `legsmith: 1\n${extra}\nlegTypes:\n  arm:\n    convention: ${convention}\n    joints: [${joints}]\nlegs: [{ type: arm }]\n`;

export const arm = (...parts) => parseModel(armText(...parts));

export const urdf = (...joints) => `<robot name="r">\n${joints.join('\n')}\n</robot>`;

export const urdfJoint = (name, type, parent, child, inner = '') =>
  `<joint name="${name}" type="${type}"><parent link="${parent}"/><child link="${child}"/>${inner}</joint>`;

/** What a mechanism says of the robot, without where it was read. */
export const essence = ({ legs, parameters, base, tool, home, tasks, residual }) => ({
  ...{ parameters, base, tool, home, tasks, residual },
  legs: legs.map((leg) => ({ ...leg, place: undefined, convention: undefined })),
});

/** Returns a function that writes a file into a folder that lasts as long as the test file. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'legsmith-model-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
