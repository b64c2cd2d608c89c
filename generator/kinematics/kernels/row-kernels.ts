// The kernels of a task that do not depend on the leg type: they see a leg only as its end frame.
import type { Chart } from '../../rotations/chart.js';
import { jacobian } from '../../symbolic/differentiate.js';
import type { Expr } from '../../symbolic/graph.js';
import type { Kernel, KernelBuilder } from '../../symbolic/kernel.js';
import { apply, column, dot, range } from '../../symbolic/matrix.js';
import { add, neg } from '../../symbolic/operations.js';
import { flatten } from '../frame.js';
import {
  type Ends,
  type Layout,
  legRows,
  positionRows,
  type Role,
  type Target,
  targetOf,
} from '../residual.js';
import type { KernelCache } from './define.js';
import { inRows, LEAD, LEG, loadFrame, matrixLabels, numbered, POSE_LABELS, ROBOT } from './memory.js';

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
export function layoutName({ position, orientation, oneNorm, piercing }: Layout): string {
  const name = `${{ full: 3, line: 2, none: 0 }[position]}T${{ full: 3, axis: 2, none: 0 }[orientation]}R`;
  return oneNorm || piercing ? `${name}Published` : name;
}

/** Followers cannot tell one way of freeing the position or the orientation from another. */
function followerName({ position, orientation, oneNorm }: Layout): string {
  const what = position === 'full' ? 'Orientation' : orientation === 'full' ? 'Position' : 'Pose';
  return `Following${what}${oneNorm ? 'Published' : ''}`;
}

export function targetKernel(cache: KernelCache, layout: Layout): Kernel {
  const hasLine = layout.position === 'line';
  const name = `target${layout.orientation === 'full' ? 'Frame' : 'Axis'}${hasLine ? 'AndLine' : ''}`;
  const summary = `The target's frame${layout.orientation === 'full' ? '' : ', with phiZ taken as 0'}.`;
  return cache.define({ name, module, summary }, (k) => {
    const { frame, across } = targetOf(layout, k.loadAll(ROBOT.pose, POSE_LABELS));
    k.storeAll(ROBOT.target, flatten(frame));
    if (hasLine) k.storeAll(ROBOT.across, across.flat());
  }).kernel;
}

const loadEnds = (kernel: KernelBuilder, target: Target): Ends => ({
  own: loadFrame(kernel, LEG.frame, 'end'),
  lead: loadFrame(kernel, LEAD.frame, 'lead'),
  target,
});

export function rowKernels(cache: KernelCache, layout: Layout, role: Role, chart: Chart): RowKernels {
  const name = role === 'leader' ? layoutName(layout) : followerName(layout);
  const summary = "A leg's residual rows, and their rates by the leg's twist. Adds to the squared error.";
  const { kernel, result } = cache.define({ name: `rows${name}`, module, summary }, (k) => {
    const across = inRows(k.loadAll(ROBOT.across, matrixLabels('across', 2, 3)), 2);
    const rows = legRows(
      layout,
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
  const byPose = cache.define(heading, (k) => storeByPose(k, layout, role, load(k).tangent));
  return { name, count, rows: kernel, byPose: byPose.kernel, load };
}

function storeByPose(kernel: KernelBuilder, layout: Layout, role: Role, tangent: Expr[][]): void {
  const pose = kernel.loadAll(ROBOT.pose, POSE_LABELS);
  const target = targetOf(layout, pose);
  const positions = positionRows(layout, role, loadEnds(kernel, target)).map(({ value }) => value);
  // Turning the target acts on the orientation rows as turning the leg's end the other way.
  const turnAxes = [
    [1, 0, 0],
    target.across[1],
    layout.orientation === 'full' ? column(target.frame.rotation, 2) : [0, 0, 0],
  ];
  const seesTarget = role === 'leader' || layout.orientation === 'full';
  const orientations = tangent
    .slice(positions.length)
    .map((row) => (seesTarget ? [0, 0, 0, ...apply(turnAxes, row.slice(3)).map(neg)] : range(6).fill(0)));
  kernel.storeAll(LEG.byPose, [...jacobian(positions, pose), ...orientations].flat());
}
