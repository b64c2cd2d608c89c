import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { departures } from './compare.js';
import { observeModel } from './observe-models.js';
import { fixture, importFile, productAt, readJson } from './product.js';

const library = await importFile(productAt().entry('.'));

/** An iteration ends anywhere within the solver's 1e-9, which the Jacobian magnifies. The rest is rounding. */
const tolerance = (path) => (/^\/(direct|condition|ticks|tasks\/[^/]+\/solve)/.test(path) ? 1e-6 : 1e-9);

describe('the released models', () => {
  it.each(readdirSync(fixture('numbers')))('give the joints and numbers of %s', (file) => {
    const { inputs, ...frozen } = readJson(fixture('numbers', file));
    const actual = observeModel(library, file.replace(/json$/, 'yaml'), inputs);
    expect(departures(actual, frozen, tolerance)).toEqual([]);
  });
});

describe('the comparison', () => {
  const frozen = { q: [1, 2], max: 'Infinity', name: 'a' };
  const same = { q: Float64Array.of(1, 2 + 1e-10), max: Infinity, name: 'a', added: 1 };

  it('allows new keys and rounding', () => expect(departures(same, frozen, tolerance)).toEqual([]));

  it.each([{ q: [1, 2.00001] }, { q: [1, NaN] }, { q: [1, 2, 3] }, { max: 1 }, { name: undefined }])(
    'notices %o',
    (change) => expect(departures({ ...same, ...change }, frozen, tolerance)).toHaveLength(1),
  );
});
