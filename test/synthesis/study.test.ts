import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../generator/support/input-error.js';
import { packagePath } from '../../generator/support/root.js';
import { loadStudy } from '../../generator/synthesis/study/read.js';
import { studyJsonSchema } from '../../generator/synthesis/study/schema.js';
import { modelPath, studies } from './support.js';

const { load, folder } = studies();
const HEAD = 'legsmith-study: 1\ntask: 3T0*R\n';
const PATH = 'path: [[0, 0, 0], [0.3, 0.4, 0]]\n';
const PLAIN = `${HEAD}${PATH}enumerate:\n`;

describe('a study file', () => {
  it('has units, expressions and parameters as a model file has', async () => {
    const study = await load(`${HEAD}units: { length: mm, angle: deg }
parameters: { half: 150 }
path: [[-half, 0, 1 m, 0, 0, 90], [half, 0, 2 in, 0, 0, pi rad]]
models: [{ file: ${JSON.stringify(modelPath('m2-four-ruu'))}, vary: { crank: [half, 2*half], rod: 0.5 m } }]
placement: { z: [-100, 100], turn: 45 }
constraints: { linkRadius: 12, turnRange: [-90, 90] }`);
    expect(study.path).toEqual([
      [-0.15, 0, 1, 0, 0, Math.PI / 2],
      [0.15, 0, 0.0508, 0, 0, Math.PI],
    ]);
    expect(Object.fromEntries(study.models[0].ranges)).toEqual({ crank: [0.15, 0.3], rod: [0.5, 0.5] });
    expect(study.placement).toMatchObject({ x: [0, 0], z: [-0.1, 0.1], turn: [Math.PI / 4, Math.PI / 4] });
    expect(study.constraints).toMatchObject({ linkRadius: 0.012, turnRange: [-Math.PI / 2, Math.PI / 2] });
  });

  it("has the documented defaults, in proportion to the path's extent", async () => {
    const { enumeration, constraints, search, objectives } = await load(PLAIN);
    expect(enumeration.sizes).toMatchObject({
      baseRadius: [0.15, 1],
      platformRadius: [0.05, 0.3],
      link: [0.1, 1.25],
    });
    expect(enumeration.sizes.spread).toEqual([-Math.PI / 4, Math.PI / 4]);
    expect(constraints).toMatchObject({
      linkRadius: 0.01,
      singularityMargin: 0.02,
      most: { condition: 1000 },
    });
    expect(search).toEqual({ population: 40, generations: 50, runs: 1, samples: 12, designs: 30, seed: 1 });
    expect(objectives).toEqual(['condition', 'legLength', 'installationSpace']);
  });

  it('takes its path from a table beside it, whose angles go the shorter way round', async () => {
    writeFileSync(join(folder, 'poses.csv'), 'x;y;z [m];phiZ\r\n0;1,5;1;170\r\n10;0;2;-170\r\n');
    const { path } = await load(`${HEAD}units: { length: cm, angle: deg }\npath: poses.csv\nenumerate:`);
    const expected = [0, 0.015, 1, 0, 0, (170 * Math.PI) / 180, 0.1, 0, 2, 0, 0, (190 * Math.PI) / 180];
    expect(path.flat()).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  });

  it('takes no empty cell for an angle of 0', async () => {
    writeFileSync(join(folder, 'gap.csv'), 'x,y,z,phiZ\n0,0,0,1\n1,0,0,\n');
    await expect(load(`${HEAD}path: gap.csv\nenumerate:`)).rejects.toThrow(/gap.csv:3:\d+: phiZ is empty/);
  });

  it.each([
    [`task: 3T1R\n${PATH}`, ':1:1: a study needs the line "legsmith-study: 1"'],
    ['legsmith-study: 2\nnews: 1', ':1:17: the study has format 2'],
    [readFileSync(modelPath('hexapod'), 'utf8'), 'this is a model file'],
    [HEAD + PATH, 'the study has no candidates'],
    [`${PLAIN}serach: {}`, ':5:1: unknown key "serach"; did you mean "search"?'],
    [`${PLAIN}search: { population: 1e6 }`, ':5:23: "population" must be at most 1000'],
    [`${PLAIN}objectives: [conditon]`, ':5:14: an entry of "objectives" must be one of condition'],
    [`${PLAIN}placement: { z: [1, 0] }`, ':5:17: a range is [least, most]'],
    [`${PLAIN}placement: { z: 3 deg }`, ':5:17: in "3 deg": expected a length'],
    [`${PLAIN}constraints: { linkRadius: -1 }`, ':5:28: this number must be above 0'],
    [`${PLAIN}constraints: { feedRange: [0, 1] }`, ':5:16: the task 3T0*R has no use for "feedRange"'],
    [`${PLAIN}  legs: [RXU]`, ':5:10: "RXU" is not a leg'],
    [`${PLAIN}  sizes: { link: [0, 1] }`, ':5:18: "link" must be above 0'],
    [`${PLAIN}baseline: none.yaml`, ':5:11: there is no file'],
    [
      `${PLAIN}models: [{ file: ${JSON.stringify(modelPath('hexapod'))},\n  vary: { rBas: 1 } }]`,
      /:6:11: "rBas" cannot vary.*"rBase"/,
    ],
    [`${PLAIN}models: [{ file: ${JSON.stringify(modelPath('three-prrr'))} }]`, 'cannot do the task 3T0*R'],
    [`${HEAD}enumerate:\npath: [[0, 0,5, 0]]`, ':4:8: a pose has 3 numbers'],
    [`${HEAD}enumerate:\npath: [[0, 0, 1]]`, 'give "enumerate.sizes.baseRadius"'],
    [
      `${HEAD}enumerate:\npath: [[0, 0, 0, 0, 0, 0], [1, 0, 0, 0, 0, 4]]`,
      ':4:28: an angle changes by more than half a turn',
    ],
    [
      `${HEAD}enumerate:\npath: [[0, 0, 0, pi, 0, 0], [1, 0, 0, pi, 0, 0]]`,
      ':4:8: a 3T1R platform cannot tilt to this pose',
    ],
    [PLAIN.replace('3T0*R', '0T3R'), ':4:1: structures are enumerated for'],
  ])('is refused with the place and the cause: %#', async (text, message) => {
    const loading = load(text);
    await expect(loading).rejects.toBeInstanceOf(InputError);
    await expect(loading).rejects.toThrow(message);
  });

  it('is shipped as an example, with a fresh JSON Schema (vitest -u writes it again)', async () => {
    const study = await loadStudy(packagePath('models/studies/pick-and-place.yaml'));
    expect([study.task, study.baseline.mechanism.name, study.hints]).toEqual(['3T0*R', 'm2-four-ruu', []]);
    const filepath = packagePath('models/studies/study.schema.json');
    const text = await format(JSON.stringify(studyJsonSchema()), {
      ...(await resolveConfig(filepath)),
      filepath,
    });
    await expect(text).toMatchFileSnapshot(filepath);
  });
});
