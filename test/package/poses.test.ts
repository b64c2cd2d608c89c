import { Euler, Matrix4, Quaternion } from 'three';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import * as poses from '../../templates/shipping/poses.js';

const random = seededRandom(4);
const LOCKS = [1, -1].flatMap((sign) => [0, 1e-15, 1e-12, 1e-8].map((off) => sign * (Math.PI / 2 - off)));
/** Any angles, then ones at and beside gimbal lock, then half turns. */
const ANGLES = [
  ...Array.from({ length: 50 }, () => [random(-4, 4), random(-4, 4), random(-4, 4)]),
  ...LOCKS.map((middle) => [random(-3, 3), middle, random(-3, 3)]),
  [Math.PI, 0, 0],
  [0, Math.PI, 0],
];
const POSITION = [0.1, -2, 30];

const matrixOf = ([x, y, z], order) =>
  new Matrix4().makeRotationFromEuler(new Euler(x, y, z, order)).setPosition(0.1, -2, 30);
const rowByRow = (matrix) => matrix.clone().transpose().elements;
const expectSame = (actual, expected) =>
  expect(Math.max(...expected.map((entry, i) => Math.abs(entry - actual[i])))).toBeLessThan(5e-15);
const expectPose = (pose, matrix) => {
  expect([...pose].slice(0, 3)).toEqual(POSITION);
  expectSame(rowByRow(matrixOf(pose.slice(3), 'XYZ')), rowByRow(matrix));
};

describe('the pose helpers agree with three.js, also at gimbal lock', () => {
  it('for matrices and frames', () => {
    for (const angles of ANGLES) {
      const matrix = matrixOf(angles, 'XYZ');
      const entries = rowByRow(matrix);
      expectSame(poses.poseToMatrix([...POSITION, ...angles]), entries);
      expectPose(poses.poseFromMatrix(entries), matrix);
      expectPose(
        poses.poseFromMatrix([...POSITION, ...[0, 4, 8].flatMap((at) => entries.slice(at, at + 3))]),
        matrix,
      );
    }
  });

  it('for quaternions of any length and sign', () => {
    for (const angles of ANGLES) {
      const matrix = matrixOf(angles, 'XYZ');
      const { w, x, y, z } = poses.poseToQuaternion([...POSITION, ...angles]);
      expect(w).toBeGreaterThanOrEqual(0);
      expectSame(
        new Matrix4().makeRotationFromQuaternion(new Quaternion(x, y, z, w)).setPosition(0.1, -2, 30)
          .elements,
        matrix.elements,
      );
      const given = new Quaternion().setFromRotationMatrix(matrix);
      expectPose(
        poses.poseFromQuaternion(POSITION, {
          w: -3 * given.w,
          x: -3 * given.x,
          y: -3 * given.y,
          z: -3 * given.z,
        }),
        matrix,
      );
    }
  });

  it('for roll, pitch and yaw', () => {
    for (const angles of ANGLES) {
      const matrix = matrixOf(angles, 'ZYX');
      const pose = poses.poseFromRpy(POSITION, angles);
      expectPose(pose, matrix);
      expectSame(matrixOf(poses.poseToRpy(pose) as number[], 'ZYX').elements, matrix.elements);
    }
  });
});

describe('the pose helpers', () => {
  it('fill a given array, even the one that they read', () => {
    const pose = Float64Array.of(...POSITION, 0.1, 0.2, 0.3);
    expect(poses.poseFromRpy(pose.subarray(0, 3), pose.subarray(3), pose)).toBe(pose);
    expectPose(pose, matrixOf([0.1, 0.2, 0.3], 'ZYX'));
  });

  it('take a matrix with three decimals, and refuse what is no pose', () => {
    const matrix = matrixOf([0.4, -0.7, 2], 'XYZ');
    const rounded = poses.poseFromMatrix(rowByRow(matrix).map((entry) => Number(entry.toFixed(3))));
    expect(rounded[4]).toBeCloseTo(-0.7, 2);
    const faults = [
      () => poses.poseFromMatrix(matrix.elements),
      () => poses.poseFromMatrix(rowByRow(matrix).slice(0, 12)),
      () => poses.poseFromMatrix(new Matrix4().makeScale(1, 1, -1).elements),
      () => poses.poseFromQuaternion(POSITION, { w: 0, x: 0, y: 0, z: 0 }),
      () => poses.poseFromQuaternion(POSITION, [1, 0, 0, 0] as never),
      () => poses.poseFromRpy(POSITION, [0, NaN, 0]),
      () => poses.poseToRpy(POSITION),
    ];
    for (const fault of faults) expect(fault).toThrow(RangeError);
  });
});
