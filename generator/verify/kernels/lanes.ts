// Each SIMD kernel runs beside its scalar twin, which the other checks vouch for, and must give the same bits. A batch
// alone would not show a lane that misjudges its own error or branch on rows where that happens not to matter.
import { endianness } from 'node:os';
import type { LegDefinition, LegKernel, RobotKernel } from '../../../templates/runtime/core/definition.js';
import type { LegMemory, RobotMemory } from '../../../templates/runtime/core/memory.js';
import type { lanesOf } from '../../../templates/runtime/simd/index.js';
import { load } from '../../../templates/runtime/simd/load.js';
import { laneMemory } from '../../../templates/runtime/simd/program.js';
import type { SolverDefinition } from '../../../templates/runtime/solving/parts.js';
import type { Findings } from '../findings.js';
import type { TestPoint } from '../samples.js';
import type { Subject } from '../subject.js';
import { DAMPING } from './steps.js';

const BOTH_LANES = 3;

/** A module that declares the type of a function with one vector parameter. */
const SIMD_PROBE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 1, 0x7b, 0);

export function hostRunsSimd(): boolean {
  try {
    new WebAssembly.Memory({ initial: 1, maximum: 1 });
    return WebAssembly.validate(SIMD_PROBE) && endianness() === 'LE';
  } catch {
    return false;
  }
}

/** The lanes keep only these where a driver can see them. Every other field leads to one of them. */
const resultsOf = ({ q, dq, progress, mode }: LegMemory): number[] => [...q, ...dq, ...progress, ...mode];

/** In an order in which the result of each kernel counts. */
const kernelsOf = <Kernel>({ trig, shortcut }: Pick<LegDefinition<Kernel>, 'trig' | 'shortcut'>) =>
  shortcut
    ? [
        shortcut.localTarget,
        trig,
        shortcut.poseError,
        shortcut.thirdOrderStep,
        shortcut.poseError,
        shortcut.closedForm?.solve,
      ].filter((kernel) => kernel !== undefined)
    : [];

/** `samples` holds one for each lane. */
export function checkLanes(subject: Subject, samples: TestPoint[], findings: Findings): void {
  const states = samples.map(() => subject.state());
  const definition = states[0].definition as SolverDefinition;
  if (subject.solver().simdRows === undefined) return;
  const { program } = definition.parts.simd as ReturnType<typeof lanesOf>;
  if (!hostRunsSimd()) return findings.note('the SIMD kernels were not checked: they cannot run here');
  const module = load(program.code);
  if (!module) return void findings.expect(false, 'SIMD', '', 'the WebAssembly module does not load');
  const twins = states.map(({ memory }) => memory);
  const lanes = twins.map((_, lane) => laneMemory(definition, module.heap.buffer, lane));
  lanes[0].legs.forEach(({ constants }, leg) => constants.set(twins[0].legs[leg].constants));

  const compare = (title: string, read: (memory: RobotMemory) => number[]) =>
    findings.compare('SIMD', subject.titled(title), {
      actual: lanes.flatMap(read),
      expected: twins.flatMap(read),
      scale: () => 1,
      tolerance: 0,
    });
  const run = (title: string, scalar: RobotKernel, kernel: number) => {
    twins.forEach((twin) => scalar(twin));
    module.run(kernel, BOTH_LANES, 0, 0);
    compare(title, ({ errorSquared, legs }) => [...errorSquared, ...legs.flatMap(resultsOf)]);
  };
  const eachLeg =
    (name: 'trig' | 'mode'): RobotKernel =>
    (memory) =>
      definition.legs.forEach((own, leg) => own[name]?.(memory.legs[leg], memory));

  program.kernels.systems.forEach((system, i) => {
    if (!system) return;
    const scalar = definition.systems[i];
    const task = subject.tasks[definition.tasks.findIndex((own) => own.system === i)];
    samples.forEach(({ pose, q }, lane) => {
      for (const memory of [lanes[lane], twins[lane]]) {
        memory.pose.set(pose);
        memory.q.set(q);
        memory.damping[0] = DAMPING;
        for (const { signs } of memory.legs) signs.fill(lane === 0 ? 1 : -1);
      }
    });
    run('working modes', eachLeg('trig'), program.kernels.trig);
    run('working modes', eachLeg('mode'), program.kernels.modes);
    // Twice, since a sum that is not cleared shows only then.
    for (const name of ['target', 'measure', 'solve', 'measure', 'solve'] as const)
      run(task, scalar[name], system[name]);
    if (!subject.holdsAll(task)) return;
    lanes[0].legs.forEach(({ constants, q }, leg) => {
      const kernels = kernelsOf(program.kernels.legs[leg]);
      kernelsOf<LegKernel>(definition.legs[leg]).forEach((twinKernel, n) => {
        for (const twin of twins) twinKernel(twin.legs[leg], twin);
        module.run(kernels[n], BOTH_LANES, constants.byteOffset, q.byteOffset);
        compare(`leg ${leg + 1}`, ({ legs }) => resultsOf(legs[leg]));
      });
    });
  });
}
