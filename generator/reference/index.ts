// The generic implementation that generated code is checked against: dense, slow and plain.
import * as math from 'mathjs';
import { Matrix as DenseMatrix, pseudoInverse, SingularValueDecomposition } from 'ml-matrix';
import type { Mechanism } from '../mechanism/mechanism.js';
import type { TaskName } from '../mechanism/tasks.js';
import { derivativeRates, derivatives, endOf, legChain, poseChain } from './chain.js';
import { chartOf } from './charts.js';
import { FIRST_LEG, TARGET, taskBlocks, UNTURNED_TARGET } from './residual.js';
import { ELEMENTARY, evaluate, type Matrix, outer, type ParameterValues, positionOf } from './transforms.js';
import { product, rotationOf, sum, times, unskew, ZERO } from './transforms.js';

type Numbers = ArrayLike<number>;

/** `q` and `qd` hold the joints of all legs. Matrices are arrays of rows. No member changes its arguments. */
export interface Reference {
  /** One for each joint. */
  limits: { min: number; max: number }[];
  /** E as a leg sees it: the position, then the rotation row by row. */
  forward(q: Numbers, leg?: number): number[];
  /** The six pose numbers of E as the first leg sees it. */
  pose(q: Numbers): number[];
  /** The velocity of E and the angular velocity, in the world, by the leg's own joints. */
  jacobian(q: Numbers, leg?: number): Matrix;
  jacobianRate(q: Numbers, qd: Numbers, leg?: number): Matrix;
  residual(task: TaskName, pose: Numbers, q: Numbers): number[];
  gradient(task: TaskName, pose: Numbers, q: Numbers): Matrix;
  poseGradient(task: TaskName, pose: Numbers, q: Numbers): Matrix;
  /** The change `dq = -(G'G + diag(lambdaSquared))^-1 G'r`, with one damping for all joints or one for each. */
  step(task: TaskName, pose: Numbers, q: Numbers, lambdaSquared: number | Numbers): number[];
  /** Damped steps until the residual's norm is within the tolerance (1e-9). Ignores the limits. */
  solve(task: TaskName, pose: Numbers, q: Numbers, tolerance?: number): Solution;
  /** The condition number of the Jacobian between the actuated joints and these pose coordinates. */
  condition(q: Numbers, coordinates: number[]): number;
}

export interface Solution {
  solved: boolean;
  q: number[];
  iterations: number;
}

const MAX_ITERATIONS = 100;
const [POSE, UNTURNED_POSE] = [poseChain(6), poseChain(5)];

/** Runtime parameters that are not given keep their nominal values. */
export function createReference(mechanism: Mechanism, parameters: ParameterValues = {}): Reference {
  const values = { ...Object.fromEntries(mechanism.parameters.map((p) => [p.name, p.value])), ...parameters };
  const chains = mechanism.legs.map((leg) => legChain(mechanism, leg, values));
  const joints = mechanism.legs.flatMap((leg, i) => leg.joints.map((joint) => ({ ...joint, leg: i })));
  const chart = chartOf(mechanism.residual.chart);

  const own = (q: Numbers, leg: number) => Array.from(q).filter((_, k) => joints[k].leg === leg);
  const end = (q: Numbers, leg: number) => endOf(chains[leg], own(q, leg));

  function compare(task: TaskName, pose: Numbers, q: Numbers) {
    const targets = [POSE, UNTURNED_POSE].map((chain) => endOf(chain, Array.from(pose)));
    const frames = [...targets, ...chains.map((_, leg) => end(q, leg))];
    const blocks = taskBlocks(mechanism, chart, task).map((block) => {
      return { ...block, ...block.compare(frames[block.frame], frames[block.anchor]) };
    });
    /** The residual's derivative, given the derivatives of the frames that move. */
    const column = (moved: Record<number, Matrix>) =>
      blocks.flatMap(({ frame, anchor, values, change }) =>
        frame in moved || anchor in moved
          ? change(moved[frame] ?? ZERO, moved[anchor] ?? ZERO)
          : values.map(() => 0),
      );
    return {
      residual: blocks.flatMap((block) => block.values),
      byJoints: () =>
        chains.flatMap((chain, leg) =>
          derivatives(chain, own(q, leg)).map((d) => column({ [FIRST_LEG + leg]: d })),
        ),
      byPose() {
        const [turned, unturned] = [POSE, UNTURNED_POSE].map((chain) => derivatives(chain, Array.from(pose)));
        return turned.map((d, k) => column({ [TARGET]: d, [UNTURNED_TARGET]: unturned[k] }));
      },
    };
  }

  function poseOf(q: Numbers): number[] {
    const frame = end(q, 0);
    const phiX = Math.atan2(-frame[1][2], frame[2][2]);
    // What is left, Ry Rz, gives the other two angles even where phiX is arbitrary.
    const rest = product(ELEMENTARY.Rx.by(-phiX), frame);
    return [
      ...positionOf(frame),
      phiX,
      Math.atan2(rest[0][2], rest[2][2]),
      Math.atan2(rest[1][0], rest[1][1]),
    ];
  }

  function dampedStep({ residual, byJoints }: ReturnType<typeof compare>, lambdaSquared: number | Numbers) {
    const transposed = byJoints();
    const normal = product(transposed, math.transpose(transposed));
    normal.forEach(
      (row, k) => (row[k] += typeof lambdaSquared === 'number' ? lambdaSquared : lambdaSquared[k]),
    );
    return (math.lusolve(normal, math.multiply(transposed, residual)) as Matrix).map(([entry]) => -entry);
  }

  return {
    limits: joints.map(({ min, max }) => ({ min: evaluate(min, values), max: evaluate(max, values) })),
    pose: poseOf,
    residual: (task, pose, q) => compare(task, pose, q).residual,
    gradient: (task, pose, q) => math.transpose(compare(task, pose, q).byJoints()),
    poseGradient: (task, pose, q) => math.transpose(compare(task, pose, q).byPose()),
    step: (task, pose, q, lambdaSquared) => dampedStep(compare(task, pose, q), lambdaSquared),

    forward(q, leg = 0) {
      const frame = end(q, leg);
      return [...positionOf(frame), ...rotationOf(frame).flat()];
    },

    jacobian(q, leg = 0) {
      const frame = end(q, leg);
      return math.transpose(
        derivatives(chains[leg], own(q, leg)).map((d) => [...positionOf(d), ...unskew(outer(d, frame))]),
      );
    },

    jacobianRate(q, qd, leg = 0) {
      const [frame, first, speeds] = [end(q, leg), derivatives(chains[leg], own(q, leg)), own(qd, leg)];
      const frameRate = sum(...first.map((d, k) => times(speeds[k], d)));
      const columns = derivativeRates(chains[leg], own(q, leg), speeds).map((rate, k) => [
        ...positionOf(rate),
        ...unskew(sum(outer(rate, frame), outer(first[k], frameRate))),
      ]);
      return math.transpose(columns);
    },

    solve(task, pose, seed, tolerance = 1e-9) {
      let q = Array.from(seed);
      for (let iterations = 0; ; iterations++) {
        const compared = compare(task, pose, q);
        const error = Math.hypot(...compared.residual);
        const solved = error <= tolerance;
        if (solved || !Number.isFinite(error) || iterations === MAX_ITERATIONS)
          return { solved, q, iterations };
        q = math.add(q, dampedStep(compared, 0.1 * error ** 2 + 1e-12));
      }
    },

    condition(q, coordinates) {
      if (coordinates.length === 0) return NaN;
      const { byJoints, byPose } = compare('3T3R', poseOf(q), q);
      const [joint, pose] = [byJoints(), byPose()];
      // The residual stays zero: given some of the rates, the others follow.
      const follow = (unknown: Matrix, given: Matrix) =>
        pseudoInverse(math.transpose(unknown), 1e-12)
          .mmul(new DenseMatrix(given).transpose())
          .neg()
          .to2DArray();
      const free = (k: number) => coordinates.includes(k);
      const jacobian =
        chains.length === 1
          ? follow(pose, joint).filter((_, k) => free(k))
          : follow(
              [...joint, ...pose.filter((_, k) => !free(k))],
              pose.filter((_, k) => free(k)),
            ).filter((_, k) => joints[k]?.actuated);
      const isHeld = chains.length === 1 || jacobian.length >= coordinates.length;
      return isHeld ? new SingularValueDecomposition(jacobian, { autoTranspose: true }).condition : Infinity;
    },
  };
}
