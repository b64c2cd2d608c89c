// One sequence of kernels in JavaScript and in C. Both copy a pose and a seed in, run it, and copy the joints out.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { laneLayout } from '../../generator/compile/simd.js';
import { emitProgram } from '../../generator/emit/functions.js';
import { instantiate } from '../../generator/emit/instantiate.js';
import { packagePath } from '../../generator/support/root.js';
import type { Sequence } from '../../generator/symbolic/kernel.js';
import type { RobotKernel } from '../../templates/runtime/core/definition.js';
import type { MemorySizes, RobotMemory } from '../../templates/runtime/core/memory.js';
import { laneMemory } from '../../templates/runtime/simd/program.js';
import type { Cases, Run, Skipped } from '../rivals/job.js';
import { printC } from './print.js';

/** Goes through the cases so many times, and gives the time of the quickest round. */
export type Contestant = (rounds: number) => Run;

function runCases(
  kernels: RobotKernel,
  memory: RobotMemory,
  { poses, seeds }: Cases,
  qs: Float64Array,
): void {
  const { pose, q } = memory;
  const size = q.length;
  for (let n = 0; 6 * n < poses.length; n++) {
    for (let i = 0; i < 6; i++) pose[i] = poses[6 * n + i];
    for (let i = 0; i < size; i++) q[i] = seeds[size * n + i];
    kernels(memory);
    for (let i = 0; i < size; i++) qs[size * n + i] = q[i];
  }
}

export function inJavaScript(sequence: Sequence, memory: RobotMemory, cases: Cases): Contestant {
  const kernels = instantiate(emitProgram(sequence), sequence) as RobotKernel;
  const qs = new Float64Array(cases.seeds.length);
  return (rounds) => {
    let least = Infinity;
    for (let round = 0; round < rounds; round++) {
      const start = performance.now();
      runCases(kernels, memory, cases, qs);
      least = Math.min(least, performance.now() - start);
    }
    return { qs, seconds: least / 1000 };
  };
}

/** Of `memory` it takes the legs' constants and the damping. The program is bench/.build/twin-NAME. */
export function inC(
  name: string,
  flags: string[],
  sequence: Sequence,
  sizes: MemorySizes,
  memory: RobotMemory,
  { poses, seeds }: Cases,
): Contestant | Skipped {
  const layout = laneLayout(sizes);
  const program = packagePath('bench/.build', `twin-${name}`);
  mkdirSync(packagePath('bench/.build'), { recursive: true });
  writeFileSync(`${program}.c`, printC(sequence, layout));
  // Without the flag, every root would come with a branch that sets errno.
  const sources = [`${program}.c`, packagePath('bench/twin/driver.c')];
  const build = spawnSync('gcc', [...flags, '-fno-math-errno', ...sources, '-o', program, '-lm'], {
    encoding: 'utf8',
  });
  if (build.error) return { skipped: 'there is no gcc' };
  if (build.status !== 0)
    return { skipped: `gcc ${flags.join(' ')} failed: ${/error: (.*)/.exec(build.stderr)?.[1]}` };

  const cells = new Float64Array(layout.bytes / 8);
  const block = laneMemory(sizes, cells.buffer, 0);
  block.damping.set(memory.damping);
  block.legs.forEach(({ constants }, leg) => constants.set(memory.legs[leg].constants));
  const joints = Array.from(block.q, (_, i) => block.q.byteOffset / 8 + i);
  const head = [cells.length, poses.length / 6, joints.length, block.pose.byteOffset / 8];
  return (rounds) => {
    const input = Float64Array.from([rounds, ...head, ...joints, ...cells, ...poses, ...seeds]);
    const output = new Float64Array(Uint8Array.from(execFileSync(program, { input })).buffer);
    return { qs: output.subarray(1), seconds: output[0] };
  };
}
