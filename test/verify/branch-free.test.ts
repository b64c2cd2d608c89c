import { describe, expect, it } from 'vitest';
import { branchesIn } from '../../generator/package/typescript.js';

const faultsOf = (line) =>
  branchesIn(new Map([['kernels/leg.ts', `export function kernel(leg) {\nconst q = leg.q;\n${line}\n}`]]));

describe('the proof that kernels are branch-free', () => {
  it('accepts arithmetic, Math functions and constant indices', () => {
    expect(faultsOf('const t = -Math.max(q[0], 2) / (1 + q[1]); q[2] = t * t;')).toEqual([]);
  });

  it.each([
    'if (q[0]) q[1] = 0;',
    'for (;;) q[0] = 0;',
    'while (q[0]) q[0] = 0;',
    'switch (q[0]) {}',
    'try { q[0] = 0; } catch {}',
    'return;',
    'q[0] = q[1] ? 1 : 2;',
    'q[0] = q[1] && 1;',
    'q[0] = q[1] || 1;',
    'q[0] = q[1] ?? 1;',
    'q[0] ||= 1;',
    'q[0] = q?.[1];',
    'q[0] = +(q[1] > 0);',
    'q[0] = q[q[1]];',
    'const t = [1, 2];',
    'const t = { a: 1 };',
    'const t = new Float64Array(3);',
    'const t = () => 1;',
    'const [t] = q;',
    'let t = 1;',
    'q[0] = Math.random();',
    'q.fill(0);',
    'q[0] = sin(q[1]);',
    'elsewhere(leg);',
    'kernel(leg);',
  ])('refuses %s', (line) => {
    expect(faultsOf(line).join()).toMatch(/^\.src\/kernels\/leg\.ts:3: |calls itself/);
  });
});
