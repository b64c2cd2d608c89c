// All kernels of a robot, in the shape that templates/runtime/blueprint.ts describes from the other side.
import type { Mechanism } from '../mechanism/mechanism.js';
import type { TaskName } from '../mechanism/tasks.js';
import type { Chart } from '../rotations/chart.js';
import { type Call, type Kernel, Sequence } from '../symbolic/kernel.js';
import { plus } from '../symbolic/matrix.js';
import type { ClosedForm } from '../reduce/closed-form/index.js';
import { followedComponents, type ResidualForm, roleOf, residualForm } from '../derive/residual.js';
import { KernelCache } from './define.js';
import { groupLegs, type LegGroup } from './leg-group.js';
import { LEG, numbered, ROBOT } from './memory.js';
import { headingOf, loadJoints, type PostureKernels, postureKernels } from './posture-kernels.js';
import { formName, rowKernels, targetKernel } from './row-kernels.js';
import {
  branchKernel,
  closedFormOf,
  modeKernel,
  type ShortcutKernels,
  shortcutKernels,
} from './shortcut-kernels.js';
import { gradientCalls, type LegPart, stepCalls } from './step-kernels.js';

export interface KernelRequest {
  mechanism: Mechanism;
  chart: Chart;
  tasks: readonly TaskName[];
  legRanks: readonly number[];
  size: number;
}

export interface LegKernels {
  size: number;
  rank: number;
  trig: Kernel;
  frames: Kernel;
  points: Kernel;
  pointCount: number;
  mode?: Kernel;
  hasBranches: boolean;
  shortcut?: ShortcutKernels;
}

export interface SystemKernels extends ResidualForm {
  rows: number[];
  target: Kernel;
  measure: Sequence;
  solve: Sequence;
}

export interface TaskKernels extends SystemKernels {
  gradient: Sequence;
  poseGradient: Sequence;
}

export interface RobotKernels {
  legs: LegKernels[];
  setup: Sequence;
  frames: Sequence;
  inverses: Sequence;
  advance: Sequence;
  systems: TaskKernels[];
  /** The full pose, robust form: what closes the legs at a known pose. */
  fullPose?: SystemKernels;
  /** Closes the loops with the actuators locked. */
  closure?: SystemKernels;
}

export interface Derivation {
  kernels: RobotKernels;
  /** For each task, its entry in `kernels.systems`. */
  systemOf: number[];
  /** For each leg. */
  closedForms: (ClosedForm | undefined)[];
}

const FULL_POSE = residualForm('3T3R', 'robust');
const NOTHING_HELD: ResidualForm = { ...FULL_POSE, position: 'none', orientation: 'none' };

export function deriveKernels({ mechanism, chart, tasks, legRanks, size }: KernelRequest): Derivation {
  const cache = new KernelCache();
  const { groups, setup } = groupLegs(mechanism);
  const isParallel = groups.length > 1;
  const forms = tasks.map((task) => residualForm(task, mechanism.residual.form));
  const names = [...new Set(forms.map(formName))];
  const holdsAll = names.includes(formName(FULL_POSE));

  const types = new Map<
    LegGroup,
    { posture: PostureKernels; closedForm?: ClosedForm; kernels: LegKernels }
  >();
  const legs = groups.map((group, leg) => {
    const known = types.get(group);
    if (known) return known;
    const rank = legRanks[leg];
    const posture = postureKernels(group, rank);
    const closedForm = closedFormOf(mechanism, group, rank);
    const kernels: LegKernels = {
      ...{ size: group.nominal.size, rank, trig: posture.trig, frames: posture.frames },
      ...{ points: posture.points, pointCount: posture.pointCount },
      mode: closedForm ? branchKernel(group, closedForm) : isParallel ? modeKernel(group, rank) : undefined,
      hasBranches: closedForm !== undefined,
      shortcut: holdsAll ? shortcutKernels(group, rank, size, closedForm) : undefined,
    };
    types.set(group, { posture, closedForm, kernels });
    return { posture, closedForm, kernels };
  });
  const postures = legs.map(({ posture }) => posture);
  const eachLeg = (pick: (posture: PostureKernels) => Kernel): Call[] =>
    postures.map((posture, leg) => ({ kernel: pick(posture), leg }));
  // Stage by stage rather than leg by leg: the processor overlaps the independent calls.
  const frameCalls = [...eachLeg(({ trig }) => trig), ...eachLeg(({ frames }) => frames)];
  const partsOf = (form: ResidualForm): LegPart[] =>
    postures.map((posture, leg) => ({
      posture,
      rows: rowKernels(cache, form, roleOf(form, leg), chart),
      locked: form === NOTHING_HELD,
    }));

  function systemKernels(form: ResidualForm): SystemKernels {
    const parts = partsOf(form);
    const name = form === NOTHING_HELD ? 'Closure' : formName(form);
    const clear = cache.define(
      { name: 'clearError', module: 'rows', summary: 'Starts the sum of squares.' },
      (k) => k.store(ROBOT.errorSquared, 0, 0),
    );
    const rowCalls = parts.flatMap(({ rows }, leg) => (rows.count > 0 ? [{ kernel: rows.rows, leg }] : []));
    return {
      ...form,
      rows: parts.map(({ rows }) => rows.count),
      target: targetKernel(cache, form),
      measure: new Sequence(`measure${name}`, 'The residual at q.', [
        ...frameCalls,
        { kernel: clear.kernel },
        ...rowCalls,
      ]),
      solve: new Sequence(
        `damped${name}`,
        'The damped step dq.',
        stepCalls(cache, parts, followedComponents(form)),
      ),
    };
  }

  const systems = names.map((name): TaskKernels => {
    const form = forms.find((candidate) => formName(candidate) === name) as ResidualForm;
    const parts = partsOf(form);
    const byPose = parts.map(({ rows }, leg) => ({ kernel: rows.byPose, leg }));
    return {
      ...systemKernels(form),
      gradient: new Sequence(
        `gradient${name}`,
        'The gradient by q.',
        gradientCalls(cache, parts, followedComponents(form)),
      ),
      poseGradient: new Sequence(`poseGradient${name}`, 'The gradient by the pose.', byPose),
    };
  });
  const fullPose = () => systems[names.indexOf(formName(FULL_POSE))] ?? systemKernels(FULL_POSE);
  return {
    kernels: {
      legs: legs.map(({ kernels }) => kernels),
      setup: new Sequence('setup', 'Computes what depends on the parameters alone.', setup),
      frames: new Sequence('frames', "Every leg's end frame and Jacobian.", frameCalls),
      inverses: new Sequence(
        'inverses',
        "Every leg's inverse Jacobian.",
        eachLeg(({ inverse }) => inverse),
      ),
      advance: new Sequence(
        'advance',
        'Adds dq to q.',
        eachLeg(({ group }) => advanceKernel(cache, group)),
      ),
      systems,
      fullPose: isParallel ? fullPose() : undefined,
      closure: isParallel ? systemKernels(NOTHING_HELD) : undefined,
    },
    systemOf: forms.map((form) => names.indexOf(formName(form))),
    closedForms: legs.map(({ closedForm }) => closedForm),
  };
}

const advanceKernel = (cache: KernelCache, group: LegGroup): Kernel =>
  cache.define(headingOf(group, 'advance', 'Adds dq to q.'), (k) => {
    k.storeAll(
      LEG.q,
      plus(loadJoints(k, group.nominal), k.loadAll(LEG.dq, numbered('step', group.nominal.size))),
    );
  }).kernel;
