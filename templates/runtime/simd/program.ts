// What the generator hands to the SIMD drivers: the kernels of a solve again, for two rows at once.

/** A set of lanes has a bit for each. */
export const BOTH = 3;

/** It changes `q` and `trig` only in the given lanes, and its other outputs in both. */
export type LaneKernel = (leg: number, lanes: number) => void;

export interface LaneShortcut<Kernel = LaneKernel> {
  readonly localTarget: Kernel;
  readonly poseError: Kernel;
  readonly thirdOrder?: { readonly thirdOrderStep: Kernel; readonly updateSinCos: Kernel };
  readonly closedForm?: Kernel;
}

export interface LaneLeg<Kernel = LaneKernel> {
  readonly trig: Kernel;
  readonly mode?: Kernel;
  readonly shortcut?: LaneShortcut<Kernel>;
}

export interface LaneSystem<Kernel = LaneKernel> {
  readonly target: Kernel;
  readonly measure: Kernel;
  readonly solve: Kernel;
}

/** In the blueprint's order. A system is missing if WebAssembly lacks one of its operations. */
export interface LaneKernels<Kernel = LaneKernel> {
  readonly legs: readonly LaneLeg<Kernel>[];
  readonly systems: readonly (LaneSystem<Kernel> | undefined)[];
}

/** Where fields start among the memory's doubles. Entry `i` of a field is at `start + 2 * i + lane`. */
export interface Starts {
  readonly pose: number;
  readonly errorSquared: number;
  readonly damping: number;
  /** Those of the first leg. */
  readonly q: number;
  readonly dq: number;
  readonly constants: number;
  readonly progress: number;
  readonly signs: number;
  readonly mode: number;
}

export interface SimdProgram {
  /** Each by its number among the module's exports. */
  readonly kernels: LaneKernels<number>;
  readonly starts: Starts;
  /** From a leg's fields to those of the next. */
  readonly stride: number;
  /** The WebAssembly module, in base64. */
  readonly code: string;
}
