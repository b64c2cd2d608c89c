// The kernels that join a leg type with a task's rows: the gradient's blocks and the damped solve.
import type { Expr } from '../symbolic/graph.js';
import type { Call, Kernel, KernelBuilder } from '../symbolic/kernel.js';
import { column, multiply, plus, range, type Vector } from '../symbolic/matrix.js';
import { add, mul, neg } from '../symbolic/operations.js';
import {
  type Coupling,
  eliminateFollower,
  followerStep,
  leaderStep,
  type LegBlock,
} from '../derive/damped-step.js';
import type { KernelCache } from './define.js';
import { inRows, LEG, numbered, ROBOT } from './memory.js';
import { headingOf, type PostureKernels } from './posture-kernels.js';
import type { RowKernels } from './row-kernels.js';

/** One leg in one task. */
export interface LegPart {
  posture: PostureKernels;
  rows: RowKernels;
  /** Whether the actuated joints stand still, as in direct kinematics. */
  locked: boolean;
}

/** Keeps the pivots positive when the error is zero and a joint moves nothing. */
const LEAST_DAMPING = 1e-24;

/** Proportional to the squared error: steps stay bounded far away, and convergence stays quadratic. */
const loadDamping = (kernel: KernelBuilder): Expr =>
  add(
    mul(kernel.load(ROBOT.damping, 0, 'dampingFactor'), kernel.load(ROBOT.errorSquared, 0, 'totalError')),
    LEAST_DAMPING,
  );

const movingJoints = ({ posture, locked }: LegPart): number[] =>
  posture.group.leg.joints.flatMap(({ actuated }, joint) => (locked && actuated ? [] : [joint]));

function loadBlock(kernel: KernelBuilder, part: LegPart): LegBlock {
  const jacobian = part.posture.jacobian(kernel);
  return { ...part.rows.load(kernel), twists: movingJoints(part).map((joint) => column(jacobian, joint)) };
}

function storeStep(kernel: KernelBuilder, part: LegPart, step: Vector): void {
  const moving = movingJoints(part);
  kernel.storeAll(
    LEG.dq,
    range(part.posture.group.nominal.size).map((joint) => step[moving.indexOf(joint)] ?? 0),
  );
}

/** Takes rows of the given lengths off the front of a list. */
const takeRows = (entries: Expr[], lengths: number[]): Expr[][] =>
  lengths.map((length) => entries.splice(0, length));

const couplingSize = (followed: number): number => (followed * (followed + 3)) / 2;

function loadCoupling(kernel: KernelBuilder, followed: number): Coupling {
  const entries = kernel.loadAll(ROBOT.coupling, numbered('coupling', couplingSize(followed)));
  return {
    curvature: takeRows(
      entries,
      range(followed).map((i) => i + 1),
    ),
    slope: entries,
  };
}

const partHeading = ({ posture, rows, locked }: LegPart, stem: string, summary: string) =>
  headingOf(posture.group, `${stem}${rows.name}${locked ? 'Locked' : ''}`, summary);

function leaderKernel(cache: KernelCache, part: LegPart, followed: number[]): Kernel {
  const summary = `The damped step of a leg${followed.length ? ' that leads the others' : ''}.`;
  return cache.define(partHeading(part, 'solve', summary), (k) => {
    const { step, twist } = leaderStep(
      loadBlock(k, part),
      followed,
      loadCoupling(k, followed.length),
      loadDamping(k),
    );
    storeStep(k, part, step);
    k.storeAll(ROBOT.leaderTwist, twist);
  }).kernel;
}

function followerKernels(cache: KernelCache, part: LegPart, followed: number[]): Kernel[] {
  const summary = "Factors a following leg's block, and adds what it costs to move the leader.";
  const eliminate = cache.define(partHeading(part, 'eliminate', summary), (k) => {
    const { coupling, eliminated } = eliminateFollower(loadBlock(k, part), followed, loadDamping(k));
    const listed = ({ curvature, slope }: Coupling) => [...curvature.flat(), ...slope];
    k.storeAll(ROBOT.coupling, plus(listed(loadCoupling(k, followed.length)), listed(coupling)));
    return k.stash(LEG.scratch, [...eliminated.lower.flat(), ...eliminated.own, ...eliminated.follow.flat()]);
  });
  const substitute = cache.define(
    partHeading(part, 'substitute', "A following leg's step, given the leader's."),
    (k) => {
      const entries = k.recall(eliminate.result, numbered('factor', eliminate.result.length));
      const count = movingJoints(part).length;
      const [lower, own] = [takeRows(entries, range(count)), entries.splice(0, count)];
      const twist = k.loadAll(ROBOT.leaderTwist, numbered('leaderTwist', followed.length));
      storeStep(k, part, followerStep({ lower, own, follow: inRows(entries, count) }, twist));
    },
  );
  return [eliminate.kernel, substitute.kernel];
}

/** Fills every leg's `dq`, from rows that have just been measured. */
export function stepCalls(cache: KernelCache, parts: LegPart[], followed: number[]): Call[] {
  if (followed.length === 0 || parts.length === 1) {
    return parts.map((part, leg) => ({ kernel: leaderKernel(cache, part, []), leg }));
  }
  const heading = {
    name: `clearCoupling${followed.length}`,
    module: 'rows',
    summary: "Starts the followers' sum.",
  };
  const clear = cache.define(heading, (k) =>
    k.storeAll(ROBOT.coupling, range(couplingSize(followed.length)).fill(0)),
  );
  const followers = parts.slice(1).map((part) => followerKernels(cache, part, followed));
  const stage = (index: number) => followers.map((kernels, i) => ({ kernel: kernels[index], leg: i + 1 }));
  return [
    { kernel: clear.kernel },
    ...stage(0),
    { kernel: leaderKernel(cache, parts[0], followed), leg: 0 },
    ...stage(1),
  ];
}

/** Fills every leg's blocks of the gradient, from rows that have just been measured. */
export function gradientCalls(cache: KernelCache, parts: LegPart[], followed: number[]): Call[] {
  return parts.flatMap((part, leg) => {
    const own = cache.define(partHeading(part, 'gradient', "A leg's rows by its own joints."), (k) =>
      k.storeAll(LEG.gradient, multiply(part.rows.load(k).tangent, part.posture.jacobian(k)).flat()),
    );
    if (leg === 0 || followed.length === 0) return [{ kernel: own.kernel, leg }];
    const heading = {
      name: `byLeader${part.rows.name}`,
      module: 'rows',
      summary: "A follower's rows by the leader's joints.",
    };
    const byLeader = cache.define(heading, (k) => {
      const tangent = part.rows
        .load(k)
        .tangent.map((row) => row.map((entry, i) => (followed.includes(i) ? neg(entry) : 0)));
      k.storeAll(LEG.byLeader, multiply(tangent, parts[0].posture.jacobian(k, 0)).flat());
    });
    return [own, byLeader].map(({ kernel }) => ({ kernel, leg }));
  });
}
