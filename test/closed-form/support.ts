import { expect } from 'vitest';
import { poseOf } from '../../generator/kinematics/placement.js';
import type { Random } from '../../generator/numeric/random.js';
import { type Chain, legChain } from '../../generator/kinematics/chain.js';
import { type ClosedForm, findClosedForm } from '../../generator/reduce/closed-form/index.js';
import { jointMotions } from '../../generator/kinematics/forward.js';
import { compose, invert, unflatten } from '../../generator/kinematics/frame.js';
import type { ChainJoint, Mechanism, Transform } from '../../generator/mechanism/mechanism.js';
import { parseModel } from '../../generator/readers/load.js';
import { createReference } from '../../generator/reference/index.js';
import { reversed } from '../../generator/mechanism/graph.js';
import {} from '../../generator/reference/transforms.js';

/** A serial leg from modified DH rows, in metres and radians. */
export const serialLeg = (joints: object[], parameters = {}): Mechanism =>
  parseModel(
    JSON.stringify({
      legsmith: 1,
      name: 'leg',
      parameters,
      legTypes: { leg: { convention: 'mdh', joints } },
      legs: [{ type: 'leg' }],
    }),
  );

/**
 * A leg from a row such as `R(90,?,0)` for each joint: alpha, a, and then d of a revolute joint or theta of a
 * slide. Angles are in degrees, and each `?` is drawn at random.
 */
export function drawLeg(structure: string, random: Random): Mechanism {
  const either = () => (random() < 0.5 ? -1 : 1);
  const angle = (text: string) => (text === '?' ? either() * random(0.5, 2.6) : (+text * Math.PI) / 180);
  const length = (text: string) => (text === '?' ? either() * random(0.2, 0.8) : +text);
  return serialLeg(
    structure.split(' ').map((row) => {
      const [type, alpha, a, last] = row.split(/[(,)]/);
      return {
        type,
        alpha: angle(alpha),
        a: length(a),
        ...(type === 'R' ? { d: length(last) } : { theta: angle(last) }),
      };
    }),
  );
}

/** The same axes with every frame moved along and turned about them, oblique `axis` vectors, and new zeros and senses. */
export function reframed(mechanism: Mechanism, random: Random): Mechanism {
  const [leg] = mechanism.legs;
  const anywhere = (kinds: Transform[number]['kind'][]): Transform =>
    kinds.map((kind) => ({ kind, value: kind[0] === 'T' ? random(-0.5, 0.5) : random(-3, 3) }));
  let carried = anywhere(['Tx', 'Ty', 'Rx', 'Ry']);
  const chain = leg.chain.map((joint): ChainJoint => {
    const [pitch, roll] = [random(-3, 3), random(-3, 3)];
    const change: Transform = [
      ...anywhere(joint.type === 'R' ? ['Tz', 'Rz'] : ['Tx', 'Ty', 'Tz', 'Rz']),
      { kind: 'Ry', value: pitch },
      { kind: 'Rx', value: roll },
    ];
    const origin = [...carried, ...joint.origin, ...change];
    carried = reversed(change);
    return {
      ...joint,
      origin,
      axis: [-Math.sin(pitch), Math.cos(pitch) * Math.sin(roll), Math.cos(pitch) * Math.cos(roll)],
      multiplier: random() < 0.5 ? -1 : 1,
      offset: random(-0.3, 0.3),
    };
  });
  return { ...mechanism, legs: [{ ...leg, chain, tip: [...carried, ...anywhere(['Tx', 'Tz', 'Ry'])] }] };
}

export const closedFormOf = (mechanism: Mechanism) =>
  findClosedForm([legChain(mechanism, mechanism.legs[0])]);

export const signChoices = (count: number): number[][] =>
  Array.from({ length: 2 ** count }, (_, bits) =>
    Array.from({ length: count }, (_, i) => ((bits >> i) & 1 ? -1 : 1)),
  );

/** A first leg's closed form in numbers, beside the reference. An `end` is twelve numbers, as from `forward`. */
export function bench(mechanism: Mechanism, parameters?: Record<string, number>, found?: ClosedForm) {
  const [leg] = mechanism.legs;
  const chain: Chain = legChain(mechanism, leg, parameters && ((name) => parameters[name]));
  const form = (found ?? closedFormOf(mechanism)) as ClosedForm;
  expect(form).toBeDefined();
  const reference = createReference({ ...mechanism, legs: [leg] }, parameters);
  const targetOf = (end: number[]) =>
    compose(invert(chain.fixed[0]), unflatten(end), invert(chain.fixed[chain.size]));
  const solve = (end: number[], signs: number[]) =>
    form.solve(chain, targetOf(end), signs) as { q: number[]; margin: number };
  const apart = (a: number[], b: number[]) =>
    Math.max(
      ...leg.joints.map(({ type }, i) =>
        Math.abs(type === 'R' ? 2 * Math.sin((a[i] - b[i]) / 2) : a[i] - b[i]),
      ),
    );
  return {
    form,
    chain,
    reference,
    targetOf,
    solve,
    apart,
    solveAll: (end: number[]) => signChoices(form.signCount).map((signs) => solve(end, signs)),
    branch: (q: number[]) => form.branch(chain, jointMotions(chain, q)) as number[],
    draw: (random: Random) =>
      leg.joints.map(({ type }) => (type === 'R' ? random(-Math.PI, Math.PI) : random(-1, 1))),
    miss: (q: number[], end: number[]) =>
      Math.max(...reference.forward(q).map((entry, i) => Math.abs(entry - end[i]))),
    iterate: (end: number[], seed: number[]) =>
      reference.solve('3T3R', poseOf(unflatten(end) as never), seed, 1e-11),
  };
}

export type Bench = ReturnType<typeof bench>;

/** Below this margin a posture counts as singular, and rounding errors grow. */
export const REGULAR = 1e-5;

/** Returns whether the posture was regular, so that its round trip was checked. */
export function expectRoundTrip(leg: Bench, q: number[]): boolean {
  const end = leg.reference.forward(q);
  const branch = leg.branch(q);
  expect(branch).toHaveLength(leg.form.signCount);
  const own = leg.solve(end, branch.map(Math.sign));
  expect(own.margin).toBeGreaterThan(-1e-9);
  if (own.margin < REGULAR) return false;
  expect(leg.apart(own.q, q)).toBeLessThan(1e-9);
  expect(own.margin).toBeLessThan(1.000001 * Math.min(...branch.map((value) => value ** 2)));

  const real = leg.solveAll(end).filter(({ margin }) => margin > REGULAR);
  real.forEach((solution, i) => {
    expect(leg.miss(solution.q, end)).toBeLessThan(1e-9);
    for (const other of real.slice(0, i)) expect(leg.apart(solution.q, other.q)).toBeGreaterThan(1e-4);
  });
  return true;
}

/** Returns how many starts converged. Each must end at a solution of the closed form. */
export function expectComplete(leg: Bench, end: number[], starts: number[][]): number {
  const real = leg.solveAll(end).filter(({ margin }) => margin > 0);
  const found = starts.map((start) => leg.iterate(end, start)).filter(({ solved }) => solved);
  for (const { q } of found) {
    expect(Math.min(...real.map((solution) => leg.apart(solution.q, q)))).toBeLessThan(1e-6);
  }
  return found.length;
}
