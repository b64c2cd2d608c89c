// Inverse kinematics in closed form, found from a leg's geometry.
import type { Chain } from '../../kinematics/chain.js';
import { compose, type Frame, invert } from '../../kinematics/frame.js';
import { type Expr, named } from '../../symbolic/graph.js';
import type { Vector } from '../../symbolic/matrix.js';
import { div, mul, sub } from '../../symbolic/operations.js';
import { arrange, arrangedMotions, possibleSwaps, sizeOf, type Swap } from './arrangement.js';
import { describe, notesOn } from './describe.js';
import { Geometry } from './geometry.js';
import { Loop } from './loop.js';
import { branchValues, runPlan } from './plan.js';
import { findSteps, type Step } from './search.js';
import { findWitnesses } from './witnesses.js';

/** A `chain` has the samples' structure, but its entries may be graph nodes. Its outer frames are not read. */
export interface ClosedForm {
  /** For `inspect`, such as "spherical wrist after a 3R chain with two parallel axes". */
  description: string;
  /** Further plain sentences for `inspect`: above all which orientations a non-orthogonal wrist cannot reach. */
  notes: string[];
  /** The number of branch signs; the 2^n choices give every real solution. */
  signCount: number;
  /**
   * For a posture (`motions` as from `jointMotions`), one value per sign. Its sign is the branch that the
   * posture is on; its size, dimensionless and of order 1, is the distance from where the branches meet.
   */
  branch(chain: Chain, motions: readonly Frame[]): Expr[];
  /**
   * `target` is the wanted `Z(1) fixed[1] ... fixed[n-1] Z(n)`, which must be reachable if there are fewer than
   * six joints. `signs` are +-1. `q` holds the leg's coordinates, in any turn. `margin` is like the smallest
   * squared branch value: negative when this branch has no real solution, and near 0 where branches meet or
   * solutions form a continuum. All are finite for every finite target.
   */
  solve(chain: Chain, target: Frame, signs: Vector): { q: Expr[]; margin: Expr };
}

/**
 * `samples` is one leg in plain numbers, at its nominal and at a few perturbed runtime parameter values.
 * A structure counts only if it holds in all.
 */
export function findClosedForm(samples: readonly Chain[]): ClosedForm | undefined {
  const [nominal] = samples;
  const hasMimics = nominal.joints.length !== nominal.size;
  if (hasMimics || nominal.size === 0 || nominal.size > 6) return undefined;
  const size = sizeOf(nominal);
  const pending: Swap[][] = [[]];
  const tried = new Set<string>();
  for (const swaps of pending) {
    const arrangements = samples.map((sample) => arrange(sample, size, swaps));
    const order = arrangements[0].joints.map(({ index }) => index).join();
    if (tried.has(order)) continue;
    tried.add(order);
    const geometry = new Geometry(arrangements, size);
    const steps = findSteps(geometry);
    if (steps) return closedForm(geometry, swaps, steps);
    pending.push(...possibleSwaps(arrangements).map((swap) => [...swaps, swap]));
  }
  return undefined;
}

function closedForm(geometry: Geometry, swaps: readonly Swap[], steps: Step[]): ClosedForm {
  const { size } = geometry;
  const plan = { steps, size, witnesses: findWitnesses(geometry, steps) };
  return {
    description: describe(geometry),
    notes: notesOn(geometry, plan),
    signCount: steps.filter(({ isBranching }) => isBranching).length,
    branch(chain, motions) {
      const arrangement = arrange(chain, size, swaps);
      const posture = new Loop(arrangement.links, arrangedMotions(arrangement, motions));
      return branchValues(steps, posture).map((value, i) => named(`branch${i + 1}`, value));
    },
    solve(chain, target, signs) {
      const { start, links, end, joints } = arrange(chain, size, swaps);
      const { values, margin } = runPlan(plan, links, compose(invert(start), target, invert(end)), signs);
      const q: Expr[] = [];
      joints.forEach(({ joint: { coordinate, multiplier, offset }, sense }, i) => {
        q[coordinate] = div(sub(mul(sense, values[i]), offset), multiplier);
      });
      return { q, margin };
    },
  };
}
