// The kernels of a task that do not depend on the leg type: they see a leg only as its end frame.
import type { Chart } from '../rotations/chart.js';
import { jacobian } from '../symbolic/differentiate.js';
import type { Expr } from '../symbolic/graph.js';
import type { Kernel, KernelBuilder } from '../symbolic/kernel.js';
import { apply, column, dot, range } from '../symbolic/matrix.js';
import { add, neg } from '../symbolic/operations.js';
import { flatten } from '../kinematics/frame.js';
import {
  type Ends,
  type ResidualForm,
  legRows,
  positionRows,
  type Role,
  type Target,
  targetOf,
} from '../derive/residual.js';
import type { KernelCache } from './define.js';
import { inRows, LEAD, LEG, loadFrame, matrixLabels, numbered, ROBOT } from './memory.js';
import { POSE_LABELS } from '../mechanism/tasks.js';

export interface RowKernels {
  /** The same for every layout and role with these rows. */
  name: string;
  count: number;
  rows: Kernel;
  byPose: Kernel;
  /** What `rows` stored, with its structural zeros. */
  load(kernel: KernelBuilder): { residual: Expr[]; tangent: Expr[][] };
}

const module = 'rows';

/** Such as `3T2R`: how many translations and rotations the layout holds. */
export function formName({ position, orientation, oneNorm, piercing }: ResidualForm): string {
  const name = `${{ full: 3, line: 2, none: 0 }[position]}T${{ full: 3, axis: 2, none: 0 }[orientation]}R`;
  return oneNorm || piercing ? `${name}Published` : name;
}

/** Followers cannot tell one way of freeing the position or the orientation from another. */
function followerName({ position, orientation, oneNorm }: ResidualForm): string {
  const what = position === 'full' ? 'Orientation' : orientation === 'full' ? 'Position' : 'Pose';
  return `Following${what}${oneNorm ? 'Published' : ''}`;
}

export function targetKernel(cache: KernelCache, form: ResidualForm): Kernel {
  const hasLine = form.position === 'line';
  const name = `target${form.orientation === 'full' ? 'Frame' : 'Axis'}${hasLine ? 'AndLine' : ''}`;
  const summary = `The target's frame${form.orientation === 'full' ? '' : ', with phiZ taken as 0'}.`;
  return cache.define({ name, module, summary }, (k) => {
    const { frame, across } = targetOf(form, k.loadAll(ROBOT.pose, POSE_LABELS));
    k.storeAll(ROBOT.target, flatten(frame));
    if (hasLine) k.storeAll(ROBOT.across, across.flat());
  }).kernel;
}

const loadEnds = (kernel: KernelBuilder, target: Target): Ends => ({
  own: loadFrame(kernel, LEG.frame, 'end'),
  lead: loadFrame(kernel, LEAD.frame, 'lead'),
  target,
});

export function rowKernels(cache: KernelCache, form: ResidualForm, role: Role, chart: Chart): RowKernels {
  const name = role === 'leader' ? formName(form) : followerName(form);
  const summary = "A leg's residual rows, and their rates by the leg's twist. Adds to the squared error.";
  const { kernel, result } = cache.define({ name: `rows${name}`, module, summary }, (k) => {
    const across = inRows(k.loadAll(ROBOT.across, matrixLabels('across', 2, 3)), 2);
    const rows = legRows(
      form,
      role,
      chart,
      loadEnds(k, { frame: loadFrame(k, ROBOT.target, 'target'), across }),
    );
    const values = rows.map(({ value }) => value);
    k.store(ROBOT.errorSquared, 0, add(k.load(ROBOT.errorSquared, 0, 'errorSoFar'), dot(values, values)));
    return {
      residual: k.storeAll(LEG.residual, values),
      tangent: k.storeAll(
        LEG.tangent,
        rows.flatMap(({ tangent }) => tangent),
      ),
    };
  });
  const count = result.residual.length;
  const load: RowKernels['load'] = (k) => ({
    residual: k.recall(result.residual, numbered('error', count)),
    tangent: inRows(k.recall(result.tangent, matrixLabels('tangent', count, 6)), count),
  });
  const heading = { name: `byPose${name}`, module, summary: "A leg's rows by the target pose.", rare: true };
  const byPose = cache.define(heading, (k) => storeByPose(k, form, role, load(k).tangent));
  return { name, count, rows: kernel, byPose: byPose.kernel, load };
}

function storeByPose(kernel: KernelBuilder, form: ResidualForm, role: Role, tangent: Expr[][]): void {
  const pose = kernel.loadAll(ROBOT.pose, POSE_LABELS);
  const target = targetOf(form, pose);
  const positions = positionRows(form, role, loadEnds(kernel, target)).map(({ value }) => value);
  // Turning the target acts on the orientation rows as turning the leg's end the other way.
  const turnAxes = [
    [1, 0, 0],
    target.across[1],
    form.orientation === 'full' ? column(target.frame.rotation, 2) : [0, 0, 0],
  ];
  const seesTarget = role === 'leader' || form.orientation === 'full';
  const orientations = tangent
    .slice(positions.length)
    .map((row) => (seesTarget ? [0, 0, 0, ...apply(turnAxes, row.slice(3)).map(neg)] : range(6).fill(0)));
  kernel.storeAll(LEG.byPose, [...jacobian(positions, pose), ...orientations].flat());
}
