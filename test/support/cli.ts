import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { packagePath } from '../../generator/support/root.js';
import { runCommands } from './commands.js';

export const CLI = packagePath('dist/generator/cli/main.js');

/** Runs the built command line from the project's root. */
export const legsmith = (args, options = {}) =>
  spawnSync(process.execPath, [CLI, ...args], {
    cwd: packagePath(),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });

/** `legsmith` for several command lines that read no standard input, at the cost of one start. */
export const legsmithEach = (commands, cwd = packagePath()) => runCommands(CLI, commands, cwd);

/** A folder that is removed after the test file. Call it outside `it`. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'legsmith-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
