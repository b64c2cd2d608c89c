import { describe, expect, it } from 'vitest';
import { angleOf, sinCosOf } from '../../generator/rotations/angle.js';
import { cone, rotationAbout, turn } from '../../generator/rotations/axis.js';
import { firstAngleArcs, safestFirstAngle, withoutFactor } from '../../generator/rotations/four-axes.js';
import * as pointing from '../../generator/rotations/pointing.js';
import { quaternionOf, rotationOf } from '../../generator/rotations/quaternion.js';
import { rateOfGibbs, ratesOfAxisAngle } from '../../generator/rotations/rates.js';
import { selfMotionBasis } from '../../generator/rotations/self-motion.js';
import { swingTwistOfQuaternion } from '../../generator/rotations/swing-twist.js';
import { aim, miss, movedAxes, threeAxes, twoAxes } from '../../generator/rotations/three-axes.js';
import { arcQuaternion, fitMatrix, pairRotation } from '../../generator/rotations/vector-pairs.js';
import { inverseTangent, VECTORIAL_CHARTS } from '../../generator/rotations/vectorial.js';
import { Graph, Node, nodesOf } from '../../generator/symbolic/graph.js';
import { scaled } from '../../generator/symbolic/matrix.js';
import { evaluate } from '../../generator/symbolic/substitute.js';
import { lowerTrigonometry } from '../../generator/symbolic/trigonometry.js';
import {
  chain,
  expectClose,
  randomAxes,
  randomRotations,
  rot,
  SPECIAL_ROTATIONS,
  turns,
  unit,
  X,
  Y,
  Z,
} from './support.js';

const leaves = (value) =>
  typeof value === 'number' || value instanceof Node ? [value] : Object.values(value).flatMap(leaves);

/** Traces a formula of vectors once, and returns it as a function of numbers. */
function kernelOf(formula, lengths) {
  const graph = new Graph();
  const inputs = lengths.map((length, i) => Array.from({ length }, (_, j) => graph.input(`v${i}_${j}`)));
  const roots = lowerTrigonometry(leaves(formula(inputs)));
  expect(nodesOf(roots).filter(({ op }) => op === 'min' || op === 'max')).toEqual([]);
  return (vectors) =>
    evaluate(
      roots,
      Object.fromEntries(vectors.flatMap((vector, i) => vector.map((entry, j) => [`v${i}_${j}`, entry]))),
    );
}

const bar = (axes) => ({
  motorAxes: axes,
  elbowAxes: axes.slice(2),
  pointingAngle: 1.9,
  linkAngle: 1,
  platformAxis: [-0.2, 0.3, 0.9],
});

// Each takes a rotation, four unit axes and a branch.
const FORMULAS = {
  rotationAbout: (r, [a], s) => rotationAbout(a, s),
  turn: (r, [a, b, c]) => angleOf(turn(a, b, c)),
  cone: (r, [a, b, c], s) => cone(a, b, c, r[0][0], s),
  quaternion: (r) => [quaternionOf(r), rotationOf(quaternionOf(r)), swingTwistOfQuaternion(quaternionOf(r))],
  twoAxes: (r, axes) => twoAxes(axes, r),
  threeAxes: (r, axes, s) => [threeAxes(axes, r, s, { sin: 0, cos: 1 }), miss(axes, r[0])],
  aim: (r, axes, s) => aim(axes, r[0], s),
  movedAxes: (r, axes) => movedAxes(axes, r[0]),
  fourAxes: (r, axes, s) => [
    withoutFactor(axes, r, 1, s),
    safestFirstAngle(axes, r, s),
    firstAngleArcs(axes, r),
  ],
  rates: (r, [a, b], s) => [ratesOfAxisAngle(a, s, b), rateOfGibbs(a, b)],
  pairs: (r, axes) => [arcQuaternion(axes[0], axes[1]), pairRotation(r, axes), fitMatrix(r, axes.slice(1))],
  selfMotion: (r, axes) => selfMotionBasis([...r, ...axes], [0, 1, 2]),
  fiveBar: (r, axes, s) => [
    pointing.fiveBarMotors(bar(axes), r[0], [s, 1]),
    pointing.fiveBarDirection(bar(axes), r[0].slice(1), s),
  ],
  threeRrr: (r, axes, s) =>
    pointing.threeRrrMotors(
      { motorAxes: axes, elbowAxes: r, linkAngles: [1, 1.5, 2], platformAxes: axes.slice(1) },
      axes[0],
      1,
      [s, 1, -1],
    ),
  charts: (r, [a]) =>
    Object.values(VECTORIAL_CHARTS).map((chart) => {
      const [c, ...v] = chart.quaternion(scaled(0.8, a));
      return [c, v, inverseTangent(chart.scalars(c, v), [c, ...v]), chart.cost(r[0][0])];
    }),
};

describe('formulas traced on a graph', () => {
  it.each(Object.keys(FORMULAS))('%s gives the numeric results', (name) => {
    const formula = (vectors) => FORMULAS[name](vectors.slice(0, 3), vectors.slice(3, 7), vectors[7][0]);
    const kernel = kernelOf(formula, [3, 3, 3, 3, 3, 3, 3, 1]);
    randomRotations(10).forEach((rotation, i) => {
      const vectors = [...rotation, ...randomAxes(4, i), [(-1) ** i]];
      expectClose(kernel(vectors), leaves(formula(vectors)));
    });
  });

  const middle = unit([1, 2, 3]);
  it.each([
    ['ZYZ', [Z, Y, Z], 0],
    ['XYZ', [X, Y, Z], Math.PI / 2],
    ['oblique axes', [X, middle, chain(rot(middle, -1), X)], 1],
  ])('solve a wrist with %s through lock, with no angle given for it', (name, axes, lock) => {
    const solve = (rows) => threeAxes(axes, rows, -1).angles.map((pair) => [angleOf(pair), sinCosOf(pair)]);
    const kernel = kernelOf(solve, [3, 3, 3]);
    const targets = [0, 1e-9, -1e-9, 1].map((gap) => turns(axes, [0.4, lock + gap, 2]));
    for (const target of name.length === 3 ? [...targets, ...SPECIAL_ROTATIONS] : targets) {
      const results = kernel(target);
      const angles = [results[0], results[3], results[6]];
      expectClose(turns(axes, angles), target);
      expectClose(
        results,
        angles.map((angle) => [angle, Math.sin(angle), Math.cos(angle)]),
      );
    }
  });
});
