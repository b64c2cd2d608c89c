import * as math from 'mathjs';
import { describe, it } from 'vitest';
import {
  adjugate4,
  damped,
  determinant,
  factorise,
  gram,
  solveFactored,
} from '../../generator/symbolic/linear-solve.js';
import { expectClose, samples } from '../rotations/support.js';

describe('unrolled linear algebra agrees with mathjs', () => {
  it.each([1, 3, 6])('on a damped system of size %d', (size) => {
    const [columns, [right]] = [samples(size, size + 1), samples(1, size, 2)];
    const matrix = math.add(math.multiply(columns, math.transpose(columns)), math.diag(right.map(() => 0.5)));
    expectClose(solveFactored(factorise(damped(gram(columns), 0.5)), right), math.lusolve(matrix, right));
  });

  it('on determinants and the adjugate', () => {
    for (const size of [1, 3, 5])
      expectClose(determinant(samples(size, size)), math.det(samples(size, size)));
    const matrix = samples(4, 4);
    const result = adjugate4(matrix);
    expectClose(result.determinant, math.det(matrix));
    expectClose(result.adjugate, math.multiply(math.det(matrix), math.inv(matrix)));
  });
});
