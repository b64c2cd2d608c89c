import { mkdirSync, mkdtempSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { InputError } from '../../generator/index.js';
import { withHeader } from '../../generator/package/files.js';
import { install } from '../../generator/install/install.js';
import { scratchFolder } from '../support/cli.js';
import { snapshot } from './support.js';

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

const packageOf = (texts) =>
  new Map<string, string>([
    ['package.json', JSON.stringify({ legsmith: { files: Object.keys(texts) } })],
    ...Object.entries<string>(texts).map(([path, text]) => [path, withHeader(text)] as [string, string]),
  ]);
const OLD = packageOf({ 'index.ts': 'old', 'same.ts': 'same', 'kernels/a.ts': 'a', 'gone/b.ts': 'b' });
const NEW = packageOf({ 'index.ts': 'new', 'same.ts': 'same', 'kernels/c.ts': 'c' });

describe('putting a package in place', () => {
  const scratch = scratchFolder();
  let top, folder;
  beforeEach(() => {
    top = mkdtempSync(join(scratch, 'case-'));
    folder = join(top, 'package');
    install(OLD, folder);
  });
  function expectRefusal(message) {
    const before = snapshot(top);
    expect(() => install(NEW, folder)).toThrow(InputError);
    expect(() => install(NEW, folder)).toThrow(message);
    expect(snapshot(top)).toEqual(before);
  }

  it("replaces and removes its own files, and keeps the user's", () => {
    writeFileSync(join(folder, 'notes.txt'), 'mine');
    writeFileSync(join(folder, 'kernels/a.ts'), 'obsolete, but taken over');
    expect(install(NEW, folder)).toEqual({
      written: ['package.json', 'index.ts', 'kernels/c.ts'],
      removed: ['gone/b.ts'],
    });
    const mine = { 'notes.txt': 'mine', 'kernels/a.ts': 'obsolete, but taken over' };
    expect(snapshot(folder)).toEqual({ ...Object.fromEntries(NEW), ...mine, kernels: null });
  });

  it('refuses a file that is not listed, even with the header', () => {
    writeFileSync(join(folder, 'kernels/c.ts'), withHeader('copied from elsewhere'));
    expectRefusal(/c\.ts: legsmith did not write it/);
  });

  it('refuses a listed file that has lost its header', () => {
    writeFileSync(join(folder, 'index.ts'), 'mine now');
    expectRefusal(/index\.ts: it has lost its generated header/);
  });

  it.each(['{ "name": "my-project" }', 'not JSON', 'null'])("refuses another's package.json: %s", (text) => {
    writeFileSync(join(folder, 'package.json'), text);
    expectRefusal(/package\.json: legsmith did not write it/);
  });

  it.each([
    '../outside.ts',
    '/outside.ts',
    'a/../../outside.ts',
    '..\\outside.ts',
    '.src/../../outside.ts',
    '.git/hook.js',
    7,
  ])('refuses a manifest that lists %s', (path) => {
    writeFileSync(join(top, 'outside.ts'), withHeader('of another package'));
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ legsmith: { files: [path] } }));
    expectRefusal(/no file of a generated package/);
  });

  it('does not write through a link', () => {
    renameSync(join(folder, 'kernels'), join(top, 'elsewhere'));
    symlinkSync(join(top, 'elsewhere'), join(folder, 'kernels'));
    expectRefusal(/kernels: legsmith did not write it/);
  });

  it('refuses a folder where a file should go, and a file for its folder', () => {
    mkdirSync(join(folder, 'kernels/c.ts'));
    expectRefusal(/c\.ts: legsmith did not write it/);
    expect(() => install(NEW, join(folder, 'index.ts'))).toThrow(/this is a file/);
  });

  it('undoes everything when any of its moves fails', () => {
    const rename = vi.mocked(renameSync);
    const real = rename.getMockImplementation() as typeof renameSync;
    const before = snapshot(top);
    for (const [target, moves] of [
      [folder, 7],
      [join(top, 'fresh'), 4],
    ] as const) {
      for (let failing = 0; failing < moves; failing++) {
        for (let i = 0; i < failing; i++) rename.mockImplementationOnce(real);
        rename.mockImplementationOnce(() => {
          throw new Error('the disk is full');
        });
        expect(() => install(NEW, target)).toThrow('the disk is full');
        expect(snapshot(top)).toEqual(before);
      }
    }
  });
});
