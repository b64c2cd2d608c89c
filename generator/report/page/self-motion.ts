// Motions in the task's nullspace: every frame is a solution for the same target.
import { inRows } from '../../kernels/memory.js';
import { dot, norm, plus, scaled, singularVectors, zeros } from '../../numeric/linear.js';
import { JOINT_UNITS } from './given.js';
import type { Animation, Session } from './session.js';

/** In joint units per second. */
const SPEED = 1.2;
const LONGEST_FRAME = 0.1;
const GLIDE_SECONDS = 0.9;

/** Solves again after a change of task or objectives, and shows the way from the old solution to the new. */
export function settle(session: Session): void {
  const q = Float64Array.from(session.q);
  const wasSolved = session.outcome.status === 'solved';
  session.moveTarget(session.target);
  const goal = Float64Array.from(session.q);
  const isStill = goal.every((value, i) => Math.abs(value - q[i]) < 1e-3 * JOINT_UNITS[i]);
  if (!wasSolved || session.outcome.status !== 'solved' || isStill) return;
  if (matchMedia('(prefers-reduced-motion: reduce)').matches) return;
  let left = GLIDE_SECONDS;
  session.show(q);
  session.play((seconds) => {
    const share = seconds / left;
    left -= seconds;
    const next = q.map((value, i) => value + share * (goal[i] - value));
    if (left <= 0) q.set(goal);
    else if (session.steering.solver.solve(session.target, next) === 'solved') q.set(next);
    session.show(q);
    return left > 0;
  });
}

/** An orthonormal basis of the free motions. The rank is known, so no threshold is needed. */
function nullspace({ steering: { solver, nullity }, target, q }: Session): number[][] {
  const gradient = zeros(solver.rows * q.length);
  solver.gradient(target, q, gradient);
  const rows = inRows(gradient, solver.rows).map((row) => row.map((entry, i) => entry * JOINT_UNITS[i]));
  return singularVectors(rows, q.length)
    .slice(-nullity)
    .map(({ vector }) => vector);
}

/** Goes straight on through the nullspace, and turns back where a limit or the edge of reach is in the way. */
export function sweep(session: Session): Animation {
  let heading = JOINT_UNITS.map((_, i) => Math.cos(i));
  return (seconds) => {
    const along = nullspace(session).reduce(
      (sum, free) => plus(sum, scaled(dot(free, heading), free)),
      zeros(JOINT_UNITS.length),
    );
    const step = SPEED * Math.min(seconds, LONGEST_FRAME);
    heading = scaled(1 / (norm(along) || 1), along);
    const q = session.q.map((value, i) => value + step * heading[i] * JOINT_UNITS[i]);
    const { solver } = session.steering;
    const status = solver.solve(session.target, q);
    const gained = dot(
      heading,
      Array.from(q, (value, i) => (value - session.q[i]) / JOINT_UNITS[i]),
    );
    if (status !== 'solved' || gained < 0.3 * step) heading = scaled(-1, heading);
    if (status === 'solved')
      session.show(q, { status, cause: 'target', iterations: solver.iterations, error: solver.error });
    return true;
  };
}
