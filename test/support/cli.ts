import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { packagePath } from '../../generator/support/root.js';
import { NODE_FLAGS } from './node-flags.js';
import { runCommand } from './run-command.mjs';

const CLI = packagePath('dist/generator/cli/main.js');

/** Node's arguments that start the built command line. */
export const START = [...NODE_FLAGS, CLI];

/** Runs the built command line in this process, by default from the project's root. */
export const legsmith = (args, options = {}) => runCommand(CLI, args, { cwd: packagePath(), ...options });

/** `legsmith` in a process of its own, which also shows that the command ends by itself. */
export const spawnLegsmith = (args) =>
  spawnSync(process.execPath, [...START, ...args], {
    cwd: packagePath(),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });

/** A folder that is removed after the test file. Call it outside `it`. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'legsmith-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
