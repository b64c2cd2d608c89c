// Puts a package's files in place: all of them, or none.
import { mkdirSync, mkdtempSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { Files } from '../package/files.js';
import { MANIFEST } from '../package/manifest.js';
import { PackageFolder } from './folder.js';

export interface Installed {
  /** Files that already had the right text are left alone. */
  written: string[];
  removed: string[];
}

export function install(files: Files, outDir: string): Installed {
  const folder = new PackageFolder(outDir);
  // With the manifest after the removals and before the rest, even a killed run leaves no file unlisted.
  const paths = [...new Set([MANIFEST, ...files.keys()])];
  folder.claim(paths);
  const removed = folder.obsolete(paths);
  const written = paths.filter((path) => files.get(path) !== folder.files.get(path));
  if (written.length + removed.length === 0) return { written, removed };

  const created = mkdirSync(outDir, { recursive: true });
  // Inside the folder, so that every move is a rename within one file system.
  const stage = mkdtempSync(join(outDir, '.legsmith-'));
  const moves: [from: string, to: string][] = [];
  const move = (from: string, to: string) => {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
    moves.push([from, to]);
  };
  try {
    written.forEach((path, i) => writeFileSync(join(stage, `new-${i}`), files.get(path) as string));
    removed.forEach((path, i) => move(join(outDir, path), join(stage, `obsolete-${i}`)));
    written.forEach((path, i) => {
      if (folder.owns(path)) move(join(outDir, path), join(stage, `old-${i}`));
      move(join(stage, `new-${i}`), join(outDir, path));
    });
  } catch (error) {
    for (const [from, to] of moves.reverse()) renameSync(to, from);
    rmSync(stage, { recursive: true });
    if (created) removeEmptyFolders(outDir, written, true);
    throw error;
  }
  rmSync(stage, { recursive: true });
  removeEmptyFolders(outDir, removed, false);
  return { written, removed };
}

/** Those that the paths lie in. */
function removeEmptyFolders(outDir: string, paths: string[], withTop: boolean): void {
  const folders = new Set(withTop ? ['.'] : []);
  for (const path of paths) {
    for (let folder = posix.dirname(path); folder !== '.'; folder = posix.dirname(folder))
      folders.add(folder);
  }
  for (const folder of [...folders].sort((a, b) => b.length - a.length)) {
    try {
      rmdirSync(join(outDir, folder));
    } catch {
      // It holds other files, or was never made.
    }
  }
}
