import { spawn } from 'node:child_process';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { armText, edit, snapshot } from '../package/support.js';
import { legsmith, scratchFolder, START } from '../support/cli.js';

const cwd = scratchFolder();
const run = (...args) => legsmith(args, { cwd });
const save = (name, text) => writeFileSync(join(cwd, name), text);

const urdf = (length) => `<robot name="pendulum"><link name="a"/><link name="b"/><link name="c"/>
  <joint name="swing" type="continuous"><parent link="a"/><child link="b"/><axis xyz="0 0 1"/></joint>
  <joint name="rod" type="fixed"><parent link="b"/><child link="c"/><origin xyz="${length} 0 0"/></joint></robot>`;

describe('generate and verify', () => {
  it('write to generated/<name>, and notice damage there', async () => {
    save('arm.yaml', armText('My Arm'));
    save('.prettierrc', '{ "useTabs": true }');
    const { status, stdout, stderr } = await run('generate', 'arm.yaml');
    expect(stdout).toMatch(
      /^My Arm: mobility 3 \(2T1R\), verified\n.*closed form.*largest error.*generated.My-Arm/s,
    );
    expect(status).toBe(0);
    expect(stderr).toMatch(/^My Arm: deriving took [\d.]+ s\n(My Arm: [a-z-]+ took [\d.]+ s\n){4}$/);
    expect(readFileSync(join(cwd, 'generated/My-Arm/.src/model.ts'), 'utf8')).not.toContain('\t');

    save('other.yaml', armText('other'));
    const checked = await run('generate', 'arm.yaml', 'other.yaml', '--check', '--json', '-o', 'generated');
    expect(checked.status).toBe(1);
    expect(JSON.parse(checked.stdout)).toMatchObject([
      { upToDate: true },
      { upToDate: false, outDir: join('generated', 'other') },
    ]);

    edit(cwd, 'generated/My-Arm/index.js', 'frame[0] = ', 'frame[0] = 1 + ');
    expect(await run('verify', 'arm.yaml')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/forward \(leg 1\)/),
    });
  });

  it('refuse two models that would share a folder', async () => {
    save('one.yaml', armText('a/b'));
    save('two.yaml', armText('A b'));
    const { status, stderr } = await run('generate', 'one.yaml', 'two.yaml', '-o', 'both');
    expect([status, existsSync(join(cwd, 'both'))]).toEqual([2, false]);
    expect(stderr).toMatch(/^error: one\.yaml and two\.yaml would both go to [^\n]+\n$/);
  });
});

describe('generate --watch', () => {
  it('keeps the last good output on an error, and follows a URDF file that is saved by rename', async () => {
    save('pendulum.urdf', urdf(0.25));
    save(
      'watched.yaml',
      'legsmith: 1\nname: p\nlegTypes: { p: { urdf: pendulum.urdf } }\nlegs: [{ type: p }]\ntasks: [3T3R]',
    );
    const child = spawn(
      process.execPath,
      [...START, 'generate', 'watched.yaml', '-o', 'watched', '--watch'],
      {
        cwd,
      },
    );
    onTestFinished(() => void child.kill());
    let messages = '';
    child.stderr.on('data', (text) => (messages += text));
    const runs = (count) =>
      vi.waitFor(() => expect(messages.match(/watching/g)).toHaveLength(count), 100_000);
    const replace = (text) => {
      save('next.tmp', text);
      renameSync(join(cwd, 'next.tmp'), join(cwd, 'pendulum.urdf'));
    };
    await runs(1);
    const good = snapshot(join(cwd, 'watched'));
    replace('<robot');
    await runs(2);
    expect(messages).toMatch(/error: .*pendulum\.urdf/);
    expect(snapshot(join(cwd, 'watched'))).toEqual(good);
    replace(urdf(0.375));
    await runs(3);
    expect(snapshot(join(cwd, 'watched'))['index.js']).toContain('0.375');
  });
});

describe('import', () => {
  it('writes a model file, and replaces one only with --force', async () => {
    save('source.urdf', urdf(0.25));
    save('taken.yaml', 'mine');
    expect(await run('import', 'source.urdf', '-o', 'taken.yaml')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--force/),
    });
    expect((await run('import', 'source.urdf', '-o', 'source.urdf', '--force')).status).toBe(2);
    expect(snapshot(cwd)).toMatchObject({ 'taken.yaml': 'mine', 'source.urdf': urdf(0.25) });
    expect((await run('import', 'source.urdf', '-o', 'taken.yaml', '--force')).status).toBe(0);
    const { stdout } = await run('solve', 'taken.yaml', '--task', '3T', '--pose', '0,0.25,0,0,0,0', '--deg');
    expect(stdout).toMatch(/swing +(90|89\.99999)/);
  });
});
