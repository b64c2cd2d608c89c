import { execFileSync } from 'node:child_process';
import { runInNewContext } from 'node:vm';
import { beforeAll, describe, expect, it } from 'vitest';
import { packageScript } from '../../generator/package/script.js';
import { createReference } from '../../generator/reference/index.js';
import { planNamed } from './support.js';

const plan = planNamed('ur5', ['3T3R']);
const solution = [0.3, -1, 1.2, -0.5, 1, 0.4];
const pose = createReference(plan.mechanism).pose(solution);

/** Its last statement's value is the outcome as JSON. */
const USE = `
  const solver = robot.createSolver();
  const qs = Float64Array.from([${solution}, ${solution}], (value) => value + 0.05);
  const status = solver.solveBatch(Float64Array.of(${pose}, ${pose}), qs, new Uint8Array(2));
  const outcome = JSON.stringify({ status, qs: [...qs], simdRows: solver.simdRows });
  outcome;`;

const solvedWith = (simdRows) => ({
  status: 'solved',
  qs: [...solution, ...solution].map((value) => expect.closeTo(value, 8)),
  simdRows,
});

describe('a package with SIMD', () => {
  let script;
  beforeAll(async () => (script = await packageScript(plan, { globalName: 'robot', with: ['simd'] })));
  const inContext = (before, options?) => JSON.parse(runInNewContext(before + script + USE, {}, options));
  const inNode = (flag) => {
    const input = `${script}${USE} console.log(outcome);`;
    return JSON.parse(
      execFileSync(process.execPath, [flag, '-'], { input, encoding: 'utf8', stdio: 'pipe' }),
    );
  };

  it('runs its lanes with no API of Node or of a browser', () => {
    expect(inContext('')).toEqual(solvedWith(2));
  });

  it('falls back where there is no WebAssembly', () => {
    expect(inNode('--jitless')).toEqual(solvedWith(0));
  });

  it.runIf(process.arch === 'x64')('falls back on a processor without SIMD', () => {
    expect(inNode('--no-enable-sse4-1')).toEqual(solvedWith(0));
  });

  it('falls back where a policy forbids WebAssembly', () => {
    expect(inContext('', { contextCodeGeneration: { strings: false, wasm: false } })).toEqual(solvedWith(0));
  });

  it('falls back where there is no memory for it', () => {
    const refusal = 'WebAssembly.Instance = function () { throw new RangeError("Out of memory"); };';
    expect(inContext(refusal)).toEqual(solvedWith(0));
  });

  it('makes no instance before the first batch, and then one for all solvers', () => {
    const counting = `let count = 0;
      WebAssembly.Instance = class extends WebAssembly.Instance { constructor(module) { super(module); count++; } };`;
    const use = `const solvers = Array.from({ length: 20 }, () => robot.createSolver());
      solvers[0].solve([${pose}], [${solution}]);
      const before = count;
      for (const solver of solvers) solver.solveBatch(Float64Array.of(${pose}), Float64Array.of(${solution}), new Uint8Array(1));
      [before, count].join()`;
    expect(runInNewContext(`${counting}${script};${use}`)).toBe('0,1');
  });
});

it('a script without the SIMD part has none of its drivers', async () => {
  const script = await packageScript(plan, { globalName: 'robot' });
  expect(script).not.toMatch(/WebAssembly|runShortcuts/);
  expect(JSON.parse(runInNewContext(script + USE))).toEqual(solvedWith(undefined));
});
