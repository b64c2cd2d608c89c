import { ESLint } from 'eslint';
import { check, resolveConfig } from 'prettier';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadModel, parseModel } from '../../generator/index.js';
import { HEADER } from '../../generator/package/files.js';
import { folderName, npmName } from '../../generator/package/names.js';
import { planPackage } from '../../generator/compile/plan.js';
import { packagePath } from '../../generator/support/root.js';
import { packageScript } from '../../generator/package/script.js';
import { packageSources } from '../../generator/package/sources.js';
import { armText } from './support.js';

const isCopied = (path) => /^(runtime|shipping)\//.test(path);

describe("a package's sources", () => {
  const plan = () => planPackage(loadModel(packagePath('models/planar-three-rrr.yaml')), { tasks: ['2T1R'] });
  let sources;
  beforeAll(async () => {
    sources = await packageSources(plan());
  });

  it('are the same on every run', async () => {
    expect(await packageSources(plan())).toEqual(sources);
  });

  it("pass the repository's format check and linter", async () => {
    const eslint = new ESLint({ cwd: packagePath() });
    for (const [path, text] of sources) {
      if (isCopied(path)) continue;
      const filepath = packagePath('generated/robot', path);
      expect(await check(text, { ...(await resolveConfig(filepath)), filepath }), path).toBe(true);
      if (path.endsWith('.ts'))
        expect((await eslint.lintText(text, { filePath: filepath }))[0].messages).toEqual([]);
    }
  });

  it('carry the header, import only each other, and head each kernel with its cost', () => {
    for (const [path, text] of sources) {
      expect(path === 'package.json' || text.startsWith(HEADER), path).toBe(true);
      expect(text, path).not.toMatch(/from '[^.]|require\(/);
    }
    expect(sources.get('kernels/rows.ts')).toMatch(/ \* \d+ operations\.\n \*\/\nexport function/);
    const manifest = JSON.parse(sources.get('package.json'));
    expect(manifest.type).toBe('module');
    expect(manifest).not.toHaveProperty('dependencies');
  });
});

describe("a user's names", () => {
  it('stay text in code, comments, paths and pages', async () => {
    const name = 'a*/b `${x}` "\\\' </script><!-- <script> {{x}} $& Bein_ü';
    const text = armText(name)
      .replace(/arm(?=[:,])/g, JSON.stringify('../*/ boom'))
      .replace('{ type: R,', () => `{ name: ${JSON.stringify(name)}, type: R,`);
    const plan = planPackage(parseModel(text));
    for (const [path, source] of await packageSources(plan)) {
      expect(path).toMatch(/^([\w-]+\/)*[\w-]+\.(ts|json)$/);
      if (path !== 'model.ts') expect(source, path).not.toContain('a*/b');
    }
    const script = await packageScript(plan, { globalName: 'robot' });
    expect(script).not.toMatch(/<\/script|<!--|<script>/i);
    const { model, createSolver } = new Function(`${script}; return robot;`)();
    expect([model.name, model.joints[0].name]).toEqual([name, name]);
    expect(createSolver().solve([0.5, 0.2, 0, 0, 0, 1], [...model.home])).toBe('solved');
  });

  it.each([
    ['6-ups', '6-ups', '6-ups-kinematics'],
    ['My Robot', 'My-Robot', 'my-robot-kinematics'],
    ['Bein_ü', 'Bein_ü', 'bein_u-kinematics'],
    ['../../x', 'x', 'x-kinematics'],
    ['..', 'robot', 'robot-kinematics'],
    ['</script>', 'script', 'script-kinematics'],
    ['NUL', 'robot-NUL', 'nul-kinematics'],
    ['机器人', '机器人', 'robot-kinematics'],
  ])('give a safe folder and a valid npm name: %s', (name, folder, npm) => {
    expect([folderName(name), npmName(name)]).toEqual([folder, npm]);
  });
});
