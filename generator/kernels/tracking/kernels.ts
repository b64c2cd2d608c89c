// The tracker's kernels, in the shape that templates/runtime/tracking/memory.ts describes.
import type { Mechanism } from '../../mechanism/mechanism.js';
import type { Chart } from '../../rotations/chart.js';
import type { Expr } from '../../symbolic/graph.js';
import { type Call, type Kernel, type KernelBuilder } from '../../symbolic/kernel.js';
import { type Owner, Sequence } from '../../symbolic/kernel.js';
import { apply, type Matrix, multiply, namedMatrix, plus, transpose } from '../../symbolic/matrix.js';
import { neg } from '../../symbolic/operations.js';
import { jointTwist, posture } from '../../kinematics/forward.js';
import { KernelCache } from '../define.js';
import { inRows, LEAD, LEG, loadFrame, matrixLabels, numbered, ROBOT } from '../memory.js';
import { POSE_LABELS } from '../../mechanism/tasks.js';
import { loadMotions, type PostureKernels } from '../posture-kernels.js';
import { formName, type RowKernels } from '../row-kernels.js';
import {
  followedComponents,
  type ResidualForm,
  legRows,
  type Role,
  roleOf,
  targetOf,
} from '../../derive/residual.js';
import { field, module } from './fields.js';
import { jacobianRate, moving, movingFrame, rateOf, rowsByPose } from '../../derive/rates.js';
import { factorKernel, followKernel, leadKernel } from './solve-kernels.js';
import { spectrumKernels } from './spectrum-kernels.js';

export interface RateRequest {
  mechanism: Mechanism;
  chart: Chart;
  /** The solver's kernels, whose results these read: for each leg, and for each system and leg. */
  postures: readonly PostureKernels[];
  systems: readonly { form: ResidualForm; rows: readonly RowKernels[] }[];
  /** How many freedoms the platform has. */
  freedoms: number;
}

export interface RateKernels {
  motion: Sequence;
  spread: Sequence;
  project: Kernel;
  sweep: Kernel;
  systems: { factor: Sequence; leaderRates: Sequence; gradientRates: Sequence }[];
}

/** A matrix that one kernel stores, as later kernels find it. */
type Recall = (kernel: KernelBuilder, owner?: Owner) => Expr[][];

interface LegRates {
  posture: PostureKernels;
  kernel: Kernel;
  jacobianRate: Recall;
}

interface RowRates {
  rows: RowKernels;
  kernel: Kernel;
  tangentRate: Recall;
}

export function deriveRateKernels(request: RateRequest): RateKernels {
  const { mechanism, chart, postures, freedoms } = request;
  const cache = new KernelCache();
  const legs = postures.map((own) => legRates(cache, own));
  const isBlocked = postures.slice(1).some(({ rank }) => rank < 6);
  const systems = request.systems.map(({ form, rows }) => {
    const name = formName(form);
    const followed = followedComponents(form);
    const calls = legs.map((own, leg): Call[] => {
      const rates = rowRates(cache, form, roleOf(form, leg), chart, rows[leg]);
      const kernels = [rates.kernel, gradientRate(cache, rates, own)];
      if (leg > 0 && followed.length > 0) kernels.push(byLeaderRate(cache, rates, legs[0], followed));
      return kernels.map((kernel) => ({ kernel, leg }));
    });
    const prepare = [
      factorKernel(cache, legs[0].posture, rows[0], isBlocked),
      leaderByPose(cache, form, rows[0]),
    ];
    return {
      factor: new Sequence(
        `factor${name}`,
        "Prepares the first leg's solves.",
        prepare.map((kernel) => ({ kernel, leg: 0 })),
      ),
      leaderRates: new Sequence(`leaderRates${name}`, "The rates of the first leg's rows.", [calls[0][0]]),
      gradientRates: new Sequence(`gradientRates${name}`, 'The rates of both gradients.', calls.flat()),
    };
  });
  const motions = legs.map(({ kernel }, leg) => ({ kernel, leg }));
  const solves = legs.map(({ posture: own }, leg) => ({
    kernel: leg === 0 ? leadKernel(cache, own) : followKernel(cache, own.group.nominal.size),
    leg,
  }));
  const drivers = mechanism.legs
    .flatMap(({ joints }) => joints)
    .filter(({ actuated }) => actuated || legs.length === 1);
  return {
    motion: new Sequence('motion', "Every leg's twist and Jacobian rate.", motions),
    spread: new Sequence('spread', "Every leg's rates for a demand.", solves),
    ...spectrumKernels(drivers.length, freedoms),
    systems,
  };
}

function legRates(cache: KernelCache, own: PostureKernels): LegRates {
  const { name, nominal } = own.group;
  const summary = "A leg's twist, its Jacobian's rate, and the acceleration of E at steady joint speeds.";
  const { kernel, result } = cache.define({ name: `motionOf${name}`, module, summary }, (k) => {
    const qd = k.loadAll(field('qd'), numbered('qd', nominal.size));
    const rate = namedMatrix('jacobianRate', jacobianRate(nominal, jointTwists(k, own), qd));
    k.storeAll(field('twist'), apply(own.jacobian(k), qd));
    k.storeAll(field('twistBias'), apply(rate, qd));
    return k.storeAll(field('jacobianRate'), rate.flat());
  });
  const labels = matrixLabels('jacobianRate', 6, nominal.size);
  return { posture: own, kernel, jacobianRate: (k, owner) => inRows(k.recall(result, labels, owner), 6) };
}

/** They are the Jacobian's columns, unless a mimic joint shares or scales one. */
function jointTwists(kernel: KernelBuilder, { group, jacobian }: PostureKernels): Matrix {
  if (group.nominal.joints.every(({ coordinate, multiplier }, i) => coordinate === i && multiplier === 1)) {
    return transpose(jacobian(kernel));
  }
  const chain = group.chain(kernel);
  const { links, end } = posture(chain, loadMotions(kernel, chain));
  return chain.joints.map(({ type }, i) => jointTwist(type, links[i], end.position));
}

function rowRates(
  cache: KernelCache,
  form: ResidualForm,
  role: Role,
  chart: Chart,
  rows: RowKernels,
): RowRates {
  const summary = "The rates of a leg's rows by its twist, and of its rows by the pose.";
  const { kernel, result } = cache.define({ name: `rowRates${rows.name}`, module, summary }, (k) => {
    const pose = k.loadAll(ROBOT.pose, POSE_LABELS);
    const [own, lead] = [loadFrame(k, LEG.frame, 'end'), loadFrame(k, LEAD.frame, 'lead')];
    const ends = { own, lead, target: targetOf(form, pose) };
    const tangent = legRows(form, role, chart, ends).map((row) => row.tangent);
    const byPose = rowsByPose(form, role, ends, pose, tangent);
    const poseRate = POSE_LABELS.map((label) => `${label}Rate`);
    const variables = [
      ...moving(pose, k.loadAll(field('poseRate', 'robot'), poseRate)),
      ...movingFrame(own, k.loadAll(field('twist'), numbered('twist', 6))),
      ...movingFrame(lead, k.loadAll(field('twist', 0), numbered('leadTwist', 6))),
    ];
    k.storeAll(field('byPoseRate'), rateOf(byPose.flat(), variables));
    return k.storeAll(field('tangentRate'), rateOf(tangent.flat(), variables));
  });
  const labels = matrixLabels('tangentRate', rows.count, 6);
  return { rows, kernel, tangentRate: (k) => inRows(k.recall(result, labels), rows.count) };
}

function leaderByPose(cache: KernelCache, form: ResidualForm, rows: RowKernels): Kernel {
  const summary = "The first leg's rows by the target pose.";
  return cache.define({ name: `leaderByPose${rows.name}`, module, summary, rare: true }, (k) => {
    const pose = k.loadAll(ROBOT.pose, POSE_LABELS);
    const own = loadFrame(k, LEG.frame, 'end');
    const ends = { own, lead: own, target: targetOf(form, pose) };
    k.storeAll(
      field('leaderByPose', 'robot'),
      rowsByPose(form, 'leader', ends, pose, rows.load(k).tangent).flat(),
    );
  }).kernel;
}

const productRate = (a: Matrix, aRate: Matrix, b: Matrix, bRate: Matrix): Expr[] =>
  plus(multiply(aRate, b).flat(), multiply(a, bRate).flat());

function gradientRate(cache: KernelCache, { rows, tangentRate }: RowRates, leg: LegRates): Kernel {
  const name = `gradientRate${rows.name}Of${leg.posture.group.name}`;
  return cache.define({ name, module, summary: "The rate of a leg's rows by its own joints." }, (k) =>
    k.storeAll(
      field('gradientRate'),
      productRate(rows.load(k).tangent, tangentRate(k), leg.posture.jacobian(k), leg.jacobianRate(k)),
    ),
  ).kernel;
}

function byLeaderRate(cache: KernelCache, own: RowRates, lead: LegRates, followed: number[]): Kernel {
  const summary = "The rate of a follower's rows by the leader's joints.";
  const opposed = (tangent: Matrix) =>
    tangent.map((row) => row.map((entry, i) => (followed.includes(i) ? neg(entry) : 0)));
  return cache.define({ name: `byLeaderRate${own.rows.name}`, module, summary }, (k) =>
    k.storeAll(
      field('byLeaderRate'),
      productRate(
        opposed(own.rows.load(k).tangent),
        opposed(own.tangentRate(k)),
        lead.posture.jacobian(k, 0),
        lead.jacobianRate(k, 0),
      ),
    ),
  ).kernel;
}
