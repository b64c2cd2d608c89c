// The names that users' programs and scripts rely on.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseDocument } from 'yaml';
import { unpack } from './archive.js';
import { fixture, importFile } from './product.js';

const ts = createRequire(import.meta.url)('typescript');

const setOf = (names) => Object.fromEntries([...names].sort().map((name) => [name, true]));
const exportsOf = async (file) => shapeOf({ ...(await importFile(file)) });

/** The keys and the types of a value. A list is represented by its first entry. */
function shapeOf(value) {
  if (Array.isArray(value)) return { listOf: value.length > 0 ? shapeOf(value[0]) : undefined };
  if (value === null || typeof value !== 'object') return value === null ? 'null' : typeof value;
  // The keys of an operation count are data: they change with the derivation.
  const shapeAt = (key) => (/byKind$/i.test(key) ? {} : shapeOf(value[key]));
  return Object.fromEntries(Object.keys(value).map((key) => [key, shapeAt(key)]));
}

/** For each entry's declarations: the exports, and the public members of those that are types. */
function typesOf(entries) {
  const declarations = entries.map((entry) => entry.replace(/\.js$/, '.d.ts'));
  const program = ts.createProgram(declarations, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const isPublic = ({ valueDeclaration: node }) =>
    !node || !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const membersOf = (symbol) => checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isPublic);
  return declarations.map((file) =>
    Object.fromEntries(
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
        .map((symbol) => [symbol.name, setOf(membersOf(symbol).map(({ name }) => name))]),
    ),
  );
}

/** A package or a bundle: its exports, and those of the declared members that its objects really have. */
async function observeModule(file, types) {
  const { model, createSolver, createTracker } = await importFile(file);
  const [solver, tracker] = [createSolver(), createTracker()];
  const present = (object, type) => setOf(Object.keys(type).filter((name) => name in object));
  return {
    exports: await exportsOf(file),
    solver: present(solver, types.Solver),
    tracker: present(tracker, types.Tracker),
    fault: present(tracker.fault, types.TrackFault),
    solutions: present(solver.solveAll(model.homePose), { exhaustive: true, status: true }),
  };
}

/** Each flag, with whether it takes a value and with its choices. */
function flagsIn(help) {
  const entries = help.split(/^ {2}(?=-)/m).slice(1);
  return Object.fromEntries(
    entries.flatMap((entry) => {
      const [, names, value = 'none'] = /^((?:-\w, )?--[\w-]+)(?: ([<[]))?/.exec(entry);
      const choices = /\(choices:((?:\s+"[^"]+",?)+)/.exec(entry)?.[1].match(/(?<=\s")[^"]+/g) ?? [];
      return names.split(', ').map((name) => [name, { value, choices: setOf(choices) }]);
    }),
  );
}

/** The released study, with one structure and an easy, short search. */
function narrowStudy(file) {
  const study = parseDocument(readFileSync(file, 'utf8'));
  const narrowed = {
    enumerate: { legs: ['PUU'], base: ['vertical'], platform: ['vertical'] },
    constraints: { maxCondition: 1000, selfCollision: false, maxTravel: { slider: 10 } },
    search: { population: 12, generations: 4, samples: 2, designs: 2 },
  };
  for (const [section, values] of Object.entries(narrowed))
    for (const [key, value] of Object.entries(values)) study.setIn([section, key], value);
  writeFileSync(file, String(study));
}

const COMMANDS = ['generate', 'verify', 'solve', 'inspect', 'import', 'track', 'map', 'report', 'synthesize'];
const PATH = 'arm.yaml --task 2T0*R --waypoints path.csv --dt 0.02';
const STUDY = 'synthesize models/studies/pick-and-place.yaml --threads 1 --json';

const JSON_RUNS = {
  generate: 'generate arm.yaml -o arm --tasks 2T1R --bundle --with tracker,simd,velocities,clearance --json',
  verify: 'verify arm.yaml arm --json',
  'solve --pose': 'solve arm.yaml --pose 0.4,0.5,0,0,0,1.8 --json',
  'solve --all': 'solve arm.yaml --pose 0.4,0.5,0,0,0,1.8 --all --json',
  'solve --poses': 'solve arm.yaml --poses pose.csv --json',
  inspect: 'inspect arm.yaml --json',
  'inspect --what residual': 'inspect arm.yaml --what residual --json',
  'inspect --what cost': 'inspect arm.yaml --what cost --json',
  import: 'import arm.csv --convention dh --json',
  track: `track ${PATH} --json`,
  map: `map ${PATH} --grid 4x9 --draw local --svg map.svg --json`,
  report: 'report arm.yaml --json',
  'synthesize --list': `${STUDY} --list`,
  synthesize: `${STUDY} -o results`,
};

const CSV_RUNS = {
  'solve --all': 'solve arm.yaml --pose 0.4,0.5,0,0,0,1.8 --all',
  'solve --poses': 'solve arm.yaml --poses path.csv',
  'solve --search': 'solve arm.yaml --poses path.csv --search',
  track: `track ${PATH}`,
  map: `map ${PATH} --grid 4x9`,
};

const HELP_RUNS = Object.fromEntries(COMMANDS.map((name) => [name, `${name} --help`]));

/** Works in `folder`, where it generates over the released package in `arm/`. */
export async function observeInterface(product, folder) {
  cpSync(fixture('inputs'), folder, { recursive: true });
  cpSync(fixture('models'), join(folder, 'models'), { recursive: true });
  narrowStudy(join(folder, 'models/studies/pick-and-place.yaml'));
  unpack(fixture('generated.json.br'), join(folder, 'arm'));

  const groups = [JSON_RUNS, CSV_RUNS, HELP_RUNS];
  const outputs = await product.run(groups.flatMap(Object.values), folder);
  const read = (runs, parse) =>
    Object.fromEntries(Object.entries(runs).map(([name, line]) => [name, parse(outputs.get(line))]));
  const columnsIn = (text) => text.split('\n')[0].split(',');
  const columnsOf = (file) => columnsIn(readFileSync(join(folder, 'results', file), 'utf8'));

  const entries = [product.entry('.'), product.entry('./rotations'), join(folder, 'arm/index.js')];
  const [library, rotations, generated] = typesOf(entries);
  // 0.1.0 declares this function by accident, as a type, so no program can call it.
  delete generated.buildTracker;
  const { compile, loadModel } = await importFile(entries[0]);
  return {
    exports: {
      library: await exportsOf(entries[0]),
      rotations: await exportsOf(entries[1]),
      compiled: shapeOf(compile(loadModel(join(folder, 'arm.yaml')))),
      package: await observeModule(entries[2], generated),
      bundle: await observeModule(join(folder, 'arm/bundle.mjs'), generated),
    },
    types: { library, rotations, package: generated },
    flags: read(HELP_RUNS, flagsIn),
    json: read(JSON_RUNS, (text) => shapeOf(JSON.parse(text))),
    columns: {
      ...read(CSV_RUNS, columnsIn),
      'front.csv': columnsOf('front.csv'),
      'paths/design-01.csv': columnsOf('paths/design-01.csv'),
    },
  };
}
