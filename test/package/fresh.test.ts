import { describe, expect, it } from 'vitest';
import { generate } from '../../generator/index.js';
import { kindOf } from '../../generator/package/manifest.js';
import { packagePath } from '../../generator/support/root.js';
import { modelNamed } from '../verify/support.js';
import { COMMITTED } from './committed.js';

describe('generated/', () => {
  it.each(COMMITTED)('is fresh for %s', async (name) => {
    const outDir = packagePath('generated', name);
    const { stale, missing, obsolete } = await generate(modelNamed(name), { outDir, check: true });
    // The other files are not committed, so a checkout may hold older ones.
    const differing = [...stale, ...missing, ...obsolete].filter((path) => kindOf(path) === 'derived');
    expect(differing, 'run: npm run regenerate').toEqual([]);
  });
});
