import { lusolve } from 'mathjs';
import { describe, expect, it } from 'vitest';
import { NAMED_CHARTS } from '../../generator/mechanism/mechanism.js';
import { residualChart } from '../../generator/rotations/residual-charts.js';
import { countOperations, Graph, nodesOf } from '../../generator/symbolic/graph.js';
import { evaluate } from '../../generator/symbolic/substitute.js';
import { lowerTrigonometry } from '../../generator/symbolic/trigonometry.js';
import {
  chain,
  distance,
  E0,
  expectClose,
  fixedTangent,
  I,
  randomRotations,
  rot,
  SPECIAL_ROTATIONS,
  times,
  turns,
  X,
  Y,
  Z,
} from './support.js';

const davenport = (...axes) => ({ name: 'davenport', axes });
const SLANTED = [Z, [1, 1, 0], [1, -1, 1]];
const CHOICES = [
  ...NAMED_CHARTS.map((name) => ({ name })),
  ...[0, 1e-300, 0.5, 1].map((a) => ({ name: 'grp', a })),
  davenport(Z, X, Y),
  davenport(X, Y, Z),
  davenport(Y, X, Z),
  davenport([0, 0, -1], Y, X),
  davenport(...SLANTED),
  davenport([1, 1, 0], [1, -1, 0], Z),
];

function symbolicError() {
  const graph = new Graph();
  return I.map((row, i) => row.map((_, j) => graph.input(`e${3 * i + j}`)));
}

describe.each(CHOICES.map((choice) => [JSON.stringify(choice), residualChart(choice)]))('%s', (_, chart) => {
  it('vanishes at the identity', () => expectClose(chart.at(I).values, [0, 0, 0], 1e-15));

  it('has the tangent that finite differences give', () => {
    for (const error of [I, ...randomRotations(30, 2.8)]) {
      const { tangent } = chart.at(error);
      const size = Math.max(...tangent.flat().map(Math.abs));
      expectClose(
        tangent,
        fixedTangent((e) => chart.at(e).values, error),
        1e-8 * size ** 2,
      );
    }
  });

  it('is finite everywhere, and small only near the identity', () => {
    const nearHalfTurns = [1e-7, 1e-6, 2e-6, 1e-3].map((gap) => rot([1, 2, 0], Math.PI - gap));
    for (const error of [...SPECIAL_ROTATIONS, ...nearHalfTurns, ...randomRotations(100)]) {
      const { values, tangent } = chart.at(error);
      expect([values, tangent].flat(2).every(Number.isFinite)).toBe(true);
      expect(Math.hypot(...values)).toBeGreaterThanOrEqual(0.5 * distance(I, error) - 1e-15);
      if (!chart.splitsTurn) continue;
      const tilt = Math.atan2(Math.hypot(error[2][0], error[2][1]), error[2][2]);
      expect(Math.hypot(values[1], values[2])).toBeGreaterThanOrEqual(0.5 * tilt - 1e-15);
    }
  });

  it('says whether its last two rows ignore a turn of the target', () => {
    const [before, after] = [E0, chain(rot(Z, 0.7), E0)].map((error) => chart.at(error).values);
    expect(Math.hypot(before[1] - after[1], before[2] - after[2]) < 1e-14).toBe(chart.splitsTurn);
  });

  it('gives the same numbers as a kernel with polynomial trigonometry', () => {
    const { values, tangent } = chart.at(symbolicError());
    const roots = lowerTrigonometry([...values, ...tangent.flat()]);
    for (const error of [I, ...randomRotations(5, 2.5)]) {
      const inputs = Object.fromEntries(error.flat().map((entry, i) => [`e${i}`, entry]));
      expectClose(evaluate(roots, inputs), Object.values(chart.at(error)));
    }
    expect(nodesOf(roots).filter(({ op }) => op === 'min' || op === 'max')).toEqual([]);
  });
});

describe('residual charts', () => {
  const valuesOf = (choice, error) => residualChart(choice).at(error).values;

  it('tait-bryan is the three textbook arctangents, bit for bit', () => {
    for (const error of randomRotations(50)) {
      const [[nx], [ny], [nz, oz, az]] = error;
      expect(valuesOf({ name: 'tait-bryan' }, error)).toEqual([
        Math.atan2(ny, nx),
        Math.atan2(-nz, Math.sqrt(oz * oz + az * az)),
        Math.atan2(oz, az),
      ]);
    }
  });

  it('tait-bryan names its rows and adds ten operations for the tangent', () => {
    const { values, tangent } = residualChart({ name: 'tait-bryan' }).at(symbolicError());
    expect(values.map((value) => value.label)).toEqual(['errorZ', 'errorY', 'errorX']);
    const signless = (roots) =>
      countOperations(roots) - nodesOf(roots).filter(({ op }) => op === 'neg').length;
    expect(signless([...values, ...tangent.flat()]) - signless(values)).toBe(10);
  });

  it('tait-bryan points out of gimbal lock', () => {
    const { values, tangent } = residualChart({ name: 'tait-bryan' }).at([Z, Y, [-1, 0, 0]]);
    expectClose(values[1], Math.PI / 2);
    expectClose(tangent, [Z, Y, [0, 0, 0]]);
  });

  it('orders rows Z, Y, X for coordinate axes, and as given for others', () => {
    const angles = [0.1, 0.2, 0.3];
    expectClose(valuesOf(davenport(X, Z, Y), turns([X, Z, Y], angles)), [0.2, 0.3, 0.1]);
    expectClose(valuesOf(davenport(...SLANTED), turns(SLANTED, angles)), angles);
    expectClose(valuesOf({ name: 'swing-twist' }, E0), [0.927295218, 0.6, 0.8], 1e-9);
    expectClose(valuesOf({ name: 'gibbs' }, E0), [1, 1, 0.5]);
    expectClose(valuesOf({ name: 'linear' }, E0), [0.64, 0.64, 0.32]);
  });

  it.each(['gibbs', 'swing-twist', 'linear'])('Newton steps on %s get home from half turns', (name) => {
    for (const axis of [X, Y, Z, [1, -1, 0], [1, 2, 3]]) {
      let error = rot(axis, Math.PI);
      for (let i = 0; i < 20; i++) {
        const { values, tangent } = residualChart({ name }).at(error);
        const step = lusolve(tangent, times(-1, values)).flat();
        if (Math.hypot(...step) > 0) error = chain(rot(step, Math.hypot(...step)), error);
      }
      expectClose(error, I);
    }
  });

  it.each([
    [davenport(Z, X, Z), /singular at zero/],
    [davenport(X, Y, [-2, 0, 0]), /singular at zero/],
    [davenport(Z, [1, 0, 1], Y), /axes 1 and 2 must be perpendicular.*45 deg/],
    [davenport(Z, X, X), /axes 2 and 3 must be perpendicular/],
    [davenport(Z, X), /three axes/],
    [davenport(Z, X, [0, 0, 0]), /not all zero/],
    [{ name: 'grp', a: 1.5 }, /between 0 and 1/],
    [{ name: 'grp', a: NaN }, /between 0 and 1/],
  ])('refuses %j', (choice, reason) => {
    expect(() => residualChart(choice)).toThrow(RangeError);
    expect(() => residualChart(choice)).toThrow(reason);
  });
});
