// Verifies a package as it is on disk.
import { InputError } from '../support/input-error.js';
import type { Mechanism } from '../mechanism/mechanism.js';
import { PackageFolder } from '../install/folder.js';
import { isDerived } from '../package/manifest.js';
import { type PackagePlan, planPackage } from '../compile/plan.js';
import { isIntact } from '../package/checksum.js';
import { branchesIn, compileSources } from '../package/typescript.js';
import { verifyFiles } from './files.js';
import type { Verification } from './index.js';

/** A folder with sources alone, as in a repository, is compiled in memory. Nothing in it is changed. */
export async function verifyFolder(mechanism: Mechanism, path: string): Promise<Verification> {
  const { listed, files } = new PackageFolder(path);
  if (listed.length === 0) {
    throw new InputError('there is no generated package here: run "legsmith generate" first', { file: path });
  }
  const derived = [...files].filter(([file]) => isDerived(file));
  const compiled = derived.length === 0 ? compileSources(files) : undefined;
  const faults = [
    ...listed
      .filter((file) => !files.has(file) && !(compiled && isDerived(file)))
      .map((file) => `${file} is missing`),
    ...derived
      .filter(([file, text]) => !isIntact(file, text, files))
      .map(([file]) => `${file} does not match its source: one of them was changed`),
    ...(compiled?.failures ?? branchesIn(files)),
  ];
  const verification = await verifyFiles(new Map([...files, ...(compiled?.files ?? [])]), (tasks) =>
    planWith(mechanism, tasks),
  );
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
