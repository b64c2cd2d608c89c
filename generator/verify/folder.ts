// Verifies a package as it is on disk.
import { type PackagePlan, planPackage } from '../compile/plan.js';
import { PackageFolder } from '../install/folder.js';
import type { Mechanism } from '../mechanism/mechanism.js';
import { digestOf, isIntact } from '../package/checksum.js';
import { inSourceFolder, SOURCE_FOLDER, sourcesAmong } from '../package/files.js';
import { link } from '../package/link.js';
import { kindOf, missingPaths, PACKAGE_PATHS } from '../package/manifest.js';
import { withRuntime } from '../package/runtime.js';
import { branchesIn, checkSources } from '../package/typescript.js';
import { InputError } from '../support/input-error.js';
import { verifyFiles } from './files.js';
import type { Verification } from './index.js';

/** A folder with sources alone, as in a repository, is built in memory. Nothing in it is changed. */
export async function verifyFolder(mechanism: Mechanism, path: string): Promise<Verification> {
  const { listed, files } = new PackageFolder(path);
  if (listed.length === 0) {
    throw new InputError('there is no generated package here: run "legsmith generate" first', { file: path });
  }
  if (!listed.some((file) => file.startsWith(SOURCE_FOLDER))) {
    throw new InputError('an older legsmith wrote this package: run "legsmith generate" again', {
      file: path,
    });
  }
  const faults = missingPaths(listed, (file) => files.has(file)).map((file) => `${file} is missing`);
  const sources = withRuntime(sourcesAmong(files));
  const whole = new Map([...files, ...inSourceFolder(sources)]);
  const built = [...files].filter(([file]) => kindOf(file) === 'built');
  if (built.length > 0) {
    const digest = digestOf(whole);
    const changed = built.filter(([, text]) => !isIntact(text, digest));
    faults.push(...changed.map(([file]) => `${file} does not match its sources: one of them was changed`));
    faults.push(...branchesIn(sources));
  } else {
    faults.push(...checkSources(sources).faults);
    // What keeps the sources from being linked is among the faults.
    const module = await link(sources, 'index.ts').catch((error) =>
      faults.length > 0 ? undefined : Promise.reject(error),
    );
    if (module === undefined) return { failures: faults, errors: {}, notes: [] };
    whole.set(PACKAGE_PATHS.module, module);
  }
  const verification = await verifyFiles(whole, (tasks) => planWith(mechanism, tasks));
  return { ...verification, failures: [...faults, ...verification.failures] };
}

/** If the robot cannot do the package's tasks, the package is at fault, which the comparison will say. */
function planWith(mechanism: Mechanism, tasks?: readonly string[]): PackagePlan {
  try {
    return planPackage(mechanism, { tasks: Array.isArray(tasks) ? tasks : undefined });
  } catch (error) {
    if (error instanceof InputError) return planPackage(mechanism);
    throw error;
  }
}
