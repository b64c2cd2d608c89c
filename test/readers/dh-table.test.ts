import { describe, expect, it } from 'vitest';
import { loadModel, parseModel } from '../../generator/readers/load.js';
import { modelToYaml } from '../../generator/writers/model-to-yaml.js';
import {
  arm,
  DEG,
  endOf,
  essence,
  expectClose,
  frame,
  refusal,
  rx,
  rz,
  scratchFiles,
  shift,
} from './helpers.js';

const table = (text, options = {}) => parseModel(text, { file: 'arm.csv', convention: 'mdh', ...options });
const JOINTS = '{ type: R, d: 0.8155 }, { type: R, alpha: 90 deg, a: 1.016, theta: -22.5 deg }';
const clean = essence(arm(JOINTS));

it.each([
  ['plain', 'alpha,a,theta,d\n0,0,0,0.8155\npi/2,1.016,-pi/8,0'],
  ['units in the header', 'Alpha [deg],A (mm),theta_deg,d/mm\n0,0,0,815.5\n90,1016,-22.5,0\n'],
  ['units in the cells', 'α,a,θ,d\n0,0,0,815.5 mm\n90°,101.6cm,−22.5 deg,0'],
  ['units in a row', 'alpha,a,theta,d\n[°],[m],[°],[mm]\n0,0,0,815.5\n90,1.016,-22.5,0'],
  ['one unit for its like', 'alpha in degrees,a [mm],theta,d\n0,0,0,815.5\n90,1016,-22.5,0'],
  ['semicolons and decimal commas', '\ufeffα [°];a [m];θ [°];d [mm]\r\n0;0;0;815,5\r\n90;1,016;-22,5;0\r\n'],
  ['quoted decimal commas', 'α [°],a [mm],θ [°],d [mm]\n0,0,0,"815,5"\n90,"1.016,0","-22,5",0'],
  ['spaced thousands', 'α [°];a [mm];θ [°];d [mm]\n0;0;0;815,5\n90;1\u202f016;-22,5;0'],
  [
    'tabs, indices and another order',
    'i\td_i [m]\tθi [°]\taᵢ₋₁ [m]\tα(i-1) [°]\n1\t.8155\t-\t-\t0\n2\t0\t-22.5\t1.016\t90',
  ],
  [
    'titles, gaps and notes',
    'sep=,\nMy "arm, a and d\n\n"alpha\n[deg]",a,theta,d,\n,,,,\n0,0,0,0.8155,\n# elbow\n90,1.016,-22.5,0,\nFrom the data sheet\n',
  ],
  [
    'Markdown',
    '| alpha [deg] | a | theta | d |\n|---|--:|---|---|\n| 0 | 0 | 0 | 0.8155 |\n| 90 | 1.016 | -22.5 | 0 |',
  ],
  ['aligned words', 'alpha [deg]  a      theta  d\n0   0      0      0.8155\n90  1.016  -22.5  0'],
  ['joint variables', 'alpha [deg],a,theta,d\n0,0,θ1,0.8155\n90,1.016,q2 - 22.5,0'],
  ['an offset column', 'Joint,theta,d,a,alpha [deg],offset\nR,q1,0.8155,0,0,0\nR,q2,0,1.016,90,-22.5'],
])('reads a table with %s', (_, text) => expect(essence(table(text))).toEqual(clean));

it('takes units and the decimal mark from options', () => {
  const text = 'alpha;a;theta;d\n0;0;0;815,5\n90;1.016;-22,5;0';
  expect(essence(table(text, { units: { length: 'mm', angle: 'deg' }, decimal: ',' }))).toEqual(clean);
});

it('reads the classic convention, and writes it back as such', () => {
  const model = table('alpha,a,theta,d\n0,0,0,0.8155\n90 deg,1.016,-22.5 deg,0', { convention: 'dh' });
  expect(essence(model)).toEqual(essence(arm(JOINTS, '', 'dh')));
  expect(modelToYaml(model)).toBe(`legsmith: 1
name: arm
units: { length: m, angle: deg }
legTypes:
  arm:
    convention: dh
    joints:
      - { type: R, d: 0.8155 }
      - { type: R, theta: -22.5, a: 1.016, alpha: 90 }
legs:
  - type: arm
`);
});

it('needs a convention, unless the header shows it', () => {
  const without = (text) => table(text, { convention: undefined });
  expect(refusal(() => without('alpha,a,d\n0,1,0')).reason).toContain('give --convention');
  expect(without('alpha_{i-1},a_{i-1},d_i\n0,1,0').legs[0].convention).toBe('mdh');
});

it('finds sliding, reversed and fixed rows by their variables', () => {
  const model = table('alpha,a,theta,d\n0,1,0.5 - q1,0\n0.2,0,0.3,d2 + 0.1\n0,0,0,0.4');
  expectClose(endOf(model, [1, 2]), frame(shift(1, 0, 0), rz(-0.5), rx(0.2), rz(0.3), shift(0, 0, 2.5)));
});

it('reads names, types, limits and speeds', () => {
  const model = table(`Name,Type,alpha,a,d,Range [deg or mm],Max speed [°/s],Mass
=cmd,revolute,0,0,0,±170,90,3
rail,P,0,0,0,+800 to -100,2 m/s,4
roll,R,0,0,0,endless,,1
tool,fixed,0,0,100,,,1`);
  expect(model.legs[0].joints).toMatchObject([
    {
      name: '=cmd',
      min: expect.closeTo(-170 * DEG, 14),
      max: expect.closeTo(170 * DEG, 14),
      maxSpeed: Math.PI / 2,
    },
    { name: 'rail', type: 'P', min: -0.1, max: 0.8, maxSpeed: 2 },
    { name: 'roll', min: -Infinity, max: Infinity, maxSpeed: Infinity },
  ]);
  expect(model.hints).toContainEqual(expect.stringContaining('"Mass": column not used'));
});

describe('encodings', () => {
  const write = scratchFiles();
  const text = 'name;alpha [°];a;d\r\nFuß;–90;0;0\r\n';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  const read = (bytes, options) => loadModel(write('ARM.CSV', bytes), { convention: 'mdh', ...options });

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', utf16],
    ['UTF-16BE', Buffer.from(utf16).swap16()],
    ['UTF-16 without a mark', utf16.subarray(2)],
    ['UTF-32', Buffer.from(Uint32Array.from(`\ufeff${text}`, (letter) => letter.codePointAt(0)).buffer)],
    ['Windows-1252', Buffer.from(text.replace('–', '\x96'), 'latin1')],
    ['old Mac line ends', Buffer.from(text.replaceAll('\n', ''))],
  ])('%s', (name, bytes) => {
    const model = read(bytes);
    expect(essence(model)).toEqual(essence(arm('{ name: Fuß, type: R, alpha: -90 deg }')));
    expect(model.hints).toHaveLength(name === 'Windows-1252' ? 1 : 0);
  });

  it('another code page must be named', () => {
    const bytes = Buffer.from('name,alpha,a,d\n\xef\xeb\xe5\xf7\xee,0,0,0', 'latin1');
    expect(refusal(() => read(bytes)).reason).toContain('name its encoding');
    expect(read(bytes, { encoding: 'windows-1251' }).legs[0].joints[0].name).toBe('плечо');
    expect(refusal(() => read(bytes, { encoding: 'runes' })).reason).toContain('unknown encoding');
  });

  it('a workbook is not a table', () => {
    expect(refusal(() => read(Buffer.from('PK\x03\x04\x14\0'))).reason).toContain('save the sheet as CSV');
  });
});
