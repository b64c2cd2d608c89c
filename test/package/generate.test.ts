import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { generate, InputError, parseModel, VerificationError } from '../../generator/index.js';
import { isDerived } from '../../generator/package/manifest.js';
import { packageSources } from '../../generator/package/sources.js';
import { verifyFolder } from '../../generator/verify/folder.js';
import { scratchFolder } from '../support/cli.js';
import { armText, edit, snapshot } from './support.js';

vi.mock('../../generator/package/sources.js', { spy: true });

const scratch = scratchFolder();
const arm = parseModel(armText());
const original = join(scratch, 'arm');
const FLIP = [/frame\[0\] = (.*);/, 'frame[0] = -($1);'] as const;
let result;
beforeAll(async () => {
  result = await generate(arm, { outDir: original });
});

function copy({ sourcesOnly = false } = {}) {
  const folder = mkdtempSync(join(scratch, 'copy-'));
  cpSync(original, folder, { recursive: true });
  if (sourcesOnly) for (const path of result.written.filter(isDerived)) rmSync(join(folder, path));
  return folder;
}

describe('generate', () => {
  it('writes sources, modules and declarations, and says what it did', () => {
    expect(result).toMatchObject({ name: 'arm', mobility: 3, kind: '2T1R', tasks: ['2T1R'], upToDate: true });
    expect(result.written).toEqual(
      expect.arrayContaining(['index.ts', 'index.js', 'index.d.ts', 'self-test.js']),
    );
    expect(Object.entries(snapshot(original)).flatMap(([path, text]) => (text ? [path] : []))).toEqual(
      result.written.toSorted(),
    );
    expect(result.errors.gradient).toBeLessThan(1e-11);
  });

  it.each([
    ['a wrong sign', ...FLIP, /forward \(leg 1\)/],
    ['a branch', /frame\[0\] = /, 'if (frame.length > 0) frame[0] = ', /IfStatement is not allowed/],
  ])('leaves the previous output whole when the code has %s', async (_, from, to, message) => {
    const outDir = copy();
    const { packageSources: real } = await vi.importActual<{ packageSources }>(
      '../../generator/package/sources.js',
    );
    vi.mocked(packageSources).mockImplementationOnce(async (...args) => {
      const sources = await real(...args);
      return sources.set('kernels/leg-arm.ts', sources.get('kernels/leg-arm.ts').replace(from, to));
    });
    const error = await generate(arm, { outDir }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(VerificationError);
    expect(error.message).toMatch(message);
    expect(snapshot(outDir)).toEqual(snapshot(original));
  });

  it.each([
    [{ out: 'x' }, /unknown option "out"; did you mean "outDir"/],
    [{ tasks: ['4T'] }, /unknown task/],
    [{ bundle: 'umd' }, /unknown bundle format/],
    [{ bundle: true, with: ['constructor'] }, /unknown optional part/],
    [{ with: ['tracker'] }, /only for a bundle/],
  ])('refuses the options %j', async (options, message) => {
    const outDir = join(scratch, 'refused');
    const error = await generate(arm, { outDir, ...options } as never).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(existsSync(outDir)).toBe(false);
  });
});

describe('the check for stale output', () => {
  it('passes with the compiled files, without them, and with Windows line endings', async () => {
    const converted = copy();
    for (const path of ['index.ts', 'index.js', 'package.json']) edit(converted, path, /\n/g, '\r\n');
    for (const outDir of [converted, copy({ sourcesOnly: true })]) {
      expect(await generate(arm, { outDir, check: true })).toMatchObject({ upToDate: true, written: [] });
    }
  });

  it('lists what is stale, missing and obsolete, and writes nothing', async () => {
    const outDir = copy();
    edit(outDir, 'kernels/leg-arm.js', ...FLIP);
    edit(outDir, 'runtime/limits.ts', 'export', ' export');
    rmSync(join(outDir, 'model.d.ts'));
    cpSync(join(outDir, 'model.ts'), join(outDir, 'old.ts'));
    edit(outDir, 'package.json', '"model.ts",', '"model.ts", "old.ts",');
    writeFileSync(join(outDir, 'mine.ts'), '');
    const before = snapshot(outDir);
    expect(await generate(arm, { outDir, check: true })).toMatchObject({
      upToDate: false,
      stale: ['package.json', 'kernels/leg-arm.js', 'runtime/limits.ts'],
      missing: ['model.d.ts'],
      obsolete: ['old.ts'],
    });
    expect(snapshot(outDir)).toEqual(before);
  });

  it('finds the sources and the modules of a changed model stale', async () => {
    const { stale } = await generate(parseModel(armText('arm', 0.31)), { outDir: original, check: true });
    expect(stale).toEqual(expect.arrayContaining(['kernels/leg-arm.ts', 'kernels/leg-arm.js']));
  });
});

describe('verifying a folder', () => {
  const failuresOf = async (folder, model = arm) => (await verifyFolder(model, folder)).failures.join('\n');

  it('passes a sound package, also from its sources alone', async () => {
    const sources = copy({ sourcesOnly: true });
    expect(await failuresOf(original)).toBe('');
    expect(await failuresOf(sources)).toBe('');
    expect(existsSync(join(sources, 'index.js'))).toBe(false);
  });

  it.each([
    ['kernels/leg-arm.js', ...FLIP, /forward \(leg 1\)/],
    ['kernels/leg-arm.js', /frame\[0\] = /, 'if (frame) frame[0] = ', /leg-arm\.js:\d+: IfStatement/],
    ['kernels/leg-arm.ts', ...FLIP, /leg-arm\.js does not match its source/],
    ['index.js', 'export', 'exp ort', /does not load: SyntaxError/],
  ])('fails with a damaged %s', async (path, from, to, message) => {
    const folder = copy();
    edit(folder, path, from, to);
    expect(await failuresOf(folder)).toMatch(message);
  });

  it('fails with damaged sources alone, and allows them no Node API', async () => {
    const folder = copy({ sourcesOnly: true });
    edit(folder, 'kernels/leg-arm.ts', ...FLIP);
    edit(folder, 'runtime/limits.ts', /$/, 'export const id = () => process.pid;');
    const failures = await failuresOf(folder);
    expect(failures).toMatch(/forward \(leg 1\)/);
    expect(failures).toMatch(/limits\.ts:\d+: Cannot find name 'process'/);
  });

  it('fails with the package of another model, and refuses a folder without one', async () => {
    expect(await failuresOf(original, parseModel(armText('arm', 0.3000001)))).toMatch(/forward/);
    const slider = armText('slider')
      .replace(/joints: .*/, 'joints: [{ type: P }]')
      .replace(/, home: \[.*?\]|tasks: .*/g, '');
    expect(await failuresOf(original, parseModel(slider))).toMatch(/number of joints/);
    await expect(verifyFolder(arm, scratch)).rejects.toThrow(/no generated package/);
  });
});
