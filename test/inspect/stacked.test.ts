import { describe, expect, it } from 'vitest';
import { poseFrame } from '../../generator/kinematics/frame.js';
import { chartFactor } from '../../generator/derive/stacked/chart-factor.js';
import { stackedForm } from '../../generator/derive/stacked/index.js';
import { poseRotationRates } from '../../generator/derive/stacked/leg-product.js';
import { NAMED_CHARTS } from '../../generator/mechanism/mechanism.js';
import { TASK_NAMES } from '../../generator/mechanism/tasks.js';
import { compile, liveDefinition } from '../../generator/compile/compile.js';
import { planAnalysed } from '../../generator/compile/plan.js';
import { identity, multiply } from '../../generator/symbolic/matrix.js';
import { evaluate } from '../../generator/symbolic/substitute.js';
import { createModule } from '../../templates/runtime/api/module.js';
import { homeJoints, randomMechanism } from '../support/random-mechanism.js';
import { expectSame, inputsOf, kernelValues, model, MODELS, stateNear } from './support.js';

const rowsOf = (mechanism, task) => {
  const form = stackedForm(mechanism, task);
  return mechanism.legs.flatMap((_, leg) => form.leg(leg).rows);
};

function expectKernelsEqual(mechanism, module, seed) {
  const state = stateNear(module.model, seed);
  const inputs = inputsOf(state);
  for (const [name, value] of Object.entries(state.parameters)) inputs[`parameter ${name}`] = value;
  for (const task of module.model.tasks) {
    const [rows, expected] = [rowsOf(mechanism, task), kernelValues(module, task, state)];
    const values = (key) =>
      evaluate(
        rows.flatMap((row) => row[key]),
        inputs,
      );
    expectSame(values('value'), expected.residual, `${task} residual`);
    expectSame(values('byJoints'), expected.gradient, `${task} gradient`);
    expectSame(values('byPose'), expected.poseGradient, `${task} pose gradient`);
  }
}

/** Kernels for any task, whether or not the mechanism could move that way. */
const moduleFor = (mechanism, tasks) =>
  createModule(
    liveDefinition(
      planAnalysed(mechanism, {
        ...{ home: homeJoints(mechanism), homePose: mechanism.home, size: 1, warnings: [] },
        ...{ mobility: 6, kind: '3T3R', coordinates: [0, 1, 2, 3, 4, 5] },
        legRanks: mechanism.legs.map(() => 1),
        tasks: tasks.map((name) => ({ name, nullity: 0 })),
      }),
    ),
  );

describe('the stacked form equals the kernels', () => {
  it.each(MODELS)('on %s', (name) => {
    const mechanism = model(name);
    expectKernelsEqual(mechanism, compile(mechanism), 1);
  });

  it.each([1, 2, 3, 4, 5, 6])('on random mechanism %i, for every task', (seed) => {
    const mechanism = randomMechanism(seed, {
      legs: [1, 3],
      residual: { form: seed % 2 ? 'robust' : 'published' },
    });
    expectKernelsEqual(mechanism, moduleFor(mechanism, TASK_NAMES), seed);
  });

  const [X, Y, Z] = identity(3);
  const orders = [
    [X, Y, Z],
    [X, Z, Y],
    [Y, X, Z],
    [Y, Z, X],
    [Z, X, Y],
    [Z, [0.6, 0.8, 0], [0.8, -0.6, 0]],
  ];
  const charts = [
    ...NAMED_CHARTS.map((name) => ({ name })),
    { name: 'grp', a: 0.4 },
    ...orders.map((axes) => ({ name: 'davenport', axes })),
  ];
  it.each(charts)('with the chart %j', (chart) => {
    const mechanism = randomMechanism(21, { legs: 2, joints: 3, residual: { chart } });
    const splitsTurn = chart.name === 'swing-twist' || chart.axes?.[0] === Z;
    expectKernelsEqual(mechanism, moduleFor(mechanism, ['3T3R', splitsTurn ? '3T2R' : '3T']), 5);
  });
});

describe('the factors', () => {
  const angles = [0.4, -0.9, 2.2];
  const { rotation } = poseFrame([0, 0, 0, ...angles]);

  it('A for XYZ angles inverts d vec(R) / d phi', () => {
    const chart = chartFactor({ name: 'davenport', axes: identity(3) }, rotation);
    expectSame(chart.angles.toReversed(), angles);
    expectSame(multiply(chart.factor.toReversed(), poseRotationRates(angles)).flat(), identity(3).flat());
  });

  it('A for ZYX angles has the seven published entries', () => {
    const [[nx], [ny], [nz, oz, az]] = rotation;
    const [u, v] = [nx ** 2 + ny ** 2, oz ** 2 + az ** 2];
    const root = Math.sqrt(v);
    const expected = [
      [-ny / u, nx / u, 0, 0, 0, 0, 0, 0, 0],
      [0, 0, -root, 0, 0, (nz * oz) / root, 0, 0, (nz * az) / root],
      [0, 0, 0, 0, 0, az / v, 0, 0, -oz / v],
    ];
    expectSame(chartFactor({ name: 'tait-bryan' }, rotation).factor.flat(), expected.flat());
  });

  it("the hexapod's 3T2R gradient is 35x36: block diagonal with a first block column, and blind to phiZ", () => {
    const rows = rowsOf(model('hexapod'), '3T2R');
    expect([rows.length, rows[0].byJoints.length]).toEqual([35, 36]);
    rows.forEach(({ name, byJoints, byPose }, row) => {
      const leg = Math.floor((row + 1) / 6);
      const blocks = new Set(
        byJoints.flatMap((entry, column) => (entry === 0 ? [] : [Math.floor(column / 6)])),
      );
      expect([...blocks]).toEqual(leg > 0 && name.startsWith('angle') ? [0, leg] : [leg]);
      expect(byPose[5]).toBe(0);
    });
  });
});
