// Runs a solver's calls until V8 has optimised them. Near and far seeds, a pose out of reach and bad input all take
// their turns, since a branch that V8 has not seen would send the code back to the interpreter.
import { doubles } from '../core/memory.js';
import type { SolverState } from '../core/state.js';

/** V8 optimises even the smallest function within a few thousand calls. */
const ROUNDS = 20_000;
/** Ends it sooner where each solve takes many steps, as with an objective. */
const MOST_STEPS = 500_000;

interface Calls {
  readonly iterations: number;
  solve(pose: Float64Array, q: Float64Array): string;
  search(pose: Float64Array, q: Float64Array): string;
  step(pose: Float64Array, q: Float64Array): number;
  direct(actuated: Float64Array, q: Float64Array, pose: Float64Array): string;
  forward(q: Float64Array, out: Float64Array): void;
  pose(q: Float64Array, out: Float64Array): void;
}

export function warmUp(solver: Calls, { definition, weights, actuated: driven }: SolverState): void {
  const {
    model: { home, homePose },
    size,
  } = definition;
  const [closed, q, actuated] = [Float64Array.from(home), doubles(home.length), doubles(driven.length)];
  const [pose, target, frame] = [Float64Array.from(homePose), doubles(6), doubles(12)];
  for (let round = 0, steps = 0; round < ROUNDS && steps < MOST_STEPS; round++) {
    if (round % 4 === 0) {
      driven.forEach(
        (joint, i) => (actuated[i] = home[joint] + (0.003 * Math.sin(round * (i + 1))) / weights[joint]),
      );
      solver.direct(actuated, closed, pose);
      steps += solver.iterations;
    }
    const spread = round % 16 === 1 ? 1 : 0.1 ** (1 + (round % 3));
    for (let i = 0; i < q.length; i++) q[i] = closed[i] + (spread * Math.sin(round * (i + 2))) / weights[i];
    target.set(pose);
    if (round % 16 === 3) target[0] = round % 256 === 3 ? NaN : pose[0] + 1.5 * size;
    if (round % 2 === 0 || round % 64 < 4) solver.solve(target, q);
    else solver.search(target, q);
    steps += solver.iterations;
    solver.step(target, q);
    solver.forward(q, frame);
    solver.pose(q, target);
  }
}
