// Joint rates for a demand on E. The first leg solves normal equations that the free motions make regular, and the
// others follow its twist.
import type { Expr } from '../../symbolic/graph.js';
import type { Kernel, KernelBuilder } from '../../symbolic/kernel.js';
import { damped, factorise, gram, solveFactored } from '../../symbolic/linear-solve.js';
import { apply, dot, minus, multiply, plus, range, scaled, transpose } from '../../symbolic/matrix.js';
import { add } from '../../symbolic/operations.js';
import type { KernelCache } from '../define.js';
import { inRows, LEG, matrixLabels, numbered, ROBOT } from '../memory.js';
import type { PostureKernels } from '../posture-kernels.js';
import type { RowKernels } from '../row-kernels.js';
import { field, module } from './fields.js';

const FACTORS = field('factors', 'robot');
const FOLLOWED = field('followed', 'robot');

/** Keeps the pivots positive where a joint moves nothing. */
const LEAST_DAMPING = 1e-24;

/** What E does at steady joint speeds, if accelerations are asked for, and else nothing. */
const loadBias = (kernel: KernelBuilder): Expr[] =>
  scaled(
    kernel.load(field('biasShare', 'robot'), 0, 'biasShare'),
    kernel.loadAll(field('twistBias'), numbered('twistBias', 6)),
  );

/** `isBlocked`: whether a following leg cannot make every twist. */
export function factorKernel(
  cache: KernelCache,
  lead: PostureKernels,
  rows: RowKernels,
  isBlocked: boolean,
): Kernel {
  const summary = "Factors the first leg's normal equations.";
  return cache.define({ name: `factorLeader${rows.name}`, module, summary }, (k) => {
    const { size } = lead.group.nominal;
    const jacobian = lead.jacobian(k);
    const columns = transpose(jacobian);
    const gradient = columns.map((column) => apply(rows.load(k).tangent, column));
    const constraint = inRows(k.loadAll(ROBOT.constraint, matrixLabels('constraint', 6, 6)), 6);
    const blocked = isBlocked ? multiply(columns, constraint) : undefined;
    const normal = gram(gradient).map((row, i) =>
      row.map((entry, j) => {
        const held = add(entry, blocked ? dot(blocked[i], columns[j]) : 0);
        return add(held, k.load(field('free', 'robot'), i * size + j, `free${i + 1}${j + 1}`));
      }),
    );
    const { lower, inversePivots } = factorise(damped(normal, LEAST_DAMPING));
    k.storeAll(FACTORS, [...inversePivots, ...lower.flat()]);
  }).kernel;
}

export function leadKernel(cache: KernelCache, lead: PostureKernels): Kernel {
  const summary = "The first leg's rates for a demand, and the twist that the others follow.";
  return cache.define({ name: 'solveLeader', module, summary }, (k) => {
    const { size } = lead.group.nominal;
    const jacobian = lead.jacobian(k);
    const entries = k.loadAll(FACTORS, numbered('factor', (size * (size + 1)) / 2));
    const inversePivots = entries.splice(0, size);
    const lower = range(size).map((length) => entries.splice(0, length));
    const demand = apply(transpose(jacobian), k.loadAll(field('demand', 'robot'), numbered('demand', 6)));
    const rate = solveFactored(
      { lower, inversePivots },
      plus(demand, k.loadAll(field('rate'), numbered('free', size))),
    );
    k.storeAll(field('rate'), rate);
    k.storeAll(FOLLOWED, plus(apply(jacobian, rate), loadBias(k)));
  }).kernel;
}

export function followKernel(cache: KernelCache, size: number): Kernel {
  const summary = "A following leg's rates for the first leg's twist.";
  return cache.define({ name: `followWith${size}Joints`, module, summary }, (k) => {
    const inverse = inRows(k.loadAll(LEG.inverse, matrixLabels('inverse', size, 6)), size);
    k.storeAll(
      field('rate'),
      apply(inverse, minus(k.loadAll(FOLLOWED, numbered('followed', 6)), loadBias(k))),
    );
  }).kernel;
}
