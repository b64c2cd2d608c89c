// A built legsmith, reached only through what its package.json offers.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runCommands } from '../support/commands.js';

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
      const runs = runCommands(
        resolve(root, bin.legsmith),
        commands.map((line) => line.split(' ')),
        cwd,
      );
      const failed = runs.findIndex(({ status }) => status !== 0);
      if (failed >= 0) throw new Error(`legsmith ${commands[failed]}\n${runs[failed].stderr}`);
      return new Map(commands.map((line, i) => [line, runs[i].stdout]));
    },
  };
}
