import { describe, expect, it } from 'vitest';
import { inspect } from '../../generator/inspect/index.js';
import { planPackage } from '../../generator/compile/plan.js';
import { PASSES } from '../../generator/reduce/reduce.js';
import { legsmith } from '../support/cli.js';
import { model, smallArm } from './support.js';

const data = (mechanism, options = {}) => JSON.parse(inspect(mechanism, { ...options, format: 'json' }).text);

describe('the overview', () => {
  it('gives the joints, the mobility and the tasks', () => {
    const { joints, mobility, kind, tasks } = data(model('m2-four-ruu'));
    expect([joints.length, mobility, kind]).toEqual([20, 4, '3T1R']);
    expect(joints[6]).toMatchObject({
      symbol: 'q7',
      leg: 1,
      actuated: false,
      min: null,
      transform: 'Tx(0.3) Rz(q7)',
    });
    expect(tasks.slice(0, 2)).toMatchObject([
      { name: '3T1R', rows: 24, nullity: 0 },
      { name: '3T0*R', rows: 23, nullity: 1 },
    ]);
  });

  it('says what each pass found, and tells a closed form once', () => {
    const mechanism = model('upu-four-ups');
    const { findings } = data(mechanism, { task: '3T3R' });
    expect(findings.map(({ pass }) => pass)).toEqual(PASSES.map(({ name }) => name));
    expect(findings[0].found).toEqual([expect.stringContaining('legs 2, 3, 4 and 5 are equal')]);
    const text = inspect(mechanism, { task: '3T3R' }).text.replace(/\s+/g, ' ');
    expect(text).toContain('Equal legs. Legs 2, 3, 4 and 5 are equal');
    expect(text).toContain('Long legs. None.');
    expect(text.match(/spherical wrist/g)).toHaveLength(1);
  });

  it('says which orientations a wrist with bends of 60 and 70 deg cannot reach', () => {
    const text = inspect(model('oblique-wrist-arm')).text.replace(/\s+/g, ' ');
    expect(text).toMatch(/spherical wrist .* up to 8 solutions/);
    expect(text).toContain('less than 10 deg or more than 130 deg');
    expect(inspect(model('fanuc-m710')).text).not.toContain('cannot reach');
  });

  it('says so where there is no closed form', () => {
    const joints = [1, 2, 3, 4, 5, 6].map((i) => ({
      type: 'R',
      alpha: 0.4 + i / 7,
      a: i / 10,
      d: 0.7 - i / 10,
    }));
    expect(data(smallArm({}, joints), { task: '3T3R' }).closedForms).toMatchObject([
      { legs: [0], description: null },
    ]);
  });
});

it('the cost counts the operations of the emitted code', () => {
  const mechanism = model('hexapod');
  const { kernels, tasks } = data(mechanism, { what: 'cost', task: '3T2R' });
  const { functions } = planPackage(mechanism, { tasks: ['3T2R'] }).program;
  const code = functions.find(({ name }) => name === 'framesOfUps').body.join('\n');
  const { byKind } = kernels.find(({ name }) => name === 'framesOfUps');
  expect([byKind.mul, byKind.add]).toEqual([code.split(' * ').length - 1, code.split(' + ').length - 1]);
  const [{ rows, step, stepByKind, target, measure, solve, advance }] = tasks;
  expect([rows, advance, step]).toEqual([35, 36, target + measure + solve + advance]);
  expect(Object.values(stepByKind).reduce((a, b) => a + b)).toBe(step);
});

describe("the step's layout", () => {
  const prose = (mechanism, task) => inspect(mechanism, { what: 'step', task }).text.replace(/\s+/g, ' ');

  it('eliminates the followers, solves the leader and substitutes, in as many operations as the cost says', () => {
    const mechanism = model('m2-four-ruu');
    const { kernels, shortcuts, operations } = data(mechanism, { what: 'step', task: '3T0*R' });
    const solving = kernels.filter(({ name }) => /^(eliminate|solve|substitute)/.test(name));
    expect(solving.map(({ legs }) => legs)).toEqual([[1, 2, 3], [0], [1, 2, 3]]);
    const total = kernels.reduce((sum, kernel) => sum + kernel.operations * (kernel.legs.length || 1), 0);
    const [{ step }] = data(mechanism, { what: 'cost', task: '3T0*R' }).tasks;
    expect([total, operations, shortcuts]).toEqual([step, step, []]);
    expect(prose(mechanism, '3T0*R')).toContain('only through wx, wy and wz');
  });

  it('names the shortcuts of a full pose, and the virtual joints of a long leg', () => {
    expect(prose(model('ur5'), '3T3R')).toMatch(
      /closed form .*, then undamped third-order .* thirdOrderStepOfArm/,
    );
    expect(prose(model('ur5'), '3T2R')).not.toContain('third-order');
    const joints = Array.from({ length: 10 }, () => ({ type: 'R', alpha: 1, a: 0.1 }));
    expect(prose(smallArm({}, joints), '3T3R')).toContain('6 x 6, for six virtual joints');
  });
});

it('loops that do not close still have formulas, with a warning, but no overview', () => {
  const mechanism = { ...model('m2-four-ruu'), home: [0, 0, 3, 0, 0, 0] };
  expect(inspect(mechanism, { what: 'residual' }).warnings[0]).toContain('cannot close');
  expect(() => inspect(mechanism)).toThrow('cannot close');
});

it.each([
  [{ leg: 5 }, '--leg must be from 1 to 4'],
  [{ leg: NaN }, '--leg must be from 1 to 4'],
  [{ leg: 1, what: 'cost' }, 'does not apply to the cost'],
  [{ task: '4T' }, 'unknown task "4T"'],
  [{ task: '0T3R', what: 'gradient' }, 'cannot do the task 0T3R'],
])('refuses %j', (options, message) => {
  expect(() => inspect(model('m2-four-ruu'), options)).toThrow(message);
});

describe('legsmith inspect', () => {
  it('prints what is asked for', async () => {
    const { status, stdout } = await legsmith([
      'inspect',
      'models/hexapod.yaml',
      '--what',
      'gradient',
      '--task',
      '3T2R',
      '--leg',
      '2',
      '--entry',
      '4,q8',
      '--json',
    ]);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      task: '3T2R',
      entry: { leg: 1, rowName: 'angleZ', column: 7 },
    });
  });

  it('exits with 2 on flags that contradict each other', async () => {
    const { status, stdout, stderr } = await legsmith([
      'inspect',
      'models/ur5.yaml',
      '--json',
      '--format',
      'latex',
    ]);
    expect([status, stdout, stderr]).toEqual([
      2,
      '',
      'error: --json and --format latex contradict each other\n',
    ]);
  });
});
