// What the generator hands to the SIMD lanes: the kernels of a solve again, for two rows at once.
import type { LegDefinition } from '../core/definition.js';
import { createMemory, doubles, type MemorySizes, type RobotMemory } from '../core/memory.js';

/**
 * Runs a kernel, by its number, for the rows that have a bit in `lanes`. A leg is given by where its `constants` and
 * its `q` start, in bytes. Having one entry lets V8 inline the call into WebAssembly.
 */
export type RunKernel = (kernel: number, lanes: number, constants: number, q: number) => void;

export type LaneSystem<Kernel = number> = Readonly<Record<'target' | 'measure' | 'solve', Kernel>>;

/** In the definition's order. A system is missing if WebAssembly lacks one of its operations. */
export interface LaneKernels<Kernel = number> {
  readonly legs: readonly Pick<LegDefinition<Kernel>, 'trig' | 'shortcut'>[];
  readonly systems: readonly (LaneSystem<Kernel> | undefined)[];
  /** Every leg's `trig`, and every leg's `mode`. */
  readonly trig: Kernel;
  readonly modes: Kernel;
}

export interface SimdProgram {
  readonly kernels: LaneKernels;
  /** The WebAssembly module, in base64. */
  readonly code: string;
}

export function bytesOf(sizes: MemorySizes): number {
  let bytes = 0;
  createMemory(sizes, (length) => ((bytes += 8 * length), doubles(length)));
  return bytes;
}

/**
 * The module's memory starts with a solver's memory for each lane. The kernels keep there only the fields that
 * drivers use, and the others side by side for both lanes, further on.
 */
export function laneMemory(sizes: MemorySizes, buffer: ArrayBuffer, lane: number): RobotMemory {
  let end = lane * bytesOf(sizes);
  return createMemory(sizes, (length) => new Float64Array(buffer, (end += 8 * length) - 8 * length, length));
}
