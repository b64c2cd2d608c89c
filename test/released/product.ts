// A built legsmith, reached only through what its package.json offers.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const fixture = (...parts) => join(here('fixtures'), ...parts);
export const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
export const importFile = (file) => import(pathToFileURL(file).href);

/** `LEGSMITH_ROOT` points the tests at another build, such as the release itself. */
export function productAt(root = process.env.LEGSMITH_ROOT ?? here('../..')) {
  const { bin, exports } = readJson(join(root, 'package.json'));
  return {
    entry: (name) => resolve(root, exports[name]),

    /** The standard output of each command line. Throws if one fails. */
    run(commands, cwd) {
      const args = [here('run-commands.mjs'), resolve(root, bin.legsmith), JSON.stringify(commands)];
      const run = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
      if (run.status !== 0) throw new Error(run.stderr);
      const outputs = run.stdout.split('\0');
      return new Map(commands.map((line, i) => [line, outputs[i]]));
    },
  };
}
