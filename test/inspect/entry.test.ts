import { describe, expect, it } from 'vitest';
import { readEntry } from '../../generator/inspect/entry-flag.js';
import { inspect } from '../../generator/inspect/index.js';
import { expectSame, inputsOf, model, referenceValues, runScript, stateNear } from './support.js';

const [mechanism, task] = [model('m2-four-ruu'), '3T0*R'];
const state = stateNear(mechanism, 2);
const expected = referenceValues(mechanism, task, state);

// The leader has five rows and each follower six. A leg has five joints.
it.each([
  [{ entry: '15,12' }, 'gradient', 14 * 20 + 11],
  [{ entry: 'leg3.angleZ,leg1_q4' }, 'gradient', 14 * 20 + 3],
  [{ entry: '4,q4', leg: 3, what: 'step' }, 'gradient', 14 * 20 + 3],
  [{ entry: 'angleY,phiX', leg: 1 }, 'poseGradient', 3 * 6 + 3],
  [{ entry: '6,x' }, 'poseGradient', 5 * 6],
  [{ entry: '1,20' }, 'gradient', 19],
])("%j is the reference's entry, and defines nothing that it does not use", (options, of, index) => {
  const print = (format) => inspect(mechanism, { ...options, task, format }).text;
  expectSame(runScript(print('mathjs'), inputsOf(state))('entry'), [expected[of][index]]);
  const { entry, definitions } = JSON.parse(print('json'));
  expect([entry.of, definitions.at(-1).name]).toEqual([of, 'entry']);
  const used = new Set(definitions.flatMap(({ expression }) => expression.match(/\w+/g)));
  expect(definitions.slice(0, -1).filter(({ name }) => !used.has(name))).toEqual([]);
});

it('the text starts with the entry, and has the definitions of the script', () => {
  const names = (format) => {
    const { text } = inspect(model('ur5'), { entry: 'angleZ,wrist2', format });
    return text.match(format === 'text' ? /(?<=^ {2})\w+(?= = )/gm : /^\w+(?= = )/gm);
  };
  expect(names('text')[0]).toBe('entry');
  expect(names('text').sort()).toEqual(names('mathjs').sort());
});

it.each(['fk', 'residual', 'factors', 'cost'])('is refused with --what %s', (what) => {
  expect(() => inspect(mechanism, { what, entry: '1,1' })).toThrow(`and not of --what ${what}`);
});

describe('rows and columns', () => {
  const labels = {
    rows: [
      ['x', 'angleY'],
      ['x', 'angleZ', 'angleY'],
    ],
    joints: ['x', 'a,b', 'q4', 'lift'],
    hasPose: true,
  };

  it.each([
    ['3,4', undefined, [1, 0, 3]],
    ['3,4', 1, [1, 2, 3]],
    [' angleZ , a,b', undefined, [1, 1, 1]],
    ['leg 2 x,q1', 1, [1, 0, 0]],
    ['x,pose.x', 0, [0, 0, 4]],
    ['1,phiZ', undefined, [0, 0, 9]],
  ])('reads %j for the leg with the index %s', (text, onlyLeg, [leg, row, column]) => {
    expect(readEntry(text, labels, onlyLeg)).toMatchObject({ leg, row, column });
  });

  it.each([
    ['', undefined, 'takes ROW,COLUMN'],
    ['1,', undefined, 'takes ROW,COLUMN'],
    ['0,1', undefined, 'no row 0: this task has 5 rows, counted from 1'],
    ['3,1', 0, 'no row 3: leg 1 has 2 rows'],
    ['x,1', undefined, 'several legs have a row x; add --leg'],
    ['leg1.angleZ,1', undefined, 'leg 1 has no row "angleZ"; its rows are x and angleY'],
    ['leg3.x,1', undefined, 'no leg 3'],
    ['leg1.x,1', 1, 'is not one of --leg 2'],
    ['1,5', undefined, "4 joints, counted from 1; the pose's columns go by name"],
    ['1,x', undefined, 'write 1 or pose.x'],
    ['1,q4', undefined, 'write 3 or 4'],
    ['1,lifd', undefined, 'did you mean "lift"'],
  ])('refuses %j for the leg with the index %s', (text, onlyLeg, message) => {
    expect(() => readEntry(text, labels, onlyLeg)).toThrow(message);
  });

  it("refuses the pose's columns for the step", () => {
    expect(() => readEntry('1,phiX', { ...labels, hasPose: false })).toThrow('use --what gradient');
  });
});
