import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { compile, loadModel } from '../../generator/index.js';
import { CLI, inScratchFolder, modelPath } from '../command-line.js';
import { printTable } from '../measure.js';

const BUNDLES = [
  ['fanuc-m710', '--tasks 3T3R'],
  ['fanuc-m710', '--tasks 3T2R'],
  ['fanuc-m710', '--tasks 3T3R --with clearance,simd,tracker,velocities'],
  ['hexapod', '--tasks 3T3R'],
  ['hexapod', ''],
];

function printBundleSizes(folder: string): void {
  const rows = BUNDLES.map(([name, flags]) => {
    execFileSync(process.execPath, [
      CLI,
      'generate',
      modelPath(name),
      '-o',
      folder,
      '--bundle',
      ...(flags.match(/\S+/g) ?? []),
    ]);
    const bytes = readFileSync(join(folder, 'bundle.mjs'));
    return [name, flags ? `\`${flags}\`` : 'all tasks', bytes.length / 1000, gzipSync(bytes).length / 1000];
  });
  printTable('Bundles', ['robot', 'flags', 'kB', 'kB gzipped'], rows);
}

/** A smooth path around home, which the robot can follow. */
function writePoses(file: string, name: string, count: number): void {
  const { homePose } = compile(loadModel(modelPath(name)), { tasks: ['3T3R'] }).model;
  writeFileSync(file, 'x,y,z,phiX,phiY,phiZ\n');
  for (let first = 0; first < count; first += 10_000) {
    const poseAt = (row: number) => homePose.map((value, i) => value + 0.03 * Math.sin(1e-3 * (i + 1) * row));
    appendFileSync(file, Array.from({ length: 10_000 }, (_, i) => `${poseAt(first + i)}\n`).join(''));
  }
}

const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

async function stream(
  name: string,
  file: string,
  ...flags: string[]
): Promise<{ seconds: number; megabytes: number }> {
  const output = openSync(devNull, 'w');
  const start = performance.now();
  const args = ['--import', REPORT_MEMORY, CLI, 'solve', modelPath(name), '--poses', file, ...flags];
  const child = spawn(process.execPath, args, { stdio: ['ignore', output, 'pipe'] });
  let messages = '';
  child.stderr?.on('data', (text) => (messages += text));
  const [status] = await once(child, 'close');
  closeSync(output);
  if (status !== 0) throw new Error(messages);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Number(messages.trim().split('\n').at(-1)) / 1024,
  };
}

/** Seconds for one thread and for two, and their ratio. */
async function threadTimes(name: string, file: string, ...flags: string[]): Promise<number[]> {
  const one = await stream(name, file, '--independent', ...flags);
  const two = await stream(name, file, '--independent', '--threads', '2', ...flags);
  return [one.seconds, two.seconds, one.seconds / two.seconds];
}

export const run = (): Promise<void> =>
  inScratchFolder(async (folder) => {
    printBundleSizes(join(folder, 'package'));
    const file = join(folder, 'poses.csv');
    const [memory, threads]: (string | number)[][][] = [[], []];
    for (const [name, many] of [
      ['fanuc-m710', 5e6],
      ['hexapod', 2e6],
    ] as const) {
      const peaks = [];
      for (const count of [1e5, 1e6]) {
        writePoses(file, name, count);
        peaks.push((await stream(name, file)).megabytes);
      }
      memory.push([name, ...peaks, peaks[1] / peaks[0]]);
      writePoses(file, name, many);
      threads.push([name, many / 1e6, ...(await threadTimes(name, file))]);
    }
    writePoses(file, 'hexapod', 2e5);
    const optimised = await threadTimes('hexapod', file, '--task', '3T2R', '--objective', 'condition=1');
    threads.push(['hexapod, 3T2R, least condition', 0.2, ...optimised]);
    printTable(
      'Peak memory of `solve --poses`',
      ['robot', 'MB, 100,000 poses', 'MB, a million', 'ratio'],
      memory,
    );
    printTable(
      '`solve --poses --independent`',
      ['robot', 'million poses', 's, one thread', 's, two', 'speed-up'],
      threads,
    );
  });
