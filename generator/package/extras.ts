// Optional parts. A package has all that apply to its robot, and a bundle only those that are asked for.
import { InputError } from '../support/input-error.js';
import { quote } from '../support/wording.js';
import type { KernelSet } from './kernel-files.js';
import type { PackagePlan } from '../compile/plan.js';
import type { Import } from './skeletons.js';
import { simdExtra } from './simd-extra.js';
import { trackingExtra } from './tracking-extra.js';

/** A file that exports one value, printed by `literalOf`. Kernels in it become imports. */
export interface Constant {
  /** The file's path, without an ending. */
  path: string;
  name: string;
  summary: string;
  /** One of the runtime's types, or a built-in one such as `string`. */
  type: Import | string;
  value: unknown;
}

export interface Extra {
  part?: string;
  kernels?: KernelSet;
  /** index.ts imports each of them. */
  constants: Constant[];
  /** What the solvers' blueprint gains, as members of an object literal over those constants. */
  definitionMembers?: string[];
  /** What else index.ts imports, and the code that is added at its end. `blueprint` is in scope there. */
  imports?: Import[];
  exports?: string;
}

/** For a part without kernels of its own. */
const driversOnly = (part: string) => (): Extra => ({ constants: [], part });

/** By the names that `--with` takes. A builder returns nothing for a robot that cannot have its part. */
const BUILDERS: Record<string, (plan: PackagePlan) => Promise<Extra | undefined> | Extra | undefined> = {
  tracker: trackingExtra,
  clearance: driversOnly('clearance'),
  velocities: driversOnly('velocities'),
  simd: simdExtra,
};

export function checkExtraNames(names: readonly string[]): void {
  const unknown = names.find((name) => !Object.hasOwn(BUILDERS, name));
  if (unknown === undefined) return;
  const known = Object.keys(BUILDERS).join(', ') || 'none';
  throw new InputError(`unknown optional part ${quote(unknown)}; the optional parts are: ${known}`);
}

export async function buildExtras(
  plan: PackagePlan,
  names: readonly string[] = Object.keys(BUILDERS),
): Promise<Map<string, Extra>> {
  checkExtraNames(names);
  const extras = new Map<string, Extra>();
  for (const [name, build] of Object.entries(BUILDERS)) {
    const extra = names.includes(name) ? await build(plan) : undefined;
    if (extra) extras.set(name, extra);
  }
  return extras;
}
