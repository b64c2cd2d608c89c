import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compile, generate, loadModel } from '../../generator/index.js';
import { kindOf } from '../../generator/package/manifest.js';
import { packagePath } from '../../generator/support/root.js';
import { scratchFolder } from '../support/cli.js';

const modelNamed = (name) => loadModel(packagePath('models', `${name}.yaml`));
const names = readdirSync(packagePath('models')).flatMap((file) => /^(.+)\.yaml$/.exec(file)?.[1] ?? []);
const ignored = readFileSync(packagePath('.gitignore'), 'utf8');
const committed = names.filter((name) => ignored.includes(`!/generated/${name}/`));

describe('generated/', () => {
  it.each(committed)('is fresh for %s', async (name) => {
    const outDir = packagePath('generated', name);
    const { stale, missing, obsolete } = await generate(modelNamed(name), { outDir, check: true });
    // The other files are not committed, so a checkout may hold older ones.
    const differing = [...stale, ...missing, ...obsolete].filter((path) => kindOf(path) === 'derived');
    expect(differing, 'run: npm run regenerate').toEqual([]);
  });
});

describe('the other models', () => {
  const scratch = scratchFolder();

  it.each(names.filter((name) => !committed.includes(name)))(
    'generate their first task: %s',
    async (name) => {
      const model = modelNamed(name);
      const tasks = (model.tasks ?? compile(model).model.tasks).slice(0, 1);
      const { outDir, errors } = await generate(model, { outDir: join(scratch, name), tasks });
      expect(errors.forward).toBeLessThan(1e-11);
      expect(existsSync(join(outDir, 'index.js'))).toBe(true);
    },
  );
});
