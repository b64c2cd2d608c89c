import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../generator/support/input-error.js';
import { modelToYaml } from '../../generator/writers/model-to-yaml.js';
import { parseModel } from '../../generator/readers/load.js';
import { readPoseTable } from '../../generator/readers/table/pose-table.js';
import { armText, endOf, expectClose, urdf, urdfJoint } from './helpers.js';

const RUNS = { seed: 20_221, numRuns: 600 };

const TOKENS = [
  ...' \n\t:,;"\'[]{}()<>&*!#|%-+/^.=\\0°−π\0\ud800',
  ...[
    '1e999',
    '1e308',
    '1e-320',
    '.nan',
    '.inf',
    'null',
    '__proto__',
    'constructor',
    '<<',
    '&a ',
    '*a',
    '!!binary ',
  ],
  ...[
    '!!set ',
    '!!omap ',
    '? ',
    '---\n',
    'deg',
    'mm',
    'pi',
    'rod',
    'i',
    '<!--',
    '${',
    '&x;',
    'fixed',
    'q1',
    '1,000',
  ],
];

/** The text with a few pieces cut out, replaced or repeated. */
const damaged = (text) =>
  fc
    .array(fc.tuple(fc.noBias(fc.nat(text.length)), fc.nat(8), fc.constantFrom('', undefined, ...TOKENS)), {
      minLength: 1,
      maxLength: 3,
    })
    .map((edits) =>
      edits.reduce(
        (now, [at, cut, token]) => now.slice(0, at) + (token ?? now.slice(at - 20, at)) + now.slice(at + cut),
        text,
      ),
    );

const soup = fc
  .array(fc.oneof(fc.constantFrom(...TOKENS), fc.string({ unit: 'binary' })))
  .map((parts) => parts.join(''));

/** Either a model that computes and can be written back, or an error with its place. */
function expectModelOrPlacedError(text, options, values = {}) {
  let model;
  try {
    model = parseModel(text, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.line).toBeGreaterThan(0);
    expect(error.column).toBeGreaterThan(0);
    expect(error.message).not.toMatch(/\p{Cc}/u);
    return;
  }
  const again = parseModel(modelToYaml(model));
  model.legs.forEach(({ joints }, leg) => {
    const q = joints.map((_, k) => Math.cos(k));
    const end = endOf(model, q, leg, values);
    expectClose(endOf(again, q, leg, values), end, 1e-8 * Math.max(...end.map(Math.abs)));
    expect(again.legs[leg].joints.map(({ name }) => name)).toEqual(joints.map(({ name }) => name));
  });
}

const SAMPLES = {
  'robot.yaml': readFileSync('models/m2-four-ruu.yaml', 'utf8').replace(/ *#.*\n/g, ''),
  'robot.urdf': urdf(
    urdfJoint('j', 'revolute', 'a', 'b', '<origin xyz="0 0.1 2" rpy="1 0 0"/><limit lower="-1" upper="2"/>'),
    urdfJoint('k', 'prismatic', 'b', 'c', '<axis xyz="0 1 1"/><mimic joint="j" multiplier="2" offset="1"/>'),
  ),
  'robot.csv': 'Arm\nname;type;α [°];a [mm];θ;d;range\nj;R;90;150,5;q1+10;0;±170\nk;P;-90;0;0;20;0..500\n',
};

describe.each(Object.entries(SAMPLES))('%s', (file, sample) => {
  it.each([
    ['damaged', damaged(sample)],
    ['replaced by anything', soup],
  ])('%s gives a model or an error with its place', (_, texts) => {
    expect(parseModel(sample, { file, convention: 'dh' }).legs).not.toEqual([]);
    fc.assert(
      fc.property(texts, (text) => expectModelOrPlacedError(text, { file, convention: 'dh' })),
      RUNS,
    );
  });
});

it('any formula gives a model or an error with its place', () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('2', '0.3', '0', 'rod', 'tilt', 'k', 'c', 'pi', '5 cm', '0.2 rad'),
      fc
        .tuple(tie('formula'), fc.constantFrom(...'+-*/'), tie('formula'))
        .map((parts) => `(${parts.join(' ')})`),
      fc
        .tuple(fc.constantFrom('-', 'sin', 'atan', 'abs', 'sqrt'), tie('formula'))
        .map(([f, x]) => `${f}(${x})`),
      fc
        .tuple(fc.constantFrom('atan2', 'max', 'hypot'), tie('formula'))
        .map(([f, x]) => `${f}(${x}, rod^2/rod)`),
    ),
  }));
  const parameters = `units: { length: mm, angle: deg }
parameters:
  rod: { value: 0.6 m, runtime: true }
  tilt: { value: 20, runtime: true }
  k: { value: 1.5, runtime: true, dimension: none }
  c: 3`;
  fc.assert(
    fc.property(fc.constantFrom('a', 'alpha'), formula, (key, text) =>
      expectModelOrPlacedError(armText(`{ type: R, ${key}: "${text}" }`, parameters)),
    ),
    RUNS,
  );
});

it('any bytes give poses, or errors with their place', async () => {
  const sample = 't;x [mm];y;z;roll [°];pitch;yaw\n0;1,5;2;3;90;0;0\n1;"4";5;6;0;45°;0\n';
  const sources = fc.oneof(
    damaged(sample).map((text) => Buffer.from(text)),
    fc.uint8Array(),
  );
  await fc.assert(
    fc.asyncProperty(sources, async (bytes) => {
      try {
        for await (const { line, pose, error } of readPoseTable([bytes], { file: 'poses.csv' })) {
          if (error) expect(error.line).toBeGreaterThanOrEqual(line);
          else expect(pose.filter(Number.isFinite)).toHaveLength(6);
        }
      } catch (error) {
        expect(error).toMatchObject({ name: 'InputError', file: 'poses.csv' });
      }
    }),
    RUNS,
  );
});
