// Brings the WebAssembly module to life, with nothing but the language itself.
import type { RunKernel } from './program.js';

export interface LaneModule {
  readonly run: RunKernel;
  readonly heap: { readonly buffer: ArrayBuffer };
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: LaneModule };
};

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

/** Nothing if the host has no WebAssembly or no SIMD, forbids them, or has no address space left for a memory. */
export function load(code: string): LaneModule | undefined {
  // The memory is little-endian, and typed arrays would misread it on any other processor.
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) return undefined;
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(decodeBase64(code))).exports;
  } catch {
    return undefined;
  }
}
