// What a user's project gets from `npm install legsmith`. It needs the npm registry.
import { execFileSync } from 'node:child_process';
import { lstatSync, readdirSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { packagePath } from '../../generator/support/root.js';
import { inScratchFolder } from '../command-line.js';
import { printTable } from '../measure.js';

const MOST_SHOWN = 10;

export const run = (): Promise<void> =>
  inScratchFolder((folder) => {
    const npm = (...args: string[]) =>
      execFileSync('npm', [...args, '--silent'], { cwd: folder, encoding: 'utf8' });
    writeFileSync(join(folder, 'package.json'), '{}');
    npm('install', `./${npm('pack', '--ignore-scripts', packagePath()).trim()}`, '--no-audit');

    const sizes = new Map<string, number[]>();
    const seen = new Set<number>();
    for (const path of readdirSync(join(folder, 'node_modules'), { recursive: true, encoding: 'utf8' })) {
      const { ino, size, blocks } = lstatSync(join(folder, 'node_modules', path));
      // As du does, count a hard link once.
      if (seen.has(ino)) continue;
      seen.add(ino);
      for (const name of ['all', path.split(sep)[0]]) {
        const [bytes, onDisk] = sizes.get(name) ?? [0, 0];
        sizes.set(name, [bytes + size / 1e6, onDisk + (512 * blocks) / 1e6]);
      }
    }
    const rows = [...sizes].sort(([, a], [, b]) => b[1] - a[1]).slice(0, MOST_SHOWN + 1);
    printTable(
      'A production install',
      ['package', 'MB in files', 'MB on disk'],
      rows.map((row) => row.flat()),
    );
  });
