import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../generator/numeric/random.js';
import { type Chain, legChain } from '../../generator/kinematics/chain.js';
import { findClosedForm } from '../../generator/reduce/closed-form/index.js';
import { jointMotions } from '../../generator/kinematics/forward.js';
import { flatten, unflatten } from '../../generator/kinematics/frame.js';
import { loadModel } from '../../generator/readers/load.js';
import type { Mechanism } from '../../generator/mechanism/mechanism.js';
import { countOperations, Graph, nodesOf } from '../../generator/symbolic/graph.js';
import { range } from '../../generator/symbolic/matrix.js';
import { evaluate } from '../../generator/symbolic/substitute.js';
import { STRUCTURES } from './structures.js';
import { type Bench, bench, drawLeg, expectRoundTrip, serialLeg } from './support.js';

const inputs = (graph: Graph, name: string, count: number) => range(count).map((i) => graph.input(name + i));
const valuesOf = (name: string, values: readonly unknown[]) =>
  Object.fromEntries(values.map((value, i) => [name + i, value as number]));

function trace({ form }: Bench, graph: Graph, chain: Chain) {
  const { q, margin } = form.solve(
    chain,
    unflatten(inputs(graph, 'target', 12)),
    inputs(graph, 'sign', form.signCount),
  );
  return { q, margin, branch: form.branch(chain, jointMotions(chain, inputs(graph, 'q', chain.size))) };
}

/** The traced branch values must lead the traced solution back to `q`. */
function expectTracedRoundTrip(leg: Bench, traced: ReturnType<typeof trace>, q: number[], parameters = {}) {
  const signs = evaluate(traced.branch, { ...parameters, ...valuesOf('q', q) }).map(Math.sign);
  const target = flatten(leg.targetOf(leg.reference.forward(q)));
  const values = { ...parameters, ...valuesOf('sign', signs), ...valuesOf('target', target) };
  expect(leg.apart(evaluate(traced.q, values), q)).toBeLessThan(1e-9);
  expect(evaluate([traced.margin], values)[0]).toBeGreaterThan(0);
}

describe('as a graph', () => {
  it.each(STRUCTURES)('%s takes one atan2 for each turn, and no sine or cosine', (_, rows) => {
    const random = seededRandom(7);
    const leg = bench(drawLeg(rows, random));
    const traced = trace(leg, new Graph(), leg.chain);
    const calls = nodesOf([...traced.q, traced.margin]).filter(({ op }) =>
      ['sin', 'cos', 'atan2'].includes(op),
    );
    expect(calls.map(({ op }) => op)).toEqual(
      leg.chain.joints.flatMap(({ type }) => (type === 'R' ? 'atan2' : [])),
    );
    expectTracedRoundTrip(leg, traced, leg.draw(random));
  });

  it.each(['fanuc-m710', 'kuka-kr30', 'ur5', 'oblique-wrist-arm'])(
    '%s takes under 350 operations',
    (name) => {
      const leg = bench(loadModel(`models/${name}.yaml`));
      const { q, margin } = trace(leg, new Graph(), leg.chain);
      expect(countOperations([...q, margin])).toBeLessThan(350);
    },
  );
});

describe('with runtime parameters', () => {
  const runtime = (value: number) => ({ value, runtime: true });
  const arm = (wristGap: number | object) =>
    serialLeg(
      [
        { type: 'R' },
        { type: 'R', alpha: 'twist', a: 'shoulder', theta: 'zero' },
        { type: 'R', a: 'upper', d: 'lateral', reverse: true },
        { type: 'R', alpha: 'pi/2', a: 0.1, d: 'forearm' },
        { type: 'R', alpha: 'bend', a: 'gap' },
        { type: 'R', alpha: '-bend', d: 0.1 },
      ],
      {
        ...{ twist: runtime(Math.PI / 2), bend: runtime(Math.PI / 2), zero: runtime(0), gap: wristGap },
        ...{ shoulder: runtime(0), upper: runtime(0.8), lateral: runtime(0), forearm: runtime(0.7) },
      },
    );
  const shifted = ({ parameters }: Mechanism, by: number) =>
    Object.fromEntries(parameters.map(({ name, value }, i) => [name, value + by * Math.sqrt(i + 1)]));
  const find = (mechanism: Mechanism) =>
    findClosedForm(
      [0, 0.01, -0.02].map((by) =>
        legChain(mechanism, mechanism.legs[0], (name) => shifted(mechanism, by)[name]),
      ),
    );

  it.each([0, 0.15, -0.1])('one graph solves the arm with all of them changed by about %f', (by) => {
    const [mechanism, random, graph] = [arm(0), seededRandom(8), new Graph()];
    const parameters = shifted(mechanism, by);
    const leg = bench(mechanism, parameters, find(mechanism));
    const traced = trace(
      leg,
      graph,
      legChain(mechanism, mechanism.legs[0], (name) => graph.input(name)),
    );
    for (let i = 0; i < 5; i++) {
      const q = leg.draw(random);
      expect(expectRoundTrip(leg, q)).toBe(true);
      expectTracedRoundTrip(leg, traced, q, parameters);
    }
  });

  it('a wrist whose axes meet only at the nominal values does not count', () => {
    expect(find(arm(runtime(0)))).toBeUndefined();
  });
});
