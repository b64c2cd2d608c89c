import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { generate, InputError, parseModel, VerificationError } from '../../generator/index.js';
import { kindOf } from '../../generator/package/manifest.js';
import { packageSources } from '../../generator/package/sources.js';
import { verifyFolder } from '../../generator/verify/folder.js';
import { scratchFolder } from '../support/cli.js';
import { armText, edit, snapshot } from './support.js';

vi.mock('../../generator/package/sources.js', { spy: true });

const scratch = scratchFolder();
const arm = parseModel(armText());
const original = join(scratch, 'arm');
const FLIP = [/frame\[0\] = (.*);/, 'frame[0] = -($1);'] as const;
const KERNELS = '.src/kernels/leg-arm.ts';
const LIMITS = '.src/runtime/core/limits.ts';
const stages = [];
let result;
beforeAll(async () => {
  result = await generate(arm, { outDir: original, onProgress: ({ stage }) => stages.push(stage) });
});

/** Without the files of these kinds. */
function copy(...kinds) {
  const folder = mkdtempSync(join(scratch, 'copy-'));
  cpSync(original, folder, { recursive: true });
  for (const path of result.written) if (kinds.includes(kindOf(path))) rmSync(join(folder, path));
  return folder;
}

describe('generate', () => {
  it('writes sources, modules and declarations, and says what it did', () => {
    expect(result).toMatchObject({ name: 'arm', mobility: 3, kind: '2T1R', tasks: ['2T1R'], upToDate: true });
    expect(result.written).toEqual(
      expect.arrayContaining(['.src/index.ts', 'index.js', 'index.d.ts', 'self-test.js']),
    );
    expect(Object.entries(snapshot(original)).flatMap(([path, text]) => (text ? [path] : []))).toEqual(
      result.written.toSorted(),
    );
    expect(result.errors.gradient).toBeLessThan(1e-11);
  });

  it('reports its stages', () => {
    expect([...new Set(stages)]).toEqual([
      'deriving',
      'printing',
      'type-checking',
      'linking',
      'verifying',
      'writing',
    ]);
  });

  it.each([
    ['a wrong type', /leg\.frame;/, 'leg.frames;', /leg-arm\.ts:\d+: Property 'frames' does not exist/],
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
    [{ onProgress: true }, /must be a function/],
  ])('refuses the options %j', async (options, message) => {
    const outDir = join(scratch, 'refused');
    const error = await generate(arm, { outDir, ...options } as never).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(existsSync(outDir)).toBe(false);
  });
});

describe('the check for stale output', () => {
  it('passes with the built files, without them, without the runtime too, and with Windows line endings', async () => {
    const converted = copy();
    for (const path of ['.src/index.ts', 'index.js', 'package.json']) edit(converted, path, /\n/g, '\r\n');
    for (const outDir of [converted, copy('built'), copy('built', 'copied')]) {
      expect(await generate(arm, { outDir, check: true })).toMatchObject({ upToDate: true, written: [] });
    }
  });

  it('lists what is stale, missing and obsolete, and writes nothing', async () => {
    const outDir = copy();
    edit(outDir, 'index.js', ...FLIP);
    edit(outDir, LIMITS, 'export', ' export');
    rmSync(join(outDir, 'index.d.ts'));
    rmSync(join(outDir, '.src/shipping/poses.ts'));
    cpSync(join(outDir, '.src/model.ts'), join(outDir, 'old.ts'));
    edit(outDir, 'package.json', '"index.js",', '"index.js", "old.ts",');
    writeFileSync(join(outDir, 'mine.ts'), '');
    const before = snapshot(outDir);
    expect(await generate(arm, { outDir, check: true })).toMatchObject({
      upToDate: false,
      stale: ['package.json', LIMITS, 'index.js'],
      missing: ['.src/shipping/poses.ts', 'index.d.ts'],
      obsolete: ['old.ts'],
    });
    expect(snapshot(outDir)).toEqual(before);
  });

  it('finds the sources and the modules of a changed model stale', async () => {
    const { stale } = await generate(parseModel(armText('arm', 0.31)), { outDir: original, check: true });
    expect(stale).toEqual(expect.arrayContaining([KERNELS, 'index.js']));
  });
});

describe('verifying a folder', () => {
  const failuresOf = async (folder, model = arm) => (await verifyFolder(model, folder)).failures.join('\n');

  it('passes a sound package, also from its own sources alone', async () => {
    const sources = copy('built', 'copied');
    expect(await failuresOf(original)).toBe('');
    expect(await failuresOf(sources)).toBe('');
    expect(existsSync(join(sources, 'index.js'))).toBe(false);
  });

  it.each([
    ['index.js', ...FLIP, /^index\.js does not match its sources.*forward \(leg 1\)/s],
    [
      KERNELS,
      /frame\[0\] = /,
      'if (frame) frame[0] = ',
      /index\.js does not match.*leg-arm\.ts:\d+: IfStatement/s,
    ],
    ['index.js', 'export {', 'exp ort {', /does not load: SyntaxError/],
  ])('fails with a damaged %s', async (path, from, to, message) => {
    const folder = copy();
    edit(folder, path, from, to);
    expect(await failuresOf(folder)).toMatch(message);
  });

  it('fails with damaged sources alone, and allows them no Node API', async () => {
    const folder = copy('built');
    edit(folder, KERNELS, ...FLIP);
    edit(folder, LIMITS, /$/, 'export const id = () => process.pid;');
    const failures = await failuresOf(folder);
    expect(failures).toMatch(/forward \(leg 1\)/);
    expect(failures).toMatch(/limits\.ts:\d+: Cannot find name 'process'/);
    rmSync(join(folder, KERNELS));
    expect(await failuresOf(folder)).toMatch(/^\.src\/kernels\/leg-arm\.ts is missing/);
  });

  it('fails with the package of another model, and refuses a folder without one', async () => {
    expect(await failuresOf(original, parseModel(armText('arm', 0.3000001)))).toMatch(/forward/);
    const slider = armText('slider')
      .replace(/joints: .*/, 'joints: [{ type: P }]')
      .replace(/, home: \[.*?\]|tasks: .*/g, '');
    expect(await failuresOf(original, parseModel(slider))).toMatch(/number of joints/);
    await expect(verifyFolder(arm, scratch)).rejects.toThrow(/no generated package/);
    const older = mkdtempSync(join(scratch, 'older-'));
    writeFileSync(join(older, 'package.json'), JSON.stringify({ legsmith: { files: ['index.ts'] } }));
    await expect(verifyFolder(arm, older)).rejects.toThrow(/an older legsmith wrote this package/);
  });
});
