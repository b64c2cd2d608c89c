import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { compile, loadModel } from '../../generator/index.js';
import { packagePath } from '../../generator/support/root.js';
import { CLI, inScratchFolder, megabytesIn, modelPath, REPORT_MEMORY } from '../command-line.js';
import { medianTimes, printTable, quantile } from '../measure.js';

/** The median of three runs of Node, in seconds. */
function secondsOf(argsOf: (run: number) => string[]): number {
  const times = [0, 1, 2].map((run) => {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, argsOf(run), { cwd: packagePath() });
    if (status !== 0) throw new Error(String(stderr));
    return (performance.now() - start) / 1000;
  });
  return quantile(times, 0.5);
}

/** One run each: an arm of 64 joints, and a platform on 100 legs. */
function printLargeRobots(folder: string): void {
  const rows = ['arm64', 'legs100'].flatMap((name) =>
    ['3T3R', '3T2R'].map((task) => {
      const outDir = join(folder, name + task);
      const model = packagePath('bench/models', `${name}.yaml`);
      const args = [...REPORT_MEMORY, CLI, 'generate', model, '--tasks', task, '-o', outDir];
      const start = performance.now();
      const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
      if (status !== 0) throw new Error(stderr);
      const seconds = (performance.now() - start) / 1000;
      return [name, task, seconds, megabytesIn(stderr), statSync(join(outDir, 'index.js')).size / 1e6];
    }),
  );
  printTable('Large robots', ['robot', 'task', 'seconds', 'peak MB', 'MB of code'], rows);
}

export async function run(): Promise<void> {
  const arm = loadModel(modelPath('fanuc-m710'));
  const start = performance.now();
  compile(arm);
  const first = performance.now() - start;
  const { later } = medianTimes({ later: () => void compile(arm) });

  await inScratchFolder((folder) => {
    const generate = (name: string, ...flags: string[]) =>
      secondsOf((run) => [CLI, 'generate', modelPath(name), '-o', join(folder, `${name}${run}`), ...flags]);
    const idle = secondsOf(() => ['--eval', '']);
    const rows: [string, number][] = [
      ['`generate` the hexapod, all tasks', generate('hexapod')],
      ['`generate --check` the hexapod', generate('hexapod', '--check')],
      ['`generate` a six-joint arm, one task', generate('fanuc-m710', '--tasks', '3T3R')],
      [
        '`solve --pose` for the hexapod',
        secondsOf(() => [CLI, 'solve', modelPath('hexapod'), '--pose', '0,0,0.7,0,0,0']),
      ],
      ['`compile` a six-joint arm, all tasks, first call', first / 1000],
      ['`compile` a six-joint arm, all tasks, later calls', later / 1000],
    ];
    printTable(
      'Generation',
      ['job', 'seconds', 'starts of Node'],
      rows.map(([job, seconds]) => [job, seconds, seconds / idle]),
    );
    printLargeRobots(folder);
  });
}
