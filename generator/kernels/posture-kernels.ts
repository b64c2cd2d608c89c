// The kernels of a leg type that do not depend on the task.
import { type Expr, named } from '../symbolic/graph.js';
import type { Kernel, KernelBuilder, Owner, Stored } from '../symbolic/kernel.js';
import { damped, factorise, gram, solveFactored } from '../symbolic/linear-solve.js';
import { column, dot, multiply, range, transpose, type Vector } from '../symbolic/matrix.js';
import { add, sub } from '../symbolic/operations.js';
import type { Chain } from '../kinematics/chain.js';
import { jointValue, posture } from '../kinematics/forward.js';
import {
  compose,
  flatten,
  type Frame,
  IDENTITY,
  sinCos,
  type SinCos,
  slide,
  turn,
} from '../kinematics/frame.js';
import { define, type Heading } from './define.js';
import type { LegGroup } from './leg-group.js';
import { inRows, LEG, loadFrame, matrixLabels, numbered, ROBOT } from './memory.js';

export interface PostureKernels {
  group: LegGroup;
  rank: number;
  trig: Kernel;
  frames: Kernel;
  inverse: Kernel;
  points: Kernel;
  pointCount: number;
  /** The Jacobian that `frames` stored, with its structural zeros. */
  jacobian(kernel: KernelBuilder, owner?: Owner): Expr[][];
}

export const headingOf = (group: LegGroup, stem: string, summary: string): Heading => ({
  name: `${stem}Of${group.name}`,
  module: group.module,
  summary,
});

export const loadJoints = (kernel: KernelBuilder, chain: Chain): Expr[] =>
  kernel.loadAll(LEG.q, numbered('q', chain.size));

export const loadSinCos = (kernel: KernelBuilder, joint: number): SinCos => ({
  sin: kernel.load(LEG.trig, 2 * joint, `sinQ${joint + 1}`),
  cos: kernel.load(LEG.trig, 2 * joint + 1, `cosQ${joint + 1}`),
});

export function storeSinCos(kernel: KernelBuilder, joint: number, { sin, cos }: SinCos): void {
  kernel.store(LEG.trig, 2 * joint, sin);
  kernel.store(LEG.trig, 2 * joint + 1, cos);
}

/** The joints' motions, from the sines and cosines in the leg's memory. */
export const loadMotions = (kernel: KernelBuilder, chain: Chain): Frame[] =>
  chain.joints.map((joint, i) =>
    joint.type === 'P'
      ? slide(2, jointValue(joint, loadJoints(kernel, chain)))
      : turn(2, loadSinCos(kernel, i)),
  );

export function postureKernels(group: LegGroup, rank: number): PostureKernels {
  const trig = define(headingOf(group, 'trig', 'The sine and cosine of each revolute joint.'), (k) => {
    const chain = group.chain(k);
    chain.joints.forEach((joint, i) => {
      if (joint.type === 'R') storeSinCos(k, i, sinCos(jointValue(joint, loadJoints(k, chain))));
    });
  });
  const frames = define(
    headingOf(group, 'frames', 'Forward kinematics and the geometric Jacobian.'),
    (k): Stored => {
      const chain = group.chain(k);
      const { end, jacobian } = posture(chain, loadMotions(k, chain));
      k.storeAll(LEG.frame, flatten(end));
      return k.storeAll(LEG.jacobian, jacobian.flat());
    },
  );
  const jacobian: PostureKernels['jacobian'] = (k, owner) =>
    inRows(k.recall(frames.result, matrixLabels('jacobian', 6, group.nominal.size), owner), 6);
  const summary = "The Jacobian's pseudo-inverse, and the projector on the twists that the leg cannot make.";
  const inverse = define(headingOf(group, 'inverse', summary), (k) => storeInverse(k, jacobian(k), rank));
  const points = define(headingOf(group, 'points', 'The ends of the links, from the base to E.'), (k) =>
    k.storeAll(LEG.points, linkEnds(k, group.chain(k)).flat()),
  );
  return {
    ...{ group, rank, jacobian, pointCount: points.result.length / 3 },
    ...{ trig: trig.kernel, frames: frames.kernel, inverse: inverse.kernel, points: points.kernel },
  };
}

/** The first joint, each later joint that lies elsewhere, the coupling point and E. */
function linkEnds(kernel: KernelBuilder, chain: Chain): Vector[] {
  const { links } = posture(chain, loadMotions(kernel, chain));
  const coupling = compose(links[links.length - 1], { ...IDENTITY, position: chain.coupling ?? [0, 0, 0] });
  const joints = chain.joints.flatMap(({ type }, i) =>
    type === 'P' || i === 0 ? [compose(links[i - 1] ?? IDENTITY, chain.fixed[i]), links[i]] : [links[i]],
  );
  const ends = [...joints, coupling].map(({ position }) => position);
  const distinct = ends.filter((end, i) => i === 0 || end.some((entry, k) => entry !== ends[i - 1][k]));
  return [...distinct, loadFrame(kernel, LEG.frame, 'end').position];
}

/** Keeps the pivots positive where a joint moves nothing, and is far below any regular posture's. */
const LEAST_DAMPING = 1e-24;
/** For legs with a zero pivot at every posture, where it must outweigh rounding. */
const DEFICIENT_DAMPING = 1e-12;

function storeInverse(kernel: KernelBuilder, jacobian: Expr[][], rank: number): void {
  const columns = transpose(jacobian);
  const isDeficient = rank < Math.min(6, columns.length);
  const solveAll = (vectors: Expr[][], rights: Expr[][]) => {
    const factors = factorise(damped(gram(vectors), isDeficient ? DEFICIENT_DAMPING : LEAST_DAMPING));
    return rights.map((right) => solveFactored(factors, right));
  };
  const redundant = rank === 6 && columns.length > 6;
  const solved = redundant ? solveAll(jacobian, columns) : transpose(solveAll(columns, jacobian));
  // K = J^T K^T K holds for the pseudo-inverse, and squares the noise that a zero pivot leaves in the nullspace.
  const inverse = isDeficient ? multiply(columns, multiply(transpose(solved), solved)) : solved;
  kernel.storeAll(LEG.inverse, inverse.flat());
  if (rank === 6) return;
  for (const i of range(6)) {
    for (const j of range(i + 1)) {
      const blocked = sub(+(i === j), dot(jacobian[i], column(inverse, j)));
      const total = named(`total${i + 1}${j + 1}`, add(kernel.load(ROBOT.constraint, 6 * i + j), blocked));
      kernel.store(ROBOT.constraint, 6 * i + j, total);
      if (j < i) kernel.store(ROBOT.constraint, 6 * j + i, total);
    }
  }
}
