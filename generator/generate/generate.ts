// From a mechanism to a verified package on disk.
import { InputError } from '../support/input-error.js';
import type { Mechanism } from '../mechanism/mechanism.js';
import { quote, suggestion } from '../support/wording.js';
import { verifyFiles } from '../verify/files.js';
import { bundleFiles } from '../package/bundle.js';
import { buildExtras, checkExtraNames, type Extra } from '../package/extras.js';
import type { Files } from '../package/files.js';
import { type Differences, PackageFolder } from '../install/folder.js';
import { install } from '../install/install.js';
import { type BundleChoice, bundlePaths, listedPaths, MANIFEST } from '../package/manifest.js';
import { defaultFolder } from '../package/names.js';
import { type CompileOptions, type PackagePlan, planPackage } from '../compile/plan.js';
import { withChecksum } from '../package/checksum.js';
import { packageSources } from '../package/sources.js';
import { compileSources } from '../package/typescript.js';
import { VerificationError } from '../verify/verification-error.js';

export interface GenerateOptions extends CompileOptions {
  /** The package's own folder. Default: `generated/<name>`. */
  outDir?: string;
  /** Writes nothing, and tells how the folder differs from what would be written. */
  check?: boolean;
  /** Also writes the package as one minified file. `true` is `esm`. */
  bundle?: boolean | 'esm' | 'cjs';
  /** The optional parts that the bundle keeps. Default: none. */
  with?: readonly string[];
}

/** Paths count from `outDir`. The differences are those that `check` finds, and are empty without it. */
export interface GenerateResult extends Differences {
  name: string;
  outDir: string;
  mobility: number;
  kind: string;
  tasks: string[];
  /** For each leg type that has one. */
  closedForms: { legType: string; description: string }[];
  warnings: string[];
  /** Whether the folder now holds what the model gives: false only where `check` finds a difference. */
  upToDate: boolean;
  written: string[];
  removed: string[];
  bundle?: { path: string; bytes: number };
  /** The largest error of each comparison with the reference, relative to the robot's size. Empty with `check`. */
  errors: Record<string, number>;
  /** What verification could not check on this robot. */
  notes: string[];
}

const OPTIONS: (keyof GenerateOptions)[] = ['outDir', 'tasks', 'check', 'bundle', 'with'];

export async function generate(mechanism: Mechanism, options: GenerateOptions = {}): Promise<GenerateResult> {
  checkArguments(mechanism, options);
  const bundle = bundleChoice(options);
  const outDir = options.outDir ?? defaultFolder(mechanism.name);
  const folder = new PackageFolder(outDir);
  const plan = planPackage(mechanism, { tasks: options.tasks });
  const extras = await buildExtras(plan);
  const sources = await packageSources(plan, { extras: [...extras.values()], bundle });
  const paths = [MANIFEST, ...(listedPaths(sources.get(MANIFEST) as string) as string[])];
  const result = describe(plan, outDir);
  if (options.check) {
    const differences = folder.differences(sources, paths);
    return { ...result, ...differences, upToDate: Object.values(differences).flat().length === 0 };
  }

  folder.claim(paths);
  const files = await build(plan, sources, extras, bundle);
  const { failures, errors, notes } = await verifyFiles(files, () => plan);
  if (failures.length > 0) throw new VerificationError(failures);
  const path = bundle && bundlePaths(bundle)[0];
  const lacking = bundle?.with.filter((name) => !extras.has(name)) ?? [];
  return {
    ...result,
    ...install(files, outDir),
    warnings: [
      ...result.warnings,
      ...lacking.map((name) => `the bundle has no ${name}: this robot cannot have one`),
    ],
    bundle: path ? { path, bytes: Buffer.byteLength(files.get(path) as string) } : undefined,
    errors,
    notes,
  };
}

/** The sources, with everything that is made from them. */
async function build(
  plan: PackagePlan,
  sources: Files,
  extras: Map<string, Extra>,
  bundle?: BundleChoice,
): Promise<Files> {
  const { files, failures, program } = compileSources(sources);
  if (failures.length > 0) throw new VerificationError(failures);
  const kept = bundle?.with.flatMap((name) => extras.get(name) ?? []) ?? [];
  const derived = [...files, ...(bundle ? await bundleFiles(sources, program, plan, kept, bundle) : [])];
  return new Map([
    ...sources,
    ...derived.map(([path, text]) => [path, withChecksum(path, text, sources)] as const),
  ]);
}

function checkArguments(mechanism: Mechanism, options: GenerateOptions): void {
  if (!Array.isArray(mechanism?.legs))
    throw new InputError('generate takes what loadModel or parseModel returns');
  if (typeof options !== 'object') throw new InputError('the options must be an object, such as { outDir }');
  const unknown = Object.keys(options).find((key) => !(OPTIONS as string[]).includes(key));
  if (unknown) throw new InputError(`unknown option ${quote(unknown)}${suggestion(unknown, OPTIONS)}`);
  if (options.outDir === '') throw new InputError('the name of the output folder is empty');
}

function bundleChoice({ bundle = false, with: parts = [] }: GenerateOptions): BundleChoice | undefined {
  if (![true, false, 'esm', 'cjs'].includes(bundle)) {
    throw new InputError(`unknown bundle format ${quote(String(bundle))}: give esm or cjs`);
  }
  if (!bundle && parts.length > 0)
    throw new InputError('optional parts are chosen only for a bundle: a package has all');
  checkExtraNames(parts);
  return bundle ? { format: bundle === true ? 'esm' : bundle, with: [...new Set(parts)].sort() } : undefined;
}

function describe({ mechanism, model, analysis, derivation }: PackagePlan, outDir: string): GenerateResult {
  const closedForms = new Map(
    derivation.closedForms.flatMap((form, leg) =>
      form ? [[mechanism.legs[leg].type, form.description] as const] : [],
    ),
  );
  return {
    ...{ name: model.name, outDir, mobility: model.mobility, kind: model.kind, tasks: [...model.tasks] },
    closedForms: [...closedForms].map(([legType, description]) => ({ legType, description })),
    warnings: analysis.warnings,
    ...{
      upToDate: true,
      stale: [],
      missing: [],
      obsolete: [],
      written: [],
      removed: [],
      errors: {},
      notes: [],
    },
  };
}
