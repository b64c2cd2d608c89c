import { describe, expect, it } from 'vitest';
import { findHome } from '../../generator/analysis/home.js';
import { createLinkage } from '../../generator/analysis/linkage.js';
import { mobilityOf } from '../../generator/analysis/mobility.js';
import { loadModel, parseModel } from '../../generator/readers/load.js';
import { createReference } from '../../generator/reference/index.js';
import { listStructures } from '../../generator/synthesis/run/synthesize.js';
import { enumerateChains } from '../../generator/synthesis/structure/chains.js';
import { structureMechanism } from '../../generator/synthesis/structure/mechanism.js';
import { plainLetters } from '../../generator/synthesis/structure/rows.js';
import { movesAs } from '../../generator/synthesis/structure/screen.js';
import { modelPath, studies } from './support.js';

const { load } = studies();
const PATH = [
  [0, 0, 0],
  [0.1, 0, 0],
];
const screen = async (task, enumerate = {}) =>
  listStructures(await load({ task, path: PATH, enumerate }), { threads: 1 });
const namesOf = ({ found }) => found.map(({ structure }) => structure.name);
const schoenflies = await screen('3T1R');

/** Whether the structure, at these sizes, has the model's joints, actuators and forward kinematics in every leg. */
function isSameRobot(structure, sizes, model) {
  const queues = structuredClone(sizes);
  const mechanism = structureMechanism(structure, {
    value: (size) => queues[size]?.shift() ?? NaN,
    extension: [0, 1],
  });
  const joints = ({ legs }) =>
    String(legs.flatMap((leg) => leg.joints.map(({ type, actuated }) => type + actuated)));
  if (joints(mechanism) !== joints(model)) return false;
  const q = model.legs.flatMap((leg, i) => leg.joints.map((_, k) => Math.sin(7 * i + 3 * k + 1)));
  const [mine, theirs] = [mechanism, model].map((robot) => createReference(robot));
  return model.legs.every((_, leg) => {
    const expected = theirs.forward(q, leg);
    return mine.forward(q, leg).every((entry, k) => Math.abs(entry - expected[k]) < 1e-12);
  });
}

describe('the enumeration for 3T1R, with no hint', () => {
  it.each([
    ['m1-four-rrrrr', '4-RRUR-zzzyy-1vt', { baseRadius: [0.9], link: [0.35, 0.35, 0.5], spread: [0, 0] }],
    ['m2-four-ruu', '4-RUU-zzyyz-1vv', { baseRadius: [0.7], link: [0.3, 0.6], spread: [0, 0] }],
    ['m3-four-puu', '4-PUU-zzyyz-1vv', { baseRadius: [0.5], link: [0.6], spread: [0, Math.PI / 6] }],
  ])('finds %s once', (file, name, sizes) => {
    const model = loadModel(modelPath(file));
    const found = schoenflies.found.filter(({ structure }) =>
      isSameRobot(structure, { ...sizes, platformRadius: [0.2] }, model),
    );
    expect(namesOf({ found })).toEqual([name]);
  });

  it('has the five chains of five revolute joints that Kong and Gosselin (2007) list, and no copy', () => {
    const chains = enumerateChains('3T1R', 0).filter(({ rows }) => plainLetters(rows) === 'RRRRR');
    const axes = chains.map(({ name }) => name.split('-')[1]);
    expect(axes.sort()).toEqual(['zyyyz', 'zyyzz', 'zzyyy', 'zzyyz', 'zzzyy']);
    expect(new Set(namesOf(schoenflies)).size).toBe(schoenflies.found.length);
  });

  it('keeps RUU legs only upright, and not driven at the third joint, where all four push along z', () => {
    expect(namesOf(schoenflies).filter((name) => name.includes('RUU'))).toEqual([
      '4-RUU-zzyyz-1vv',
      '4-RUU-zzyyz-2vv',
    ]);
  });

  it('drops four PRRR legs on vertical rails, whose sliders hold only the height', async () => {
    const screening = await screen('3T1R', { legs: ['PRRR'], base: ['vertical'], platform: ['vertical'] });
    expect(screening).toEqual({ found: [], rejected: ['actuation'] });
  });
});

describe('an assembly that leaves no Schoenflies motion', () => {
  const mounting = { legs: ['RUU'], actuated: [1], base: ['tangential'], platform: ['tangential'] };

  it('is rejected, although each of its legs has one about its own axis', async () => {
    expect(await screen('3T1R', mounting)).toEqual({ found: [], rejected: ['leg'] });
  });

  it('closes and moves, but only shifts', () => {
    const linkage = createLinkage(
      parseModel(`
        legsmith: 1
        units: { angle: deg }
        legTypes:
          ruu:
            convention: mdh
            joints: [{ type: R, actuated: true }, { type: R, a: 0.3 }, { type: R, alpha: 90 }, { type: R, a: 0.6 }, { type: R, alpha: 90 }]
        legs: [{ type: ruu, count: 4, base: Rz(90*i) Tx(0.5) Rx(90), platform: Rz(90*i) Tx(0.2) Rx(90) }]
        home: [0.02, 0.03, 0.5, 0, 0, 0]`),
    );
    const mobility = mobilityOf(linkage, findHome(linkage).assembly);
    expect([movesAs('3T1R', mobility), movesAs('3T0R', mobility)]).toEqual([false, true]);
  });
});

describe('other motions', () => {
  it('3T0R has the 3-PRRR and the 3-UPU, but not upright, where the platform could also turn', async () => {
    const screening = await screen('3T0R', { legs: ['PRRR', 'UPU'] });
    expect(namesOf(screening)).toEqual([
      '3-PRRR-zzzz-1cc',
      ...['rr', 'tt', 'cc'].map((ends) => `3-UPU-zyzyz-3${ends}`),
    ]);
    expect(screening.rejected.filter((reason) => reason === 'mobility')).toHaveLength(2);
  });

  it('3T3R has the hexapod, the Hexa and the Hexaglide', async () => {
    const names = namesOf(await screen('3T3R', { base: ['vertical', 'tangential'], actuated: [1, 3] }));
    expect(names).toEqual(
      expect.arrayContaining(['6-UPS-zyzzyz-3vv', '6-RUS-zzyyzy-1tv', '6-PUS-zzyyzy-1tv']),
    );
    expect(names.filter((name) => name.startsWith('6-UPS'))).toHaveLength(2);
  });

  it('2T1R has the planar 3-RRR, 3-RPR and 3-PRR', async () => {
    const names = namesOf(await screen('2T1R'));
    expect(names).toEqual(expect.arrayContaining(['3-RRR-zzz-1vv', '3-RPR-zyz-2vv', '3-PRR-zyy-1tv']));
  });

  it('with offsets, a chain has all its lengths: the published 4-RRRRR with its second joint driven', async () => {
    const mounting = {
      legs: ['URU'],
      actuated: [2],
      base: ['vertical'],
      platform: ['vertical'],
      offsets: true,
    };
    const [{ structure }] = (await screen('3T1R', mounting)).found;
    expect(structure.name).toBe('4-RRRRR-zyyyz-2vv');
    expect(structure.offsets.map(({ key, row }) => key + (row + 1))).toEqual(['a2', 'd2', 'a5']);
  });
});
