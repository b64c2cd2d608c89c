import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { compile, parseModel } from '../../generator/index.js';
import { readPathTable } from '../../generator/readers/path.js';

const closeTo = (degrees) => degrees.map((value) => expect.closeTo((value * Math.PI) / 180, 12));

it.each([90, -90])('the turn of an arm whose axes lie along x is its phiX, at phiY = %i deg', (phiY) => {
  const { model } = compile(
    parseModel(`
      legsmith: 1
      units: { angle: deg }
      base: Rx(30) Ry(${phiY})
      legTypes: { a: { convention: mdh, joints: [{ type: R }, { type: R, a: 0.4 }, { type: P }, { type: R, a: 0.3 }] } }
      legs: [{ type: a, home: [20, 60, 0.1, -80] }]`),
  );
  expect(model.coordinates).toEqual([0, 1, 2, 3]);
  expect(model.homePose.slice(3)).toEqual(closeTo([30, phiY, 0]));
});

it('quaternions at gimbal lock move phiX along a path', async () => {
  // Rx(angle) Ry(90 deg).
  const row = (degrees) => {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => Math.SQRT1_2 * of((degrees * Math.PI) / 360));
    return `0,0,0,${cos},${sin},${cos},${sin}\n`;
  };
  const table = Readable.from([Buffer.from(`x,y,z,qw,qx,qy,qz\n${[120, 170, 200].map(row).join('')}`)]);
  const angles = [];
  for await (const { pose } of readPathTable(table, { angles: 'as-written' })) angles.push(pose.slice(3));
  expect(angles).toEqual([120, 170, 200].map((phiX) => closeTo([phiX, 90, 0])));
});
