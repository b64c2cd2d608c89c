import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { filesIn } from './archive.js';
import { departures } from './compare.js';
import { observeInterface } from './observe-interface.js';
import { fixture, productAt, readJson } from './product.js';

const folder = scratchFolder();
const generated = join(folder, 'arm');
const USERS_FILES = ['notes.txt', 'runtime/mine.ts'];
const { columns, ...names } = readJson(fixture('interface.json'));
let actual;

beforeAll(async () => {
  mkdirSync(join(generated, 'runtime'), { recursive: true });
  for (const path of USERS_FILES) writeFileSync(join(generated, path), '// mine\n');
  actual = await observeInterface(productAt(), folder);
});

describe('the released interface', () => {
  it.each(Object.keys(names))('keeps its %s', (part) => {
    expect(departures(actual[part], names[part])).toEqual([]);
  });

  it.each(Object.keys(columns))('keeps the columns of %s in their places', (name) => {
    expect(actual.columns[name].slice(0, columns[name].length)).toEqual(columns[name]);
  });
});

describe('generate, over a folder that the release wrote', () => {
  it('leaves no stale file and no empty folder', () => {
    const { files } = readJson(join(generated, 'package.json')).legsmith;
    expect(filesIn(generated)).toEqual([...files, 'package.json', ...USERS_FILES].sort());
    expect(files).not.toContain('bundle.cjs');
    const paths = readdirSync(generated, { recursive: true }).map((path) => join(generated, path));
    expect(paths.filter((path) => statSync(path).isDirectory() && !readdirSync(path).length)).toEqual([]);
  });

  it("leaves the user's files alone", () => {
    for (const path of USERS_FILES) expect(readFileSync(join(generated, path), 'utf8')).toBe('// mine\n');
  });
});
