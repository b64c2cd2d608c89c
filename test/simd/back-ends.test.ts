import { describe, expect, it } from 'vitest';
import { emitProgram } from '../../generator/emit/functions.js';
import { instantiate } from '../../generator/emit/instantiate.js';
import { assemble, wasmText } from '../../generator/emit/wasm.js';
import { fitsLanes } from '../../generator/emit/wasm-kernel.js';
import { planSimd } from '../../generator/compile/simd.js';
import { OPERATIONS } from '../../generator/symbolic/graph.js';
import { Kernel, KernelBuilder, Sequence } from '../../generator/symbolic/kernel.js';
import { add, mul } from '../../generator/symbolic/operations.js';
import { evaluate } from '../../generator/symbolic/substitute.js';
import { decodeBase64 } from '../../templates/runtime/simd/load.js';
import { planNamed } from './support.js';

const [INPUT, OUTPUT] = ['input', 'output'].map((name) => ({ owner: 'robot', name }));
const OWN = { owner: 'leg', name: 'own' };
const RARE = ['sin', 'cos', 'atan2', 'pow', 'exp', 'log'];
const VALUES = [0, -0, 1, -2.5, 0.1, 3, 1e-310, -1e300, Infinity, -Infinity, NaN];

function kernelOf(name, derive) {
  const builder = new KernelBuilder();
  derive(builder);
  return new Kernel(name, '', 'fixture', builder.loads, builder.stores);
}

/** The operation on two inputs, and with a number on either side. */
const fixture = (operation) =>
  kernelOf('fixture', (k) => {
    const [a, b] = k.loadAll(INPUT, ['a', 'b']);
    const isBinary = OPERATIONS[operation].length === 2;
    const operands = isBinary
      ? [
          [a, b],
          ...[0, -2.5, 0.1].flatMap((n) => [
            [n, a],
            [a, n],
          ]),
        ]
      : [[a], [b]];
    k.storeAll(
      OUTPUT,
      operands.map((pair) => k.graph.intern(operation, pair)),
    );
  });

const expectedOf = ({ stores }, [a, b]) =>
  evaluate(
    stores.map(({ value }) => value),
    { a, b },
  );

/** The evaluator simplifies as it goes, and so does not keep the sign of a zero. */
const unsigned = (values) => values.map((value) => value + 0);

/** Sixteen doubles for each of the robot's two fields, then for each leg's own. */
const layoutOf = (kind) => ({
  bytes: 4 * 128,
  startsOf: (leg) => [256 + 128 * leg, 0],
  addressOf: ({ owner, name, index }) => ({
    start: owner === 'leg' ? 'constants' : undefined,
    offset:
      8 * index + (owner === 'robot' ? 128 * +(name === 'output') : owner === 'leg' ? 0 : 256 + 128 * owner),
  }),
  kindOf: () => kind,
});

async function lanesFor(entry, kind = 'passing') {
  const layout = layoutOf(kind);
  const { exports } = new WebAssembly.Instance(
    new WebAssembly.Module(await assemble(wasmText([entry], layout))),
  );
  const cells = new Float64Array(exports.heap.buffer);
  const at = (field, lane, leg, index) => {
    const cell =
      layout.addressOf({ ...field, owner: field.owner === 'leg' ? leg : 'robot', index }).offset / 8;
    return kind === 'apart' ? 64 * lane + cell : 3 * 64 + 2 * cell + lane;
  };
  return {
    run: (lanes) => exports.run(0, lanes, ...layout.startsOf(0)),
    write: (field, lane, values, leg = 0) =>
      values.forEach((value, i) => (cells[at(field, lane, leg, i)] = value)),
    read: (field, length, lane, leg = 0) => Array.from({ length }, (_, i) => cells[at(field, lane, leg, i)]),
  };
}

describe.each(Object.keys(OPERATIONS))('the operation %s', (operation) => {
  const kernel = fixture(operation);
  const pairs = VALUES.flatMap((a) => VALUES.map((b) => [a, b]));

  const run = instantiate(emitProgram(kernel), kernel);
  const inJavaScript = (pair) => {
    const output = new Float64Array(kernel.stores.length);
    run({ input: Float64Array.from(pair), output });
    return [...output];
  };

  it('is in JavaScript what the evaluator says', () => {
    for (const pair of pairs)
      expect(unsigned(inJavaScript(pair))).toEqual(unsigned(expectedOf(kernel, pair)));
  });

  if (RARE.includes(operation)) {
    it('stays scalar', () => {
      expect(fitsLanes(new Sequence('all', '', [{ kernel }]))).toBe(false);
      expect(() => wasmText([{ kernel }], layoutOf('passing'))).toThrow(`no instruction for ${operation}`);
    });
    return;
  }
  it('is in each WebAssembly lane what the evaluator says, with the very bits of JavaScript', async () => {
    expect(fitsLanes(kernel)).toBe(true);
    const lanes = await lanesFor({ kernel });
    const read = (lane) => lanes.read(OUTPUT, kernel.stores.length, lane);
    pairs.forEach((pair, i) => {
      const both = [pair, pairs[(i + 17) % pairs.length]];
      both.forEach((values, lane) => lanes.write(INPUT, lane, values));
      lanes.run(3);
      both.forEach((values, lane) => {
        expect(unsigned(read(lane))).toEqual(unsigned(expectedOf(kernel, values)));
        expect(read(lane)).toEqual(inJavaScript(values));
      });
    });
  });
});

describe('WebAssembly kernels', () => {
  const shuffle = kernelOf('shuffle', (k) => {
    const [a, b, c] = k.loadAll(OWN, ['a', 'b', 'c']);
    k.storeAll(OWN, [mul(2, b), a, add(k.load({ ...OWN, owner: 0 }, 0), c), 7]);
  });

  it.each(['passing', 'apart'])('read %s fields before they write, each in its own leg', async (kind) => {
    const both = new Sequence(
      'both',
      '',
      [1, 0].map((leg) => ({ kernel: shuffle, leg })),
    );
    const { run, write, read } = await lanesFor(both, kind);
    write(OWN, 1, [1, 2, 3], 0);
    write(OWN, 1, [10, 20, 30], 1);
    run(3);
    expect([read(OWN, 4, 1, 0), read(OWN, 4, 1, 1), read(OWN, 4, 0, 1)]).toEqual([
      [4, 1, 4, 7],
      [40, 10, 31, 7],
      [0, 0, 0, 7],
    ]);
  });

  it.each(['kept', 'apart'])('change %s fields only in the lanes that are named', async (kind) => {
    const { run, write, read } = await lanesFor(new Sequence('one', '', [{ kernel: shuffle }]), kind);
    for (const lanes of [0, 1, 2, 3]) {
      for (const lane of [0, 1]) write(OWN, lane, [1, 2, 3, 0]);
      run(lanes);
      for (const lane of [0, 1])
        expect(read(OWN, 4, lane)).toEqual(lanes & (1 << lane) ? [4, 1, 4, 7] : [1, 2, 3, 0]);
    }
  });

  it('are the same bytes on every run', async () => {
    const first = await planSimd(planNamed('m2-four-ruu'));
    await planSimd(planNamed('ur5', ['3T']));
    expect(await planSimd(planNamed('m2-four-ruu'))).toEqual(first);
  });

  it('are decoded from base64 at any length', () => {
    for (const length of [0, 1, 2, 3, 4, 256, 257, 258]) {
      const bytes = Uint8Array.from({ length }, (_, i) => 255 - 7 * i);
      expect(decodeBase64(Buffer.from(bytes).toString('base64'))).toEqual(bytes);
    }
  });
});
