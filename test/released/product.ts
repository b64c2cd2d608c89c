// A built legsmith, reached only through what its package.json offers.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runCommand } from '../support/run-command.mjs';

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
    async run(commands, cwd) {
      const outputs = new Map();
      for (const line of commands) {
        const { status, stdout, stderr } = await runCommand(resolve(root, bin.legsmith), line.split(' '), {
          cwd,
        });
        if (status !== 0) throw new Error(`legsmith ${line}\n${stderr}`);
        outputs.set(line, stdout);
      }
      return outputs;
    },
  };
}
