// The tracker's kernels, in the shape that templates/runtime/tracking/memory.ts describes.
import { jacobianRate, moving, movingFrame, rateOf, rowsByPose } from '../../derive/rates.js';
import { formName, legRows, type ResidualForm, targetOf } from '../../derive/residual.js';
import { jointTwist, posture } from '../../kinematics/forward.js';
import { POSE_LABELS } from '../../mechanism/tasks.js';
import type { Chart } from '../../rotations/chart.js';
import type { Expr } from '../../symbolic/graph.js';
import { type Call, type Kernel, type KernelBuilder, type Owner, Sequence } from '../../symbolic/kernel.js';
import { apply, type Matrix, multiply, namedMatrix, plus, transpose } from '../../symbolic/matrix.js';
import { neg } from '../../symbolic/operations.js';
import { KernelCache } from '../define.js';
import { inRows, LEAD, LEG, loadFrame, matrixLabels, numbered, ROBOT, TWIST_ENTRIES } from '../memory.js';
import { loadMotions, type PostureKernels } from '../posture-kernels.js';
import type { RowKernels } from '../row-kernels.js';
import { leadField, legField, module, robotField } from './fields.js';
import { factorKernel, followKernel, leadKernel } from './solve-kernels.js';

export interface RateRequest {
  chart: Chart;
  /** The solver's kernels, whose results these read: for each leg, and for each system and leg. */
  postures: readonly PostureKernels[];
  systems: readonly { form: ResidualForm; rows: readonly RowKernels[] }[];
}

export interface RateKernels {
  motion: Sequence;
  jointRates: Sequence;
  systems: { prepare: Sequence; leaderRates: Sequence; gradientRates: Sequence }[];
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

export function deriveRateKernels({ chart, postures, systems: forms }: RateRequest): RateKernels {
  const cache = new KernelCache();
  const legs = postures.map((own) => legRates(cache, own));
  const isBlocked = postures.slice(1).some(({ rank }) => rank < 6);
  const systems = forms.map(({ form, rows }) => {
    const name = formName(form);
    const rates = rows.map((own) => rowRates(cache, form, chart, own));
    const calls = legs.map((own, leg): Call[] => {
      const kernels = [rates[leg].kernel, gradientRate(cache, rates[leg], own)];
      if (rows[leg].followed.length > 0) kernels.push(byLeaderRate(cache, rates[leg], legs[0]));
      return kernels.map((kernel) => ({ kernel, leg }));
    });
    const prepare = [
      { kernel: factorKernel(cache, legs[0].posture, rows[0], isBlocked), leg: 0 },
      { kernel: leaderByPose(cache, form, rows[0]), leg: 0 },
    ];
    return {
      prepare: new Sequence(`prepare${name}`, "Prepares the first leg's solves.", prepare),
      leaderRates: new Sequence(`leaderRates${name}`, "The rates of the first leg's rows.", [calls[0][0]]),
      gradientRates: new Sequence(`gradientRates${name}`, 'The rates of both gradients.', calls.flat()),
    };
  });
  const motions = legs.map(({ kernel }, leg) => ({ kernel, leg }));
  const solves = legs.map(({ posture: own }, leg) => ({
    kernel: leg === 0 ? leadKernel(cache, own) : followKernel(cache, own.group.nominal.size),
    leg,
  }));
  return {
    motion: new Sequence('motion', "Every leg's twist and Jacobian rate.", motions),
    jointRates: new Sequence('jointRates', "Every leg's rates for a demand.", solves),
    systems,
  };
}

const jointNames = ({ group }: PostureKernels): string[] => numbered('q', group.nominal.size);

function legRates(cache: KernelCache, own: PostureKernels): LegRates {
  const { name, nominal } = own.group;
  const summary = "A leg's twist, its Jacobian's rate, and the acceleration of E at steady joint speeds.";
  const { kernel, result } = cache.define({ name: `motionOf${name}`, module, summary }, (k) => {
    const qd = k.loadAll(legField('qd'), numbered('qd', nominal.size));
    const rate = namedMatrix('jacobianRate', jacobianRate(nominal, jointTwists(k, own), qd));
    k.describe(legField('twist'), "E's velocity and angular velocity in the world", TWIST_ENTRIES);
    k.storeAll(legField('twist'), apply(own.jacobian(k), qd));
    k.describe(legField('twistBias'), 'Their rates at steady joint speeds', TWIST_ENTRIES);
    k.storeAll(legField('twistBias'), apply(rate, qd));
    k.describe(legField('jacobianRate'), "The Jacobian's rate", TWIST_ENTRIES, jointNames(own));
    return k.storeAll(legField('jacobianRate'), rate.flat());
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

function rowRates(cache: KernelCache, form: ResidualForm, chart: Chart, rows: RowKernels): RowRates {
  const summary = "The rates of a leg's rows by its twist, and of its rows by the pose.";
  const { kernel, result } = cache.define({ name: `rowRates${rows.name}`, module, summary }, (k) => {
    const pose = k.loadAll(ROBOT.pose, POSE_LABELS);
    const [own, lead] = [loadFrame(k, LEG.frame, 'end'), loadFrame(k, LEAD.frame, 'lead')];
    const ends = { own, lead, target: targetOf(form, pose) };
    const tangent = legRows(form, rows.role, chart, ends).map((row) => row.tangent);
    const byPose = rowsByPose(form, rows.role, ends, pose, tangent);
    const poseRate = POSE_LABELS.map((label) => `${label}Rate`);
    const variables = [
      ...moving(pose, k.loadAll(robotField('poseRate'), poseRate)),
      ...movingFrame(own, k.loadAll(legField('twist'), numbered('twist', 6))),
      ...movingFrame(lead, k.loadAll(leadField('twist'), numbered('leadTwist', 6))),
    ];
    k.describe(legField('byPoseRate'), 'The rate of the rows by the pose', rows.names, POSE_LABELS);
    k.storeAll(legField('byPoseRate'), rateOf(byPose.flat(), variables));
    const meaning = "The rate of the rows by the leg's twist";
    k.describe(legField('tangentRate'), meaning, rows.names, TWIST_ENTRIES);
    return k.storeAll(legField('tangentRate'), rateOf(tangent.flat(), variables));
  });
  const labels = matrixLabels('tangentRate', rows.count, 6);
  const tangentRate: Recall = (k) => inRows(k.recall(result, labels), rows.count);
  return { rows, kernel, tangentRate };
}

function leaderByPose(cache: KernelCache, form: ResidualForm, rows: RowKernels): Kernel {
  const summary = "The first leg's rows by the target pose.";
  return cache.define({ name: `leaderByPose${rows.name}`, module, summary }, (k) => {
    const pose = k.loadAll(ROBOT.pose, POSE_LABELS);
    const own = loadFrame(k, LEG.frame, 'end');
    const ends = { own, lead: own, target: targetOf(form, pose) };
    const byPose = rowsByPose(form, 'leader', ends, pose, rows.load(k).tangent);
    k.describe(robotField('leaderByPose'), 'The rows by the pose', rows.names, POSE_LABELS);
    k.storeAll(robotField('leaderByPose'), byPose.flat());
  }).kernel;
}

const productRate = (a: Matrix, aRate: Matrix, b: Matrix, bRate: Matrix): Expr[] =>
  plus(multiply(aRate, b).flat(), multiply(a, bRate).flat());

function gradientRate(cache: KernelCache, { rows, tangentRate }: RowRates, leg: LegRates): Kernel {
  const name = `gradientRate${rows.name}Of${leg.posture.group.name}`;
  return cache.define({ name, module, summary: "The rate of a leg's rows by its own joints." }, (k) => {
    const rate = productRate(
      rows.load(k).tangent,
      tangentRate(k),
      leg.posture.jacobian(k),
      leg.jacobianRate(k),
    );
    const meaning = "The leg's own block of the gradient's rate";
    k.describe(legField('gradientRate'), meaning, rows.names, jointNames(leg.posture));
    k.storeAll(legField('gradientRate'), rate);
  }).kernel;
}

function byLeaderRate(cache: KernelCache, own: RowRates, lead: LegRates): Kernel {
  const summary = "The rate of a follower's rows by the leader's joints.";
  const opposed = (tangent: Matrix) =>
    tangent.map((row) => row.map((entry, i) => (own.rows.followed.includes(i) ? neg(entry) : 0)));
  return cache.define({ name: `byLeaderRate${own.rows.name}`, module, summary }, (k) => {
    const [tangent, tangentRate] = [own.rows.load(k).tangent, own.tangentRate(k)].map(opposed);
    const rate = productRate(tangent, tangentRate, lead.posture.jacobian(k, 0), lead.jacobianRate(k, 0));
    const meaning = "The leg's block in the first columns of the gradient's rate";
    k.describe(legField('byLeaderRate'), meaning, own.rows.names, jointNames(lead.posture));
    k.storeAll(legField('byLeaderRate'), rate);
  }).kernel;
}
