// Verifies a package's compiled files by importing them, as a user would.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { RobotModule } from '../../templates/runtime/api/module.js';
import type { selfTest, Vectors } from '../../templates/shipping/self-check.js';
import type { Files } from '../package/files.js';
import { bundlePaths } from '../package/manifest.js';
import type { PackagePlan } from '../compile/plan.js';
import { type Verification, verifyModule } from './index.js';

interface Loaded {
  /** The package, then its bundle if it has one. */
  modules: [path: string, module: RobotModule][];
  selfTest: typeof selfTest;
  vectors: Vectors;
}

/** From a new folder each time, since Node never reads a module's path twice. */
async function load(files: Files): Promise<Loaded> {
  const top = mkdtempSync(join(tmpdir(), 'legsmith-'));
  // Loaders such as tsx and test runners leave what is under node_modules as it is.
  const folder = join(top, 'node_modules', 'robot');
  const open = (path: string) => import(pathToFileURL(join(folder, path)).href);
  try {
    for (const [path, text] of files) {
      if (path.endsWith('.ts')) continue;
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    const bundles = (['esm', 'cjs'] as const).map((format) => bundlePaths({ format })[0]);
    const modules: Loaded['modules'] = [];
    for (const path of ['index.js', ...bundles.filter((bundle) => files.has(bundle))]) {
      const exported = await open(path);
      modules.push([path, path.endsWith('.cjs') ? exported.default : exported]);
    }
    return { modules, ...(await open('shipping/self-check.js')), ...(await open('vectors.js')) };
  } catch (error) {
    throw new Error(String(error).replaceAll(join(folder, '/'), ''), { cause: error });
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
}

/** `planFor` gets the tasks that the package says it has. */
export async function verifyFiles(
  files: Files,
  planFor: (tasks?: readonly string[]) => PackagePlan,
): Promise<Verification> {
  const total: Verification = { failures: [], errors: {}, notes: [] };
  const loaded = await load(files).catch(
    (error: Error) => void total.failures.push(`it does not load: ${error.message}`),
  );
  if (!loaded) return total;
  const plan = planFor(loaded.modules[0][1].model?.tasks);
  for (const [path, module] of loaded.modules) {
    const { failures, errors, notes } = verifyModule(module, plan);
    const outcome = failures.length === 0 ? loaded.selfTest(module, loaded.vectors) : undefined;
    if (outcome?.passed === false) failures.push(outcome.line);
    total.failures.push(
      ...failures.map((failure) => (path === 'index.js' ? failure : `${path}: ${failure}`)),
    );
    total.notes = notes;
    for (const [check, error] of Object.entries(errors))
      total.errors[check] = Math.max(total.errors[check] ?? 0, error);
  }
  return total;
}
