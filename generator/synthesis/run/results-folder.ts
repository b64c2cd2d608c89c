// Puts the results in DIR. A file there is ours only while it has a content that the ledger lists for it.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Files } from '../../package/files.js';
import { contentOf, hashOf, writeAtomically } from '../../support/atomic-files.js';
import { InputError } from '../../support/input-error.js';
import { parsed, WORK } from './store.js';

const MARK = 'legsmith-results';
const RESULT = /^(front\.csv|index\.html|designs\/design-\d+\.yaml|paths\/design-\d+\.csv)$/;

type Entry = [path: string, hash: string];

export class ResultsFolder {
  private readonly ledger: string;

  constructor(private readonly folder: string) {
    this.ledger = join(folder, WORK, 'results.json');
  }

  /** Throws if one of the paths holds a file that is not ours. */
  claim(paths: string[]): void {
    const entries = this.entries();
    const foreign = paths.find((path) => this.ownerOf(path, entries) === 'user');
    if (foreign === undefined) return;
    const reason =
      'this file was changed, or was not written by synthesize. Move it away, or choose another folder';
    throw new InputError(reason, { file: join(this.folder, foreign) });
  }

  /** Replaces the earlier results. */
  install(files: Files): void {
    this.claim([...files.keys()]);
    const before = this.entries();
    const after = [...files].map(([path, text]): Entry => [path, hashOf(text)]);
    // The ledger lists the old and the new files meanwhile, so that a killed run leaves no file unlisted.
    this.record([...before, ...after]);
    for (const [path, text] of files) writeAtomically(join(this.folder, path), text);
    for (const [path] of before) {
      if (!files.has(path) && this.ownerOf(path, before) === 'us')
        rmSync(join(this.folder, path), { force: true });
    }
    this.record(after);
  }

  private ownerOf(path: string, entries: Entry[]): 'nobody' | 'us' | 'user' {
    const content = contentOf(join(this.folder, path));
    if (!content) return 'nobody';
    const hash = hashOf(content);
    return entries.some((entry) => entry[0] === path && entry[1] === hash) ? 'us' : 'user';
  }

  private entries(): Entry[] {
    const content = contentOf(this.ledger);
    const entries = content ? parsed(content)[MARK] : [];
    if (Array.isArray(entries))
      return entries.filter((entry) => Array.isArray(entry) && RESULT.test(entry[0]));
    throw new InputError('this file is damaged, or was not written by synthesize: move it away', {
      file: this.ledger,
    });
  }

  private record(entries: Entry[]): void {
    writeAtomically(this.ledger, `${JSON.stringify({ [MARK]: entries })}\n`);
  }
}
