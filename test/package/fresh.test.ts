import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { generate, loadModel } from '../../generator/index.js';
import { isDerived } from '../../generator/package/manifest.js';
import { folderName } from '../../generator/package/names.js';
import { packagePath } from '../../generator/package/root.js';

const ADVICE = 'run: npx legsmith generate models/*.yaml';
const models = readdirSync(packagePath('models'))
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => loadModel(packagePath('models', file)));

describe('generated/', () => {
  it('has one folder for each model', () => {
    const folders = models.map(({ name }) => folderName(name));
    expect(readdirSync(packagePath('generated')).sort(), ADVICE).toEqual(folders.sort());
  });

  it.each(models)('is fresh for $name', async (model) => {
    const outDir = packagePath('generated', folderName(model.name));
    const { stale, missing, obsolete } = await generate(model, { outDir, check: true });
    // Compiled files are not committed, so a checkout may hold older ones.
    expect(
      [...stale, ...missing, ...obsolete].filter((path) => !isDerived(path)),
      ADVICE,
    ).toEqual([]);
  });
});
