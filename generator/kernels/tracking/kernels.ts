// The tracker's kernels, in the shape that templates/runtime/tracking/memory.ts describes.
import type { Mechanism } from '../../mechanism/mechanism.js';
import type { Chart } from '../../rotations/chart.js';
import type { Expr } from '../../symbolic/graph.js';
import { type Call, type Kernel, type KernelBuilder } from '../../symbolic/kernel.js';
import { type Owner, Sequence } from '../../symbolic/kernel.js';
import { apply, type Matrix, multiply, namedMatrix, plus, transpose } from '../../symbolic/matrix.js';
import { neg } from '../../symbolic/operations.js';
import { substitute } from '../../symbolic/substitute.js';
import { jointTwist, posture } from '../../kinematics/forward.js';
import { flatten } from '../../kinematics/frame.js';
import { KernelCache } from '../define.js';
import { groupLegs, type LegGroup } from '../leg-group.js';
import { inRows, LEAD, LEG, loadFrame, matrixLabels, numbered, ROBOT } from '../memory.js';
import { POSE_LABELS } from '../../mechanism/tasks.js';
import { loadMotions, type PostureKernels, postureKernels } from '../posture-kernels.js';
import { formName, type RowKernels, rowKernels } from '../row-kernels.js';
import {
  followedComponents,
  type ResidualForm,
  legRows,
  type Role,
  roleOf,
  targetOf,
} from '../../derive/residual.js';
import { field, module } from './fields.js';
import { jacobianRate, moving, movingFrame, rateOf } from '../../derive/rates.js';
import { factorKernel, followKernel, leadKernel } from './solve-kernels.js';
import { spectrumKernels } from './spectrum-kernels.js';

export interface RateRequest {
  mechanism: Mechanism;
  chart: Chart;
  /** One for each of the blueprint's systems. */
  forms: readonly ResidualForm[];
  legRanks: readonly number[];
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

export function deriveRateKernels({ mechanism, chart, forms, legRanks, freedoms }: RateRequest): RateKernels {
  const cache = new KernelCache();
  const types = new Map<LegGroup, LegRates>();
  const legs = groupLegs(mechanism).groups.map((group, leg) => {
    if (!types.has(group)) types.set(group, legRates(cache, postureKernels(group, legRanks[leg])));
    return types.get(group) as LegRates;
  });
  const isBlocked = legRanks.slice(1).some((rank) => rank < 6);
  const systems = forms.map((form) => {
    const name = formName(form);
    const followed = followedComponents(form);
    const calls = legs.map((own, leg): Call[] => {
      const rows = rowRates(cache, form, roleOf(form, leg), chart);
      const kernels = [rows.kernel, gradientRate(cache, rows, own)];
      if (leg > 0 && followed.length > 0) kernels.push(byLeaderRate(cache, rows, legs[0], followed));
      return kernels.map((kernel) => ({ kernel, leg }));
    });
    const factor = factorKernel(cache, legs[0].posture, rowKernels(cache, form, 'leader', chart), isBlocked);
    return {
      factor: new Sequence(`factor${name}`, "Prepares the first leg's solves.", [{ kernel: factor, leg: 0 }]),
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

function rowRates(cache: KernelCache, form: ResidualForm, role: Role, chart: Chart): RowRates {
  const rows = rowKernels(cache, form, role, chart);
  const summary = "The rates of a leg's rows by its twist, and of its rows by the pose.";
  const { kernel, result } = cache.define({ name: `rowRates${rows.name}`, module, summary }, (k) => {
    const pose = k.loadAll(ROBOT.pose, POSE_LABELS);
    const [own, lead] = [loadFrame(k, LEG.frame, 'end'), loadFrame(k, LEAD.frame, 'lead')];
    const target = targetOf(form, pose);
    const tangent = legRows(form, role, chart, { own, lead, target }).flatMap((row) => row.tangent);
    const byPose = inline(rows.byPose, {
      'robot.pose': pose,
      'robot.target': flatten(target.frame),
      'leg.frame': flatten(own),
      '0.frame': flatten(lead),
      'leg.tangent': tangent,
    });
    const poseRate = POSE_LABELS.map((label) => `${label}Rate`);
    const variables = [
      ...moving(pose, k.loadAll(field('poseRate', 'robot'), poseRate)),
      ...movingFrame(own, k.loadAll(field('twist'), numbered('twist', 6))),
      ...movingFrame(lead, k.loadAll(field('twist', 0), numbered('leadTwist', 6))),
    ];
    k.storeAll(field('byPoseRate'), rateOf(byPose, variables));
    return k.storeAll(field('tangentRate'), rateOf(tangent, variables));
  });
  const labels = matrixLabels('tangentRate', rows.count, 6);
  return { rows, kernel, tangentRate: (k) => inRows(k.recall(result, labels), rows.count) };
}

/** What a kernel stores, as formulas of the values given for the fields that it loads. */
function inline({ name, loads, stores }: Kernel, fields: Record<string, readonly Expr[]>): Expr[] {
  const values = stores.map(({ value }) => value);
  return substitute(values, (node) => {
    const slot = loads.get(node);
    if (!slot) return undefined;
    const given = fields[`${slot.owner}.${slot.name}`];
    if (!given) throw new Error(`${name} loads ${slot.name}, whose rate is not known`);
    return given[slot.index];
  });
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
