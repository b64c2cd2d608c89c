import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { generate, loadModel } from '../../generator/index.js';
import { packagePath } from '../../generator/support/root.js';
import { scratchFolder } from '../support/cli.js';

const FOLDER = packagePath('../shared/data/urdf');

describe.skipIf(!existsSync(FOLDER))('public URDF files', () => {
  const scratch = scratchFolder();

  it.each([
    ['ur5', 'tool0', '3T3R', 6],
    ['panda', 'panda_link8', '3T2R', 7],
    ['iiwa14', 'tool0', '3T3R', 7],
    ['irb2400_on_rail', 'tool0', '2T2R', 7],
    ['solo12', 'FL_FOOT', '3T', 3],
  ])('generate: %s', async (name, tipLink, task, mobility) => {
    const model = loadModel(join(FOLDER, `${name}.urdf`), { tipLink });
    const result = await generate(model, { outDir: join(scratch, name), tasks: [task] });
    expect(result.mobility).toBe(mobility);
    expect(existsSync(join(result.outDir, 'index.js'))).toBe(true);
  });
});
