// One-sided Jacobi rotations for the manipulator Jacobian's singular values, from a guess at its right vectors.
import type { Expr } from '../../symbolic/graph.js';
import type { Kernel, KernelBuilder } from '../../symbolic/kernel.js';
import { determinant } from '../../symbolic/linear-solve.js';
import { apply, dot, minus, plus, range, scaled } from '../../symbolic/matrix.js';
import { abs, add, div, min, mul, signOf, sqrt, square, sub, sum } from '../../symbolic/operations.js';
import { define } from '../define.js';
import { inRows, matrixLabels } from '../memory.js';
import { field, module } from './fields.js';

/** Keeps a quotient of zeros at zero. */
const TINY = 1e-200;

const at = (name: string) => field(name, 'robot');

const loadMatrix = (kernel: KernelBuilder, name: string, rows: number, columns: number): Expr[][] =>
  inRows(kernel.loadAll(at(name), matrixLabels(name, rows, columns)), rows);

/** Every pair once. Those with equal sums share no index, so the processor overlaps them. */
const pairsOf = (count: number): number[][] =>
  range(count)
    .flatMap((j) => range(j).map((i) => [i, j]))
    .sort(([a, b], [c, d]) => ((a + b) % count) - ((c + d) % count));

export function spectrumKernels(drivers: number, freedoms: number): { project: Kernel; sweep: Kernel } {
  const project = define(
    {
      name: 'projectOnRight',
      module,
      summary: "The matrix times each right vector, and the matrix's determinant.",
    },
    (k) => {
      const matrix = loadMatrix(k, 'matrix', drivers, freedoms);
      k.storeAll(
        at('left'),
        loadMatrix(k, 'right', freedoms, freedoms).flatMap((vector) => apply(matrix, vector)),
      );
      k.store(at('determinant'), 0, drivers === freedoms ? determinant(matrix) : 0);
    },
  );
  const sweep = define(
    { name: 'sweepPairs', module, summary: 'Makes each pair of left vectors orthogonal.' },
    (k) => {
      const [left, right] = [
        loadMatrix(k, 'left', freedoms, drivers),
        loadMatrix(k, 'right', freedoms, freedoms),
      ];
      const compare = (i: number, j: number) => ({
        excess: sub(dot(left[i], left[i]), dot(left[j], left[j])),
        product: dot(left[i], left[j]),
      });
      for (const [i, j] of pairsOf(freedoms)) {
        const { excess, product } = compare(i, j);
        const twice = mul(2, product);
        const tan = div(
          mul(signOf(excess), twice),
          sum([abs(excess), TINY, sqrt(add(square(excess), square(twice)))]),
        );
        const cos = div(1, sqrt(add(1, square(tan))));
        for (const vectors of [left, right]) {
          const [a, b] = [vectors[i], vectors[j]];
          vectors[i] = scaled(cos, plus(a, scaled(tan, b)));
          vectors[j] = scaled(cos, minus(b, scaled(tan, a)));
        }
      }
      const squares = left.map((vector) => dot(vector, vector));
      // About the share by which another rotation would change the smaller square.
      const doubts = pairsOf(freedoms).map(([i, j]) => {
        const { excess, product } = compare(i, j);
        return div(
          square(product),
          add(mul(min(squares[i], squares[j]), add(abs(excess), abs(product))), TINY),
        );
      });
      k.storeAll(at('left'), left.flat());
      k.storeAll(at('right'), right.flat());
      k.storeAll(at('values'), squares.map(sqrt));
      k.store(at('doubt'), 0, sum(doubts));
    },
  );
  return { project: project.kernel, sweep: sweep.kernel };
}
