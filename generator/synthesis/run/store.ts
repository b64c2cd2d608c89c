// DIR/work: the finished units of a run, one file each, from which a run resumes and shards are merged.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { contentOf, hashOf, writeAtomically } from '../../support/atomic-files.js';
import { InputError } from '../../support/input-error.js';
import { packageVersion } from '../../support/root.js';
import type { Study } from '../study/types.js';

export const WORK = 'work';
const MARK = 'legsmith-work';

interface Entry {
  /** The fingerprint of the study. */
  [MARK]: string;
  /** Of the result, so that a file that was damaged on its way between machines is refused. */
  hash: string;
  result: unknown;
}

/** Of all that the units depend on. Comments, the files' places and what is only reported may change. */
function fingerprintOf(study: Study): string {
  const counted = { ...study, name: '', baseline: undefined, search: { ...study.search, designs: 0 } };
  const text = JSON.stringify([packageVersion(), counted], (key, value: unknown) => {
    if (['place', 'places', 'hints', 'warnings', 'analysis'].includes(key)) return undefined;
    return typeof value === 'number' ? String(value) : value;
  });
  return hashOf(text);
}

export function parsed(content: Buffer): Record<string, unknown> {
  try {
    return Object(JSON.parse(content.toString()));
  } catch {
    return {};
  }
}

export class Store {
  private readonly fingerprint: string;
  private readonly work: string;

  constructor(folder: string, study: Study) {
    this.fingerprint = fingerprintOf(study);
    this.work = join(folder, WORK);
  }

  read<T>(name: string): T | undefined {
    const file = this.pathOf(name);
    const content = contentOf(file);
    if (!content) return undefined;
    const entry = parsed(content) as Partial<Entry>;
    if (!entry[MARK] || entry.hash !== hashOf(JSON.stringify(entry.result) ?? ''))
      throw new InputError('this file is damaged, or was not written by synthesize: move it away', { file });
    if (entry[MARK] !== this.fingerprint) {
      const advice = 'Choose another folder, or pass --restart to discard it';
      throw new InputError(`this is work for another study, seed or version of legsmith. ${advice}`, {
        file,
      });
    }
    return entry.result as T;
  }

  write(name: string, result: unknown): void {
    const entry: Entry = { [MARK]: this.fingerprint, hash: hashOf(JSON.stringify(result)), result };
    writeAtomically(this.pathOf(name), `${JSON.stringify(entry)}\n`);
  }

  /** Removes the work of any study, and no other file. */
  discard(): void {
    for (const name of existsSync(this.work) ? readdirSync(this.work) : []) {
      const content = /^(structures|unit-\d+)\.json$/.test(name) && contentOf(join(this.work, name));
      if (content && MARK in parsed(content)) rmSync(join(this.work, name));
    }
  }

  private pathOf(name: string): string {
    return join(this.work, `${name}.json`);
  }
}
