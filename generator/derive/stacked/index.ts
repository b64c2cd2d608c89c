// The residual and its gradients as the stacked chain rule gives them (Schappler, Tappe and Ortmaier 2019).
// This is the form to read. The kernels compute the same values in a cheaper one.
import type { Mechanism } from '../../mechanism/mechanism.js';
import type { TaskName } from '../../mechanism/tasks.js';
import { type Expr, Graph, type Node } from '../../symbolic/graph.js';
import { POSE_LABELS } from '../../mechanism/tasks.js';
import { keptOrientationRows, type ResidualForm, orientationReference, type Role } from '../residual.js';
import { roleOf, type Target, targetOf, residualForm } from '../residual.js';
import { type LegProduct, legProduct, poseRotationRates } from './leg-product.js';
import { type Orientation, stackOrientation } from './orientation.js';
import { type Position, stackPosition } from './position.js';

export interface StackedRow {
  name: string;
  value: Expr;
  /** By all the robot's joints, and by the six numbers of the pose. */
  byJoints: Expr[];
  byPose: Expr[];
}

export interface StackedLeg {
  role: Role;
  /** Where its coordinates start in `q`. */
  first: number;
  product: LegProduct;
  position?: Position;
  orientation?: Orientation & { against: 'target' | 'leader' };
  rows: StackedRow[];
}

export interface StackedForm {
  residual: ResidualForm;
  /** The graph's inputs. They are labelled `q1`..., `x`... `phiZ` and `parameter NAME`. */
  q: Node[];
  pose: Node[];
  parameters: Node[];
  target: Target;
  /** `d vec(R_D) / d phi`. */
  targetRates: Expr[][];
  /** Derives one leg, counted from 0, when it is first asked for. */
  leg(index: number): StackedLeg;
}

const padded = (entries: readonly Expr[], start: number, length: number): Expr[] =>
  Array.from({ length }, (_, i) => entries[i - start] ?? 0);

export function stackedForm(mechanism: Mechanism, task: TaskName): StackedForm {
  const graph = new Graph();
  const parameter = (name: string) => graph.input(`parameter ${name}`);
  const parameters = mechanism.parameters.map(({ name }) => parameter(name));
  const q = mechanism.legs.flatMap(({ joints }) => joints).map((_, i) => graph.input(`q${i + 1}`));
  const pose = POSE_LABELS.map((label) => graph.input(label));
  const residual = residualForm(task, mechanism.residual.form);
  const target = targetOf(residual, pose);
  const targetRates =
    residual.orientation === 'full'
      ? poseRotationRates(pose.slice(3))
      : poseRotationRates(pose.slice(3, 5)).map((row) => [...row, 0]);
  const legs: StackedLeg[] = [];

  function derive(index: number): StackedLeg {
    const { joints } = mechanism.legs[index];
    const first = mechanism.legs.slice(0, index).reduce((count, leg) => count + leg.joints.length, 0);
    const role = roleOf(residual, index);
    const leader = role === 'follower' ? leg(0).product : undefined;
    const own = legProduct(
      mechanism,
      mechanism.legs[index],
      q.slice(first, first + joints.length),
      parameter,
    );
    const lead = leader ?? own;
    const ends = { own: own.end, lead: lead.end, target };
    // A row of both gradients side by side. The leader's joints come first, so they end before `first`.
    const rates = (byOwn: Expr[], byLeader: Expr[] = [], byPose: Expr[] = []) => [
      ...padded(byLeader, 0, first),
      ...padded(byOwn, 0, q.length - first),
      ...padded(byPose, 6 - byPose.length, 6),
    ];

    const position = stackPosition(residual, role, ends, { own, lead, pose });
    const rows = (position?.names ?? []).map((name, i) => {
      const { values, byOwn, byLeader, byPose } = position as Position;
      return { name, value: values[i], tangent: rates(byOwn[i], byLeader?.[i], byPose[i]) };
    });

    const reference = orientationReference(residual, role, ends);
    let orientation: StackedLeg['orientation'];
    if (reference) {
      const follows = reference !== target.frame;
      const stacked = stackOrientation(
        mechanism.residual.chart,
        { rotation: own.end.rotation, rates: own.rotationRates },
        { rotation: reference.rotation, rates: follows ? lead.rotationRates : targetRates },
      );
      const angleRows = stacked.chart.angles.map((value, i) => {
        const [byOwn, byReference] = [stacked.byOwn.angleRates[i], stacked.byReference.angleRates[i]];
        const tangent = follows ? rates(byOwn, byReference) : rates(byOwn, [], byReference);
        return { name: `angle${'ZYX'[i]}`, value, tangent };
      });
      rows.push(...keptOrientationRows(residual, role, angleRows));
      orientation = { ...stacked, against: follows ? 'leader' : 'target' };
    }
    return {
      ...{ role, first, product: own, position, orientation },
      rows: rows.map(({ name, value, tangent }) => {
        return { name, value, byJoints: tangent.slice(0, q.length), byPose: tangent.slice(q.length) };
      }),
    };
  }

  const leg = (index: number): StackedLeg => (legs[index] ??= derive(index));
  return { residual, q, pose, parameters, target, targetRates, leg };
}
