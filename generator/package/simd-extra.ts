// The kernels of `solveBatch` as WebAssembly SIMD.
import { createModule, type RobotModule } from '../../templates/runtime/api/module.js';
import { lanesOf } from '../../templates/runtime/simd/index.js';
import type { LaneKernels, SimdProgram } from '../../templates/runtime/simd/program.js';
import { emitWasm } from '../emit/wasm.js';
import { fitsLanes } from '../emit/wasm-kernel.js';
import { LEG, ROBOT } from '../kernels/memory.js';
import { type Field, Kernel, Sequence, type Slot } from '../symbolic/kernel.js';
import { liveDefinition } from '../compile/compile.js';
import type { Extra } from './extras.js';
import type { PackagePlan } from '../compile/plan.js';

type Entry = Kernel | Sequence;

function laneKernels({ definition }: PackagePlan): LaneKernels<Entry> {
  return {
    legs: definition.legs.map(({ trig, mode, shortcut }) => ({
      trig,
      mode,
      shortcut: shortcut && { ...shortcut, closedForm: shortcut.closedForm?.solve },
    })),
    systems: definition.systems.map(({ target, measure, solve }) =>
      fitsLanes([target, measure, solve]) ? { target, measure, solve } : undefined,
    ),
  };
}

/** The same tree, with each kernel's place in `entries` for the kernel. New ones are added there. */
function numberEntries(tree: unknown, entries: Entry[]): unknown {
  if (tree instanceof Kernel || tree instanceof Sequence) {
    return entries.includes(tree) ? entries.indexOf(tree) : entries.push(tree) - 1;
  }
  if (Array.isArray(tree)) return tree.map((member) => numberEntries(member, entries));
  return (
    tree &&
    Object.fromEntries(Object.entries(tree).map(([key, member]) => [key, numberEntries(member, entries)]))
  );
}

/** The last entry of each field that the drivers read or write whole. */
function driverSlots({ definition: { legs, lengths } }: PackagePlan): Slot[] {
  const joints = Math.max(...legs.map(({ size }) => size));
  const fields: [Field, number][] = [
    [ROBOT.pose, 6],
    [ROBOT.errorSquared, 1],
    [ROBOT.damping, 1],
    [LEG.q, joints],
    [LEG.dq, joints],
    [LEG.constants, lengths.constants ?? 0],
    [LEG.progress, 3],
    [LEG.signs, 6],
    [LEG.mode, 6],
  ];
  return fields.map(([field, length]) => ({ ...field, index: length - 1 }));
}

/** Nothing if no task fits the lanes, or if this Node has no WebAssembly, which binaryen itself is. */
export async function planSimd(plan: PackagePlan): Promise<SimdProgram | undefined> {
  const tree = laneKernels(plan);
  if (typeof WebAssembly === 'undefined' || !fitsLanes(tree.legs) || !tree.systems.some(Boolean))
    return undefined;
  const entries: Entry[] = [];
  const kernels = numberEntries(tree, entries) as LaneKernels<number>;
  const { bytes, layout } = await emitWasm(entries, {
    legCount: tree.legs.length,
    masked: [LEG.q, LEG.trig],
    reserved: driverSlots(plan),
  });
  const start = (field: Field) => 2 * layout.startOf(field);
  return {
    kernels,
    starts: {
      ...{ pose: start(ROBOT.pose), errorSquared: start(ROBOT.errorSquared), damping: start(ROBOT.damping) },
      ...{ q: start(LEG.q), dq: start(LEG.dq), constants: start(LEG.constants) },
      ...{ progress: start(LEG.progress), signs: start(LEG.signs), mode: start(LEG.mode) },
    },
    stride: 2 * layout.stride,
    code: Buffer.from(bytes).toString('base64'),
  };
}

export async function simdExtra(plan: PackagePlan): Promise<Extra | undefined> {
  const program = await planSimd(plan);
  if (!program) return undefined;
  return {
    constants: [
      {
        path: 'simd',
        name: 'simdProgram',
        summary: 'The kernels of `solveBatch` as WebAssembly, which takes two rows at once.',
        type: { name: 'SimdProgram', from: 'runtime/simd/program' },
        value: program,
      },
    ],
    imports: [{ name: 'lanesOf', from: 'runtime/simd/index' }],
    definitionMembers: ['simd: lanesOf(simdProgram)'],
  };
}

/** The solvers of `compile`, with SIMD behind `solveBatch`. A `program` is plain data that a worker thread can take. */
export async function simdModule(plan: PackagePlan, program?: SimdProgram): Promise<RobotModule> {
  program ??= await planSimd(plan);
  const definition = liveDefinition(plan);
  return createModule({ ...definition, parts: { ...definition.parts, simd: program && lanesOf(program) } });
}
