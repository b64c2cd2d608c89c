import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import { STRUCTURES } from './structures.js';
import { bench, drawLeg, expectComplete, expectRoundTrip, reframed } from './support.js';

describe.each(STRUCTURES.map((structure, seed) => [...structure, seed] as const))(
  '%s',
  (_, rows, signCount, seed) => {
    it('gives back the joints on their branch, and reaches the target on every real one', () => {
      const random = seededRandom(seed);
      let regular = 0;
      for (let draw = 0; draw < 4; draw++) {
        const mechanism = drawLeg(rows, random);
        const leg = bench(draw < 2 ? mechanism : reframed(mechanism, random));
        expect(leg.form.signCount).toBe(signCount);
        for (let i = 0; i < 6; i++) regular += +expectRoundTrip(leg, leg.draw(random));
      }
      expect(regular).toBeGreaterThanOrEqual(20);
    });

    it('lacks no solution that iteration finds', () => {
      const random = seededRandom(1000 + seed);
      const leg = bench(drawLeg(rows, random));
      const starts = Array.from({ length: 8 }, () => leg.draw(random));
      expect(expectComplete(leg, leg.reference.forward(leg.draw(random)), starts)).toBeGreaterThan(0);
    });
  },
);
