// Kernels and sequences as a WebAssembly module that runs each of them on two lanes of doubles at once.
//
// Its memory holds, each as large as one lane's: the first lane's own fields, the second's, a sink for the stores of a
// lane that is waiting, and twice that for the fields that lie side by side. The kernels' numbers come last.
import {
  type Call,
  type Field,
  type Kernel,
  programOf,
  type Sequence,
  type Slot,
} from '../symbolic/kernel.js';
import { type Access, kernelBody } from './wasm-kernel.js';

const PAGE_BYTES = 65536;

/** Where a field lies in one lane's memory: `offset` bytes after one of a leg's two starts, or after none. */
export interface Address {
  start?: 'constants' | 'q';
  offset: number;
}

export interface LaneLayout {
  bytes: number;
  /** The two starts that a function is given for a leg. */
  startsOf(leg: number): number[];
  addressOf(slot: Slot, leg: number): Address;
  /**
   * `apart`: each lane has its own, which a driver may use. `common`: the first lane's serves both. The others lie
   * side by side, and all but the `kept` ones may change in a lane that is waiting.
   */
  kindOf(field: Field): 'apart' | 'common' | 'kept' | 'passing';
}

function accessOf(layout: LaneLayout, leg: number, numberAt: (value: number) => number): Access {
  const { bytes } = layout;
  const reach = (slot: Slot) => {
    const { start = 'robot', offset } = layout.addressOf(slot, leg);
    const paired = [`local.get $${start}Paired`, `offset=${3 * bytes + 2 * offset}`];
    return { start, offset, paired, kind: layout.kindOf(slot) };
  };
  const load = (slot: Slot) => {
    const { start, offset, paired, kind } = reach(slot);
    if (kind === 'common') return `local.get $${start} v128.load64_splat offset=${offset}`;
    if (kind !== 'apart') return `${paired[0]} v128.load ${paired[1]}`;
    return `local.get $${start} local.get $${start} v128.load64_zero offset=${offset} v128.load64_lane offset=${bytes + offset} 1`;
  };
  return {
    load,
    number: (value) => `i32.const 0 v128.load offset=${numberAt(value)}`,
    store(slot, value) {
      const { start, offset, paired, kind } = reach(slot);
      if (kind === 'apart')
        return [0, 1]
          .map((lane) => `local.get $${start}${lane} ${value} v128.store64_lane offset=${offset} ${lane}`)
          .join(' ');
      const chosen = kind === 'kept' ? `${value} ${load(slot)} local.get $mask v128.bitselect` : value;
      return `${paired[0]} ${chosen} v128.store ${paired[1]}`;
    },
  };
}

/** Declares and sets the locals of `accessOf` that the body uses. */
function prologue(body: string, bytes: number, masks: number): string[] {
  const locals = ['robot', 'constants', 'q'].flatMap((start) => [
    [`${start}Paired`, 'i32', `local.get $${start} i32.const 1 i32.shl`],
    ...[0, 1].map((lane) => {
      const place = `i32.const ${lane * bytes} i32.const ${2 * bytes} local.get $lanes i32.const ${1 << lane} i32.and select`;
      return [`${start}${lane}`, 'i32', `${place} local.get $${start} i32.add`];
    }),
  ]);
  locals.push(['mask', 'v128', `local.get $lanes i32.const 4 i32.shl v128.load offset=${masks}`]);
  const used = locals.filter(([name]) => body.includes(`$${name} `));
  return [
    '(local $robot i32)',
    ...used.map(([name, type]) => `(local $${name} ${type})`),
    ...used.map(([name, , value]) => `${value} local.set $${name}`),
  ];
}

/**
 * Exports its memory as `heap`, and `run(entry, lanes, constants, q)`, which takes an entry by its index. A kernel
 * comes with one of the legs that it is for. Throws for a kernel that does not fit the lanes.
 */
export function wasmText(entries: readonly (Call | Sequence)[], layout: LaneLayout): string {
  const calls = entries.flatMap((entry) => ('calls' in entry ? entry.calls : [entry]));
  const legs = new Map<Kernel, number>(calls.map(({ kernel, leg = 0 }) => [kernel, leg]));
  const masks = 16 * Math.ceil((5 * layout.bytes) / 16);
  const numbers = new Map<number, number>();
  const numberAt = (value: number) =>
    masks + 16 * (numbers.get(value) ?? numbers.set(value, 4 + numbers.size).size + 3);

  const head = (name: string) => `(func $${name} (param $lanes i32) (param $constants i32) (param $q i32)`;
  const kernels = [...legs].map(([kernel, leg]) => {
    const { locals, lines } = kernelBody(kernel, accessOf(layout, leg, numberAt));
    const values = Array.from({ length: locals }, (_, i) => `(local $v${i + 1} v128)`).join(' ');
    const body = lines.join('\n');
    return [head(kernel.name), values, ...prologue(body, layout.bytes, masks), body, ')'].join('\n');
  });
  const sequences = programOf(entries).sequences.map(({ name, calls: own }) => {
    const lines = own.map(({ kernel, leg = 0 }) => {
      const starts = layout.startsOf(leg).map((start) => `i32.const ${start}`);
      return `local.get $lanes ${starts.join(' ')} call $${kernel.name}`;
    });
    return [head(name), ...lines, ')'].join('\n');
  });

  const data = Buffer.alloc(16 * (4 + numbers.size));
  for (const lane of [0, 1]) {
    for (const lanes of [0, 1, 2, 3])
      data.writeBigInt64LE((lanes >> lane) & 1 ? -1n : 0n, 16 * lanes + 8 * lane);
    for (const [value, cell] of numbers) data.writeDoubleLE(value, 16 * cell + 8 * lane);
  }
  const pages = Math.ceil((masks + data.length) / PAGE_BYTES);
  const names = entries.map((entry) => `$${('calls' in entry ? entry : entry.kernel).name}`);
  return [
    `(module (memory (export "heap") ${pages} ${pages})`,
    `(data (i32.const ${masks}) "${data.toString('hex').replace(/../g, '\\$&')}")`,
    ...kernels,
    ...sequences,
    `(table funcref (elem ${names.join(' ')}))`,
    '(func (export "run") (param i32 i32 i32 i32)',
    'local.get 1 local.get 2 local.get 3 local.get 0 call_indirect (param i32 i32 i32))',
    ')',
  ].join('\n');
}

const loadAssembler = async () => (await import('wabt')).default();
let assembler: ReturnType<typeof loadAssembler> | undefined;

export async function assemble(text: string): Promise<Uint8Array<ArrayBuffer>> {
  const module = (await (assembler ??= loadAssembler())).parseWat('lanes.wat', text, { simd: true });
  try {
    return Uint8Array.from(module.toBinary({ canonicalize_lebs: true }).buffer);
  } finally {
    module.destroy();
  }
}
