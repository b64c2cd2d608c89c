// Files that appear whole or not at all, even if the process is killed or several machines write at once.
import { createHash, randomUUID } from 'node:crypto';
import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const hashOf = (content: string | Buffer): string =>
  createHash('sha256').update(content).digest('hex');

export function writeAtomically(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.legsmith-${randomUUID()}.tmp`);
  try {
    writeFileSync(draft, text, { flag: 'wx', flush: true });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Nothing if the path is free, and no bytes if it holds a folder, a link or the like. */
export function contentOf(path: string): Buffer | undefined {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  return entry && (entry.isFile() ? readFileSync(path) : Buffer.alloc(0));
}
