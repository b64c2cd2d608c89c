// Kernels and sequences as a WebAssembly module that runs each of them on two lanes of doubles at once.
import { type Field, type Kernel, programOf, type Sequence, type Slot } from '../symbolic/kernel.js';
import { kernelBody, LANES_PARAMETER } from './wasm-kernel.js';
import { CELL_BYTES, CellLayout } from './wasm-layout.js';

const PAGE_BYTES = 65536;

export interface WasmOptions {
  legCount: number;
  /** Fields that change only in the lanes that a call names, so that one lane can wait for the other. */
  masked?: readonly Field[];
  /** Slots that the caller uses, whether or not a kernel does. */
  reserved?: readonly Slot[];
}

export interface WasmProgram {
  /** Exports its memory as `heap`, and each entry under its index as `(leg, lanes) => void`. The same on every run. */
  bytes: Uint8Array<ArrayBuffer>;
  layout: CellLayout;
}

/** Throws for a kernel that does not fit the lanes. */
export async function emitWasm(
  entries: readonly (Kernel | Sequence)[],
  { legCount, masked = [], reserved = [] }: WasmOptions,
): Promise<WasmProgram> {
  // It is slow to load. Its optimiser is slower still and is not run: the graph is already minimal.
  const { default: binaryen } = await import('binaryen');
  const { i32, v128, none } = binaryen;
  const { kernels, sequences } = programOf(entries);
  const layout = new CellLayout(kernels, legCount, reserved);
  const module = new binaryen.Module();
  try {
    module.setFeatures(binaryen.Features.SIMD128);
    const pages = Math.ceil((layout.end * CELL_BYTES) / PAGE_BYTES);
    module.setMemory(pages, pages, 'heap', [{ offset: module.i32.const(0), data: layout.data }]);
    const parameters = binaryen.createType([i32, i32]);
    for (const kernel of kernels) {
      const { locals, body } = kernelBody(kernel, { binaryen, module, layout, masked });
      module.addFunction(kernel.name, parameters, none, Array(locals).fill(v128), module.block(null, body));
    }
    for (const { name, calls } of sequences) {
      const body = calls.map(({ kernel, leg = 0 }) =>
        module.call(kernel.name, [module.i32.const(leg), module.local.get(LANES_PARAMETER, i32)], none),
      );
      module.addFunction(name, parameters, none, [], module.block(null, body));
    }
    entries.forEach(({ name }, index) => module.addFunctionExport(name, String(index)));
    return { bytes: Uint8Array.from(module.emitBinary()), layout };
  } finally {
    module.dispose();
  }
}
