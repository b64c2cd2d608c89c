import { type Expr, named } from '../symbolic/graph.js';
import { identity, type Matrix, namedMatrix, plus, scaled } from '../symbolic/matrix.js';
import { add, div, ge, mul, select } from '../symbolic/operations.js';
import { axialVector, trace } from './axis.js';
import type { Chart } from './chart.js';
import { davenportChart } from './davenport-chart.js';
import { quaternionOf } from './quaternion.js';
import { swingTwist } from './swing-twist.js';
import {
  generalisedRodrigues,
  isotropic,
  VECTORIAL_CHARTS,
  type VectorialChart,
  vectorialCoordinates,
  type VectorialName,
} from './vectorial.js';

export type ResidualChoice =
  | { name: 'tait-bryan' | 'swing-twist' | VectorialName }
  | { name: 'grp'; a: number }
  | { name: 'davenport'; axes: readonly (readonly number[])[] };

/** Throws a RangeError with the reason if the choice is no chart that is regular at zero. */
export function residualChart(choice: ResidualChoice): Chart {
  const { splitsTurn, at } = unnamedChart(choice);
  return {
    splitsTurn,
    at(error) {
      const { values, tangent } = at(error);
      return {
        values: values.map((value, row) => named(`error${'ZYX'[row]}`, value)),
        tangent: namedMatrix('errorTangent', tangent),
      };
    },
  };
}

function unnamedChart(choice: ResidualChoice): Chart {
  switch (choice.name) {
    case 'tait-bryan':
      return davenportChart(identity(3).reverse() as number[][]);
    case 'davenport':
      return davenportChart(choice.axes);
    case 'swing-twist':
      return { splitsTurn: true, at: swingTwistAt };
    case 'gibbs':
      return unsplit(gibbsAt);
    case 'grp':
      if (!(choice.a >= 0 && choice.a <= 1)) {
        throw new RangeError(`The parameter of grp must lie between 0 and 1, not ${choice.a}`);
      }
      return choice.a < POLE_WIDTH
        ? unsplit(gibbsAt)
        : throughQuaternion(generalisedRodrigues(choice.a).scalars);
    case 'linear':
      return throughQuaternion(linearScalars);
    default:
      return throughQuaternion(VECTORIAL_CHARTS[choice.name].scalars);
  }
}

/** A chart whose coordinates come in the order X, Y, Z, and all change with a turn about z. */
const unsplit = (at: Chart['at']): Chart => ({
  splitsTurn: false,
  at(error) {
    const { values, tangent } = at(error);
    return { values: values.toReversed(), tangent: tangent.toReversed() };
  },
});

const throughQuaternion = (scalars: VectorialChart['scalars']): Chart =>
  unsplit((error) => {
    const [c, ...v] = quaternionOf(error);
    return vectorialCoordinates(scalars(c, v), [c, ...v]);
  });

/**
 * `sin(angle) axis` falls again beyond a quarter turn, and would lead a solver to its false zero at a half
 * turn. So from a quarter turn on, where that chart ends, the modified Rodrigues parameters take over.
 */
const linearScalars: VectorialChart['scalars'] = (c) => {
  const inside = ge(c, Math.SQRT1_2 + 1e-9);
  const [near, far] = [VECTORIAL_CHARTS.linear.scalars(c), VECTORIAL_CHARTS.mrp.scalars(c, [])];
  return { k: select(inside, near.k, far.k), b: select(inside, near.b, far.b) };
};

// Two charts are 0/0 at their pole. Within about 1e-6 rad of it they divide by 1 instead, and add a large
// value with an equally large tangent, so that a Newton step turns about one radian away from the pole.
const POLE_WIDTH = 1e-12;
const POLE_VALUE = 1e3;

function guardPole(denominator: Expr): { scale: Expr; push: Expr } {
  const atPole = ge(POLE_WIDTH, denominator);
  return { scale: div(1, add(denominator, atPole)), push: mul(POLE_VALUE, atPole) };
}

function swingTwistAt(error: Matrix): ReturnType<Chart['at']> {
  const { scale, push } = guardPole(add(1, error[2][2]));
  const { w, twist, tangent } = swingTwist(error, scale);
  return {
    values: [twist, mul(2, w[1]), add(mul(2, w[0]), push)],
    tangent: [
      tangent[2],
      plus(scaled(2, tangent[1]), [0, push, 0]),
      plus(scaled(2, tangent[0]), [push, 0, 0]),
    ],
  };
}

/** A turn about a perpendicular axis leaves a half turn a half turn, so this is normal to no likely axis. */
const OBLIQUE = [Math.SQRT1_2, 1 / Math.sqrt(3), 1 / Math.PI];

function gibbsAt(error: Matrix): ReturnType<Chart['at']> {
  const { scale, push } = guardPole(add(1, trace(error)));
  const r = scaled(mul(2, scale), axialVector(error));
  return { values: plus(r, scaled(push, OBLIQUE)), tangent: isotropic(r, add(1, push), -0.5, 0.25) };
}
