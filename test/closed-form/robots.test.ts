import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import { loadModel } from '../../generator/readers/load.js';
import { bench, closedFormOf, expectComplete, expectRoundTrip, reframed, serialLeg } from './support.js';

describe.each([
  ['fanuc-m710', 'spherical wrist after a 3R chain with two parallel axes'],
  ['kuka-kr30', 'spherical wrist after a 3R chain with two parallel axes'],
  ['oblique-wrist-arm', 'spherical wrist after a 3R chain with two parallel axes'],
  ['ur5', '6R chain with three parallel axes and two axes that meet'],
  ['hexapod', 'spherical wrist after an RRP chain with two axes that meet'],
  ['planar-three-rrr', 'planar 3R leg'],
  ['three-prrr', 'PRRR leg whose revolute axes are all parallel'],
  ['bai-five-bar', 'spherical RR leg'],
  ['bai-three-rrr', 'spherical 3R leg'],
])('%s', (name, description) => {
  const leg = bench(loadModel(`models/${name}.yaml`));

  it(`is a ${description}`, () => expect(leg.form.description).toBe(description));

  it('gives back random postures, and lacks no solution that iteration finds', () => {
    const random = seededRandom(9);
    const postures = Array.from({ length: 30 }, () => leg.draw(random));
    expect(postures.filter((q) => expectRoundTrip(leg, q)).length).toBeGreaterThan(26);
    const starts = Array.from({ length: 30 }, () => leg.draw(random));
    expect(expectComplete(leg, leg.reference.forward(postures[0]), starts)).toBeGreaterThan(5);
  });
});

describe.each(['m1-four-rrrrr', 'm2-four-ruu', 'm3-four-puu', 'm4-four-rrrrr'])(
  '%s, with its platform level',
  (name) => {
    const mechanism = loadModel(`models/${name}.yaml`);
    const home = mechanism.legs[0].home ?? [];

    it('is far from singular in any frames', () => {
      const random = seededRandom(10);
      for (let i = 0; i < 6; i++) {
        const moved = i > 0 ? reframed(mechanism, random) : mechanism;
        const q = moved.legs[0].chain.map(({ multiplier, offset }, j) => (home[j] - offset) / multiplier);
        const leg = bench(moved);
        expect(expectRoundTrip(leg, q)).toBe(true);
        expect(Math.min(...leg.branch(q).map(Math.abs))).toBeGreaterThan(0.2);
      }
    });

    it('lacks no solution that iteration finds', () => {
      const [leg, random] = [bench(mechanism), seededRandom(11)];
      const starts = Array.from({ length: 20 }, () => leg.draw(random));
      expect(expectComplete(leg, leg.reference.forward(home), starts)).toBeGreaterThan(0);
    });
  },
);

describe.skipIf(!existsSync('../shared/data'))('public descriptions', () => {
  it('the UR5 has a closed form from its URDF file, whose right angles are rounded', () => {
    const leg = bench(
      loadModel('../shared/data/urdf/ur5.urdf', { baseLink: 'base_link', tipLink: 'ee_link' }),
    );
    expect(leg.form.description).toMatch(/three parallel axes/);
    const q = [0.3, -1.1, 1.4, 0.7, -0.9, 2];
    expect(expectRoundTrip(leg, q)).toBe(true);
  });

  it('each closed form among the 309 six-joint structures is right, and all with three slides have one', () => {
    const random = seededRandom(12);
    const rows: Record<string, string>[] = parse(readFileSync('../shared/data/chains6.csv'), {
      columns: true,
    });
    const valueOf = (cell: string) =>
      /^(0$|q)/.test(cell) ? 0 : cell === 'pi/2' ? Math.PI / 2 : random(0.2, 1);
    for (const row of rows) {
      const mechanism = serialLeg(
        [...row.joints].map((type, j) => ({
          type,
          ...Object.fromEntries(
            ['alpha', 'a', 'theta', 'd'].map((key) => [key, valueOf(row[key + (j + 1)])]),
          ),
        })),
      );
      const form = closedFormOf(mechanism);
      if (!form && row.joints.replaceAll('R', '') !== 'PPP') continue;
      const leg = bench(mechanism, undefined, form);
      expect(
        [0, 1, 2].filter(() => expectRoundTrip(leg, leg.draw(random))),
        row.name,
      ).not.toHaveLength(0);
    }
  }, 30_000);
});
