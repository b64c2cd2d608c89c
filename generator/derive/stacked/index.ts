// A whole robot's stacked form on one graph of its joints and the pose, for people to read.
import { graphOf } from '../../mechanism/graph.js';
import { legsOf } from '../../mechanism/legs.js';
import type { Mechanism } from '../../mechanism/mechanism.js';
import { POSE_LABELS, type TaskName } from '../../mechanism/tasks.js';
import { type Expr, Graph, type Node } from '../../symbolic/graph.js';
import { residualForm, type ResidualForm, type Role, roleOf, type Target, targetOf } from '../residual.js';
import { type LegProduct, legProduct, targetRotationRates } from './leg-product.js';
import { type StackedRows, stackRows } from './rows.js';

export interface StackedRow {
  name: string;
  value: Expr;
  /** By all the robot's joints, and by the six numbers of the pose. */
  byJoints: Expr[];
  byPose: Expr[];
}

export interface StackedLeg extends Omit<StackedRows, 'rows'> {
  role: Role;
  /** Where its coordinates start in `q`. */
  first: number;
  product: LegProduct;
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

export function stackedForm(mechanism: Mechanism, task: TaskName): StackedForm {
  const { legs } = legsOf(graphOf(mechanism));
  const graph = new Graph();
  const parameter = (name: string) => graph.input(`parameter ${name}`);
  const parameters = mechanism.parameters.map(({ name }) => parameter(name));
  const q = legs.flatMap(({ joints }) => joints).map((_, i) => graph.input(`q${i + 1}`));
  const pose = POSE_LABELS.map((label) => graph.input(label));
  const residual = residualForm(task, mechanism.residual.form);
  const target = targetOf(residual, pose);
  const derived: StackedLeg[] = [];

  function derive(index: number): StackedLeg {
    const { joints, first } = legs[index];
    const role = roleOf(residual, index);
    const own = legProduct(legs[index], q.slice(first, first + joints.length), parameter);
    const lead = role === 'follower' ? leg(0).product : own;
    const ends = { own: own.end, lead: lead.end, target };
    const stacked = stackRows(residual, role, mechanism.residual.chart, ends, { own, lead, pose });
    const rows = stacked.rows.map(({ name, value, byOwn, byLeader, byPose }) => {
      return { name, value, byJoints: q.map((_, i) => byOwn[i - first] ?? byLeader[i] ?? 0), byPose };
    });
    return { ...stacked, role, first, product: own, rows };
  }

  const leg = (index: number): StackedLeg => (derived[index] ??= derive(index));
  return { residual, q, pose, parameters, target, targetRates: targetRotationRates(residual, pose), leg };
}
