import { Readable } from 'node:stream';
import { Euler, Quaternion } from 'three';
import { expect, it } from 'vitest';
import { readPathTable } from '../../generator/readers/path.js';

const DEG = Math.PI / 180;

/** The poses, with angles in whole degrees. */
async function read(lines, options) {
  const poses = [];
  for await (const { pose } of readPathTable(Readable.from([lines.join('\n')]), {
    degrees: true,
    ...options,
  }))
    poses.push(pose.map((value, i) => (i < 3 ? value : Number((value / DEG).toFixed(6)) + 0)));
  return poses;
}

it.each([
  ['as-written', -170],
  ['short-way', 190],
])('takes angles %s', async (angles, phiZ) => {
  const poses = await read(['x,y,z,phiX,phiY,phiZ', '0,0,0,0,0,170', '0,0,0,0,0,-170'], { angles });
  expect(poses.map((pose) => pose[5])).toEqual([170, phiZ]);
});

it.each(['as-written', 'short-way'])(
  'follows quaternions through gimbal lock, with angles %s',
  async (angles) => {
    const poses = [80, 90, 100].map((phiY) => [0, 0, 0, 40, phiY, 10]);
    const rows = poses.map((pose) => {
      const euler = new Euler(...pose.slice(3).map((angle) => angle * DEG), 'XYZ');
      return `0,0,0,${new Quaternion().setFromEuler(euler).toArray()}`;
    });
    expect(await read(['x,y,z,qx,qy,qz,qw', ...rows], { angles })).toEqual(poses);
  },
);

it('fills absent columns from the default pose, and empty cells with 0', async () => {
  const options = { optional: ['z', 'phiX', 'phiY', 'phiZ'], defaultPose: [9, 9, 0.5, Math.PI, 0, 0] };
  expect(await read(['x,y,z', '1,2,'], options)).toEqual([[1, 2, 0, 180, 0, 0]]);
});

it('warns of a unit that reaches only some of the columns', async () => {
  const warnings = [];
  const options = {
    lengthUnit: 'm',
    omissible: ['phiX', 'phiY', 'phiZ'],
    onWarning: (it) => warnings.push(it),
  };
  expect(await read(['x,y,z [mm]', '1,2,3'], options)).toEqual([[1, 2, 0.003, 0, 0, 0]]);
  expect(warnings).toEqual([expect.stringContaining('"x" states no unit, so it is read in m')]);
});
