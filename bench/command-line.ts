import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../generator/support/root.js';

/** The build, as users run it. */
export const CLI = packagePath('dist/generator/cli/main.js');

export const modelPath = (name: string): string => packagePath('models', `${name}.yaml`);

export async function inScratchFolder(work: (folder: string) => Promise<void> | void): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'legsmith-bench-'));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Flags with which Node ends its standard error with its peak memory, for `megabytesIn`. */
export const REPORT_MEMORY = [
  '--import',
  `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`,
];

export const megabytesIn = (messages: string): number => Number(messages.trim().split('\n').at(-1)) / 1024;
