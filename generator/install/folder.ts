// A package's folder on disk. A file there is ours if the manifest lists it and it still has the header.
import { lstatSync, readFileSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { digestOf, isIntact } from '../package/checksum.js';
import { type Files, HEADER, withPlainLines } from '../package/files.js';
import { kindOf, listedPaths, MANIFEST, missingPaths } from '../package/manifest.js';
import { InputError } from '../support/input-error.js';

export interface Differences {
  stale: string[];
  missing: string[];
  obsolete: string[];
}

export class PackageFolder {
  /** What the manifest lists, and itself. Empty where there is no manifest of ours. */
  readonly listed: string[];
  /** The listed files that are there. */
  readonly files: Files = new Map();

  constructor(readonly path: string) {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new InputError('this is a file, not a folder for a package', { file: path });
    }
    const paths = listedPaths(this.read(MANIFEST) ?? '', join(path, MANIFEST));
    this.listed = paths ? [MANIFEST, ...paths] : [];
    for (const listed of this.listed) {
      const text = this.read(listed);
      if (text !== undefined) this.files.set(listed, text);
    }
  }

  owns(path: string): boolean {
    const text = this.files.get(path);
    return text !== undefined && (path === MANIFEST || text.startsWith(HEADER));
  }

  /** Our files that a package with these paths no longer has. */
  obsolete(paths: readonly string[]): string[] {
    return this.listed.filter((path) => !paths.includes(path) && this.owns(path));
  }

  /** Throws if writing these paths would replace anything that is not ours. */
  claim(paths: readonly string[]): void {
    for (const path of paths) {
      const found = this.find(path);
      if (!found || this.owns(path)) continue;
      const cause = this.files.has(path) ? 'it has lost its generated header' : 'legsmith did not write it';
      throw new InputError(`${cause}, so nothing was written. Move it away, or choose another folder`, {
        file: join(this.path, found.path),
      });
    }
  }

  /** Against the sources and the manifest that would be written, and the paths of all files. */
  differences(unbuilt: Files, paths: readonly string[]): Differences {
    const texts = new Map(paths.map((path) => [path, this.files.get(path) ?? this.read(path)]));
    const digest = digestOf(unbuilt);
    const isFresh = (path: string, text: string) =>
      kindOf(path) === 'built' ? isIntact(text, digest) : text === unbuilt.get(path);
    return {
      stale: [...texts].flatMap(([path, text]) => (text === undefined || isFresh(path, text) ? [] : path)),
      missing: missingPaths(paths, (path) => texts.get(path) !== undefined),
      obsolete: this.obsolete(paths),
    };
  }

  /** What is at the path, or in its way. Links are never followed: they may lead out of the folder. */
  private find(path: string): { path: string; stats: Stats } | undefined {
    const parts = path.split('/');
    for (let depth = 1; ; depth++) {
      const reached = parts.slice(0, depth).join('/');
      const stats = lstatSync(join(this.path, reached), { throwIfNoEntry: false });
      if (!stats) return undefined;
      if (depth === parts.length || !stats.isDirectory()) return { path: reached, stats };
    }
  }

  private read(path: string): string | undefined {
    const found = this.find(path);
    const isFile = found?.path === path && found.stats.isFile();
    return isFile ? withPlainLines(readFileSync(join(this.path, path), 'utf8')) : undefined;
  }
}
