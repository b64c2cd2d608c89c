// Brings the WebAssembly module to life, with nothing but the language itself.
import type { LaneKernel, LaneKernels, SimdProgram } from './program.js';

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => {
    exports: { heap: { buffer: ArrayBuffer } } & Record<string, LaneKernel>;
  };
};

export interface LaneModule {
  readonly kernels: LaneKernels;
  readonly buffer: ArrayBuffer;
}

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

export function decodeBase64(text: string): Uint8Array {
  const values = new Uint8Array(128);
  for (let i = 0; i < 64; i++) values[DIGITS.charCodeAt(i)] = i;
  const digits = text.endsWith('=') ? text.indexOf('=') : text.length;
  const bytes = new Uint8Array((3 * digits) >> 2);
  for (let from = 0, to = 0; from < digits; from += 4, to += 3) {
    const second = values[text.charCodeAt(from + 1)];
    const third = values[text.charCodeAt(from + 2)];
    // A typed array keeps the low byte, and ignores what padding would add beyond its end.
    bytes[to] = (values[text.charCodeAt(from)] << 2) | (second >> 4);
    bytes[to + 1] = (second << 4) | (third >> 2);
    bytes[to + 2] = (third << 6) | values[text.charCodeAt(from + 3)];
  }
  return bytes;
}

/** The same tree, with functions in place of their names. */
function bind(tree: unknown, exports: Record<string, LaneKernel>): unknown {
  if (typeof tree !== 'object' || tree === null) return typeof tree === 'string' ? exports[tree] : tree;
  if (Array.isArray(tree)) return tree.map((member) => bind(member, exports));
  return Object.fromEntries(Object.entries(tree).map(([key, member]) => [key, bind(member, exports)]));
}

/** Nothing if the host has no WebAssembly or no SIMD, forbids them, or has no address space left for a memory. */
export function load({ code, kernels }: SimdProgram): LaneModule | undefined {
  // The memory is little-endian, and typed arrays would misread it on any other processor.
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) return undefined;
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(decodeBase64(code)));
    return { kernels: bind(kernels, exports) as LaneKernels, buffer: exports.heap.buffer };
  } catch {
    return undefined;
  }
}
