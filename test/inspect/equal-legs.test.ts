import { describe, expect, it } from 'vitest';
import { planPackage } from '../../generator/compile/plan.js';
import { deriveSheet } from '../../generator/inspect/derivation.js';
import { sheetScript } from '../../generator/inspect/formats/script.js';
import { inspect } from '../../generator/inspect/index.js';
import { stepSections } from '../../generator/inspect/step-sections.js';
import { mathjs } from '../../generator/support/mathjs.js';
import { randomMechanism } from '../support/random-mechanism.js';
import { expectSame, inputsOf, model, referenceValues, stateNear } from './support.js';

/** Reads a sheet as a person would: for one leg after another, with that leg's joints and its row of each table. */
function readLegByLeg(sheet, mechanism, state) {
  const sections = sheet.sections.slice(0, -1);
  const text = sheetScript({ ...sheet, sections }).join('\n');
  const script = mathjs().compile(text);
  const tables = sections.flatMap(({ tables = [] }) => tables);
  function read(leg, lead) {
    const scope = inputsOf(state);
    let index = leg + 1;
    for (const { columns, rows } of tables) {
      const row = rows.find(([number]) => number === leg + 1) ?? rows[0];
      if (row[0] === leg + 1) [index] = columns;
      const [first, last = first] = row[1].match(/\d+/g).map(Number);
      state.q.slice(first - 1, last).forEach((value, k) => (scope[`q${columns[0]}${k + 1}`] = value));
      row.slice(2).forEach(({ text }, k) => (scope[columns[k + 2]] = mathjs().evaluate(text, scope)));
    }
    // What is leg 1's, such as R1_23, is read from the shared matrix for leg 1.
    for (const [name, stem, rest, place] of text.matchAll(/\b(d?[rRJ])1(dq)?_(\w+)/g)) {
      const matrix = lead?.scope[`${stem}${lead.index}${rest ?? ''}`];
      scope[name] =
        matrix?.get([...place].map((digit) => ('xyz'.includes(digit) ? 'xyz'.indexOf(digit) : digit - 1))) ??
        1;
    }
    script.evaluate(scope);
    return { scope, index };
  }
  const lead = read(0);
  return mechanism.legs.map((_, leg) => {
    const { scope, index } = read(leg, lead);
    const own = `delta${leg + 1}` in scope ? leg + 1 : index;
    return (stem) => scope[stem + own]?.toArray();
  });
}

const hexapod = model('hexapod');
const varied = (change) => {
  const mechanism = structuredClone(hexapod);
  mechanism.legs = mechanism.legs.map((leg, i) => (i % 2 ? change(structuredClone(leg)) : leg));
  return mechanism;
};
const turnedZeros = varied((leg) => {
  leg.chain[1].origin.push({ kind: 'Rz', value: 0.2 });
  return leg;
});
const otherAxis = varied((leg) => {
  leg.chain[0] = { ...leg.chain[0], origin: [{ kind: 'Rx', value: Math.PI / 2 }], axis: [0, 1, 0] };
  leg.chain[1].origin.unshift({ kind: 'Rx', value: -Math.PI / 2 });
  return leg;
});
const scalable = {
  ...varied((leg) => ({ ...leg, base: [{ kind: 'Tz', value: { parameter: 'Bi_34' } }, ...leg.base] })),
  parameters: [{ name: 'Bi_34', value: 0.02, dimension: 'length' }],
};
const withMimics = randomMechanism(1, { legs: 1, joints: 6 });
withMimics.legs[0].chain.push({ ...withMimics.legs[0].chain[1], multiplier: -0.7, offset: 0.2 });
withMimics.legs.push({
  ...withMimics.legs[0],
  base: [{ kind: 'Ry', value: 0.3 }, ...withMimics.legs[0].base],
});

const groupsOf = (mechanism, task) => planPackage(mechanism, { tasks: [task] }).reduction.groups;
const all = [{ legs: [0, 1, 2, 3, 4, 5] }];

describe.each(['gradient', 'step'])(
  "the %s of equal legs, with each leg's values, is the reference's",
  (stage) => {
    it.each([
      ['a leader and its followers', hexapod, '2T2R', groupsOf(hexapod, '2T2R')],
      ['a leader of another type', model('upu-four-ups'), '3T2R', [{ legs: [0] }, { legs: [1, 2, 3, 4] }]],
      ['joints with other zeros', turnedZeros, '3T3R', groupsOf(turnedZeros, '3T3R')],
      ['joints about other axes', otherAxis, '3T2R', all],
      ['a runtime parameter in some mounts', scalable, '3T', all],
      ['oblique axes and mimic joints', withMimics, '3T2R', [{ legs: [0, 1] }]],
    ])('for %s', (_, mechanism, task, groups) => {
      const sheet = deriveSheet(
        mechanism,
        { task, stage, groups },
        stage === 'step' ? stepSections : undefined,
      );
      const state = stateNear(mechanism, 7);
      const expected = referenceValues(mechanism, task, state);
      const legs = readLegByLeg(sheet, mechanism, state);
      const gradient = legs.flatMap((block, leg) =>
        block('G').flatMap((own, row) =>
          mechanism.legs.flatMap(({ joints }, other) => {
            if (other === leg) return own;
            return (other === 0 && block('Glead')?.[row]) || joints.map(() => 0);
          }),
        ),
      );
      expect(sheet.sections.filter(({ tables }) => tables?.length).length).toBeGreaterThan(1);
      // The tables have six digits.
      expectSame(
        legs.flatMap((block) => block('delta')),
        expected.residual,
        'residual',
        1e-4,
      );
      expectSame(gradient, expected.gradient, 'gradient', 1e-4);
      if (stage === 'gradient')
        expectSame(
          legs.flatMap((block) => block('Gx').flat()),
          expected.poseGradient,
          'pose',
          1e-4,
        );
    });
  },
);

it("the hexapod's gradient starts with the result, and has its leg type once", () => {
  const { text } = inspect(hexapod, { what: 'gradient', task: '3T2R' });
  const lines = text.split('\n');
  expect(lines.findIndex((line) => /^ +2 +6\.\.11 +delta2 +Glead2 +G2 +0 .* Gx2$/.test(line))).toSatisfy(
    (at) => at > 0 && at < 20,
  );
  expect(lines.findIndex((line) => line.startsWith('G1 = '))).toBeLessThan(30);
  expect(text.match(/^Leg .*: forward kinematics$/gm)).toEqual([
    'Leg i (ups), for i = 1..6: forward kinematics',
  ]);
  expect(lines.length).toBeLessThan(700);
});
