import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const RUNNER = fileURLToPath(new URL('run-commands.mjs', import.meta.url));

/** The status and the output of each command line. They share one process, and so load the libraries once. */
export function runCommands(bin, commands, cwd) {
  const options = { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const run = spawnSync(process.execPath, [RUNNER, bin, JSON.stringify(commands)], options);
  if (run.status !== 0) throw new Error(run.stderr);
  const [out, errors] = [run.stdout.split('\0'), run.stderr.split('\0')];
  return commands.map((_, i) => ({ status: Number(out[2 * i + 1]), stdout: out[2 * i], stderr: errors[i] }));
}
