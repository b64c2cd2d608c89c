import { Matrix, pseudoInverse } from 'ml-matrix';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { compile } from '../../generator/compile/compile.js';
import { parseModel } from '../../generator/readers/load.js';
import { createReference } from '../../generator/reference/index.js';
import { Tracker } from '../../templates/runtime/tracking/tracker.js';
import { DEG, differenceErrors, largest, modelNamed } from './support.js';

const STILL = [0, 0, 0, 0, 0, 0];

function setUp(name, tasks) {
  const mechanism = typeof name === 'string' ? modelNamed(name) : name;
  const module = compile(mechanism, { tasks });
  const { model } = module;
  const jointsAt = (pose) => {
    const q = Float64Array.from(model.home);
    expect(module.createSolver({ task: '3T3R' }).solve(pose, q)).toBe('solved');
    return q;
  };
  /** `motion` gives the pose, the velocity and the acceleration at a time. */
  function run(options, motion, seconds) {
    const tracker = module.createTracker({ dt: 0.004, ...options });
    const samples = [];
    const [q, qd, qdd] = [jointsAt(motion(0)[0]), [...model.home], [...model.home]];
    for (let k = 0; k * tracker.dt <= seconds; k++) {
      const status = tracker.tick(...motion(k * tracker.dt), q, qd, qdd);
      if (status !== 'tracked') return { samples, status, tracker, q };
      samples.push({ time: k * tracker.dt, q: [...q], qd: [...qd], qdd: [...qdd] });
    }
    return { samples, status: 'tracked', tracker, q };
  }
  return { ...module, reference: createReference(mechanism), jointsAt, run };
}

/** One coordinate leaves a pose at a steady acceleration, or from a steady speed. */
const moving =
  (pose, axis, speed, acceleration = 0) =>
  (t) => [
    pose.with(axis, pose[axis] + speed * t + (acceleration * t * t) / 2),
    STILL.with(axis, speed + acceleration * t),
    STILL.with(axis, acceleration),
  ];

const hexapod = setUp('hexapod', ['3T2R', '3T3R']);
const turned = (degrees) => hexapod.model.homePose.with(5, degrees * DEG);
const standing = (degrees) => moving(turned(degrees), 0, 0);
const turnOf = ({ q }) => hexapod.reference.pose(q)[5] / DEG;
const byJoint = (stroke, passive) =>
  hexapod.model.joints.map(({ actuated }) => (actuated ? stroke : passive));
const objectives = { condition: 1 };

describe('the nullspace controller', () => {
  it.each([
    [0, 'joints'],
    [33.8, 'joints'],
    [0, 'actuators'],
    [33.8, 'actuators'],
  ])(
    'settles the hexapod from %s degrees at the published optimum, in the space of its %s',
    (start, space) => {
      const { samples, status, tracker } = hexapod.run({ objectives, space }, standing(start), 4);
      expect(status).toBe('tracked');
      expect(turnOf(samples.find(({ time }) => time >= 2.5))).toBeCloseTo(-24.9619, 0);
      expect(turnOf(samples.at(-1))).toBeCloseTo(-24.9619, 2);
      expect(tracker.condition).toBeCloseTo(56.081682, 4);
      expect(largest(samples.at(-1).qd)).toBeLessThan(1e-3);
    },
  );

  it('oscillates with kp alone, and loses no amplitude', () => {
    const { samples } = hexapod.run({ objectives, gains: { kd: 0, kv: 0 } }, standing(0), 10);
    for (const from of [0, 4, 8]) {
      const turns = samples
        .filter(({ time }, k) => k % 10 === 0 && time >= from && time <= from + 2)
        .map(turnOf);
      expect(Math.min(...turns)).toBeCloseTo(-46.7, 0);
      expect(Math.max(...turns)).toBeGreaterThan(-1.5);
    }
  });

  it.each([{ kv: 0 }, { kd: 0 }])('is damped by either of kd and kv: %o', (gains) => {
    expect(turnOf(hexapod.run({ objectives, gains }, standing(0), 6).samples.at(-1))).toBeCloseTo(-24.96, 1);
  });

  it('leaves a singularity of the drives in the space of all joints only', () => {
    const singular = standing(33.83685);
    expect(hexapod.reference.condition(hexapod.jointsAt(singular(0)[0]), [0, 1, 2, 3, 4, 5])).toBeGreaterThan(
      1e7,
    );
    expect(hexapod.run({ objectives }, singular, 1).tracker.condition).toBeLessThan(200);
    expect(hexapod.run({ objectives, space: 'actuators' }, singular, 1).status).toBe('singular');
    expect(hexapod.run({}, singular, 1).status).toBe('singular');
  });

  it.each([
    ['joints', () => true],
    ['actuators', ({ actuated }) => actuated],
  ])('starts with the least motion of the %s', (space, counts) => {
    const [{ q, qd }] = hexapod.run({ space }, moving(turned(0), 0, 0.1), 0).samples;
    const free = new Float64Array(q.length);
    hexapod.createSolver().jointRates(q, STILL.with(5, 1), free);
    // The least sum of squares is orthogonal to the free motion; strokes are measured in leg lengths.
    const terms = (type) =>
      hexapod.model.joints.map((joint, i) => (counts(joint) && joint.type === type ? qd[i] * free[i] : 0));
    const [turning, sliding] = ['R', 'P'].map((type) => terms(type).reduce((a, b) => a + b));
    if (space === 'actuators') expect(sliding).toBeCloseTo(0, 9);
    else expect(-sliding / turning).toSatisfy((squaredLength) => squaredLength > 0.5 && squaredLength < 3);
  });

  it('reaches the optimum of a cost of any size', () => {
    const goal = hexapod.jointsAt(turned(-10))[5];
    for (const size of [1, 1e8]) {
      const { q } = hexapod.run({ objectives: (joints) => size * (joints[5] - goal) ** 2 }, standing(0), 8);
      expect(q[5]).toBeCloseTo(goal, 3);
    }
  });

  it('brings the free motions to rest when the time is up', () => {
    const tracker = hexapod.createTracker({ objectives });
    const [q, qd, qdd] = [0, 1, 2].map(() => [...hexapod.model.home]);
    let top = 0;
    for (let left = 800; left >= 0; left--) {
      tracker.timeLeft = left * tracker.dt;
      expect(tracker.tick(turned(0), STILL, STILL, q, qd, qdd)).toBe('tracked');
      top = Math.max(top, largest(qd));
    }
    expect(top).toBeGreaterThan(0.1);
    expect(largest([...qd, ...qdd])).toBeLessThan(1e-9);
  });
});

describe('the limits', () => {
  it('slow the free motions down, and brake them before the end of a range', () => {
    const [maxSpeed, maxAcceleration] = [byJoint(0.01, 0.15), byJoint(0.02, 0.3)];
    const options = { objectives, maxSpeed, maxAcceleration, turnRange: [-15 * DEG, 1], dt: 0.01 };
    const { samples, status } = hexapod.run(options, standing(20), 30);
    expect(status).toBe('tracked');
    const used = (key, limits) =>
      largest(samples.map((sample) => largest(sample[key].map((x, i) => x / limits[i]))));
    expect(used('qd', maxSpeed)).toSatisfy((share) => share > 0.3 && share <= 1);
    expect(used('qdd', maxAcceleration)).toSatisfy((share) => share > 0.3 && share <= 1);
    expect(turnOf(samples.at(-1))).toSatisfy((turn) => turn > -15 && turn < -14);
    expect(largest(samples.at(-1).qd)).toBeLessThan(1e-4);
  });

  it('use the free motion where the task alone would pass a stroke', () => {
    const down = moving(turned(-20), 2, -0.03);
    const held = hexapod.run({ task: '3T3R' }, down, 10);
    expect(held.status).toBe('position-limit');
    expect(held.tracker.fault).toMatchObject({ limit: 0.6 });
    expect(hexapod.model.joints[held.tracker.fault.joint].actuated).toBe(true);
    expect(hexapod.run({}, down, 10).samples.length).toBeGreaterThan(held.samples.length + 20);
  });

  it.each([
    ['speed-limit', moving(turned(0), 2, 1.9, 15), 2],
    ['acceleration-limit', moving(turned(0), 2, 0, 40), 20],
  ])('report the %s that the path itself passes, and leave q as it was', (expected, motion, limit) => {
    const { status, tracker, samples, q } = hexapod.run({ objectives, dt: 0.001 }, motion, 1);
    expect(status).toBe(expected);
    expect(hexapod.model.joints[tracker.fault.joint].actuated).toBe(true);
    expect(tracker.fault.limit).toBe(limit);
    expect(tracker.fault.value).toBeGreaterThan(limit);
    expect([...q]).toEqual(samples.at(-1)?.q ?? [...hexapod.jointsAt(turned(0))]);
    expect(largest(samples.map(({ qd }) => largest(qd.filter((_, i) => i % 6 === 2))))).toBeLessThanOrEqual(
      2,
    );
  });

  it('see through a pose that jumps while its rates claim rest', () => {
    const jumping = (by) => (t) => [turned(0).with(2, t > 0.01 ? 0.6 + by : 0.6), STILL, STILL];
    expect(hexapod.run({ dt: 0.001 }, jumping(0.001), 1).status).toBe('acceleration-limit');
    expect(hexapod.run({ dt: 0.001 }, jumping(0.01), 1).status).toBe('speed-limit');
    expect(hexapod.run({ maxSpeed: false, maxAcceleration: false }, jumping(0.2), 1).status).toBe('off-path');
  });
});

describe('a tick', () => {
  it('stays on a curved path, with rates that are the differences of q', () => {
    const wave = (t) =>
      [0, 1, 2].map((order) =>
        turned(0).map(
          (x, i) =>
            (order === 0 ? x : 0) + 0.03 * (i + 1) ** order * Math.sin((i + 1) * t + (order * Math.PI) / 2),
        ),
      );
    const { samples, status } = hexapod.run({ objectives, dt: 0.001 }, wave, 2);
    expect(status).toBe('tracked');
    const some = samples.filter((_, k) => k % 200 === 0);
    expect(
      largest(some.flatMap(({ time, q }) => hexapod.reference.residual('3T2R', wave(time)[0], q))),
    ).toBeLessThan(1e-11);
    const { speed, acceleration } = differenceErrors(samples);
    expect(Math.max(speed, acceleration)).toBeLessThan(1e-4);
  });

  it('stops at the published singularity when the turn is held', () => {
    const { status, samples } = hexapod.run({ task: '3T3R' }, moving(turned(30), 5, 0.1), 2);
    expect(status).toBe('singular');
    expect(turnOf(samples.at(-1))).toSatisfy((turn) => turn < 33.8369 && turn > 33.8369 - 0.03);
  });

  it("names the wrist when an arm's path goes through its singularity or grazes it", () => {
    const arm = setUp('fanuc-m710', ['3T3R']);
    const straight = arm.reference.pose([0, 80 * DEG, -30 * DEG, 0, 0, 0]);
    for (const miss of [0, 1e-5]) {
      const start = straight.map((x, i) => x + [0, miss, 0, 0, -0.1001, 0][i]);
      const { status, tracker } = arm.run({ limits: false }, moving(start, 4, 0.2), 1);
      expect(status).toBe('singular');
      expect(['q4', 'q6']).toContain(arm.model.joints[tracker.fault.joint].name);
    }
  });

  it('moves a long arm by the least joint speeds, up to the edge of its reach', () => {
    // Twelve hinges in a plane: three of the twist's six rows are zero.
    const joints = Array(12).fill('{ type: R, a: 0.2 }');
    const mechanism = parseModel(
      `{ legsmith: 1, legTypes: { a: { convention: mdh, joints: [${joints}] } }, legs: [{ type: a, home: [${Array(12).fill(0.2)}] }] }`,
    );
    const snake = setUp(mechanism, ['2T1R', '3T3R']);
    const outwards = moving(snake.model.homePose, 1, 0.25);
    const { samples, status } = snake.run({}, outwards, 5);
    const [{ q, qd }] = samples;
    const jacobian = snake.reference.jacobian(q, 0).filter((_, row) => [0, 1, 5].includes(row));
    const least = pseudoInverse(jacobian).mmul(Matrix.columnVector([0, 0.25, 0]));
    expect(qd).toEqual(least.to1DArray().map((speed) => expect.closeTo(speed, 9)));
    expect(differenceErrors(samples.slice(0, 100)).acceleration).toBeLessThan(1e-4);
    expect(['singular', 'off-path']).toContain(status);
    const [x, y] = outwards(samples.at(-1).time)[0];
    expect(Math.hypot(x - 0.2, y)).toSatisfy((reach) => reach > 2.198 && reach < 2.2);
  });

  it('refuses a pose that the mechanism cannot make', () => {
    const scara = setUp('m2-four-ruu', ['3T0*R', '3T3R']);
    const { status, samples } = scara.run({}, moving(scara.model.homePose, 3, 0.01), 1);
    expect([status, samples.length <= 1]).toEqual(['off-path', true]);
  });

  it('refuses bad input, and then goes on as if nothing had happened', () => {
    const [first, second] = [0, 1].map(() => hexapod.createTracker({ objectives }));
    const [q, qd, qdd, other] = [0, 1, 2, 3].map(() => Float64Array.from(hexapod.model.home));
    expect(first.tick(turned(0).with(0, 0.1), STILL, STILL, q, qd, qdd)).toBe('off-path');
    for (let k = 0; k < 50; k++) {
      for (const bad of [
        [turned(NaN), STILL, STILL, q, qd, qdd],
        [turned(0), [0], STILL, q, qd, qdd],
        [turned(0), STILL, STILL.with(1, Infinity), q, qd, qdd],
        [turned(0), STILL, STILL, q, qd, qd],
        [turned(0), STILL, STILL, q, new Float32Array(36), qdd],
        [turned(0), undefined, STILL, q, qd, qdd],
      ]) {
        expect(first.tick(...bad)).toBe('invalid-input');
      }
      expect(first.tick(turned(0).with(2, 5), STILL, STILL, q, qd, qdd)).not.toBe('tracked');
      expect(first.tick(turned(0), STILL, STILL, q, qd, qdd)).toBe('tracked');
      second.tick(turned(0), STILL, STILL, other, qd, qdd);
    }
    expect(largest(q.map((x, i) => x - other[i]))).toBeLessThan(1e-6);
    expect(largest(q.map((x, i) => x - hexapod.model.home[i]))).toBeGreaterThan(1e-4);
  });

  it('reports a cost that is no number', () => {
    expect(hexapod.run({ objectives: () => NaN }, standing(0), 1).status).toBe('invalid-input');
  });

  it.each([
    { dt: 0 },
    { gains: { ki: 1 } },
    { gains: { kp: -1 } },
    { space: 'world' },
    { maxSpeed: [1] },
    { method: 'auto' },
  ])('cannot be had with the options %o', (options) =>
    expect(() => hexapod.createTracker(options)).toThrow(RangeError),
  );
});

describe('warmUp', () => {
  it('changes nothing in mid-path, and calls no cost', () => {
    let calls = 0;
    const options = { objectives: { condition: 1, own: (q) => (calls++, q[5] ** 2) }, dt: 0.004 };
    const [warmed, plain] = [0, 1].map(() => hexapod.run(options, standing(0), 0.2).tracker);
    const tick = (tracker, pose) => {
      const rates = [0, 1, 2].map(() => [...hexapod.model.home]);
      return [tracker.tick(pose, STILL, STILL, ...rates), ...rates];
    };
    const shown = ({ fault, error, condition, dt, timeLeft }) => ({
      ...fault,
      error,
      condition,
      dt,
      timeLeft,
    });
    for (const tracker of [warmed, plain]) {
      tracker.timeLeft = 3;
      expect(tick(tracker, turned(0).with(2, 0.61))[0]).toBe('speed-limit');
    }
    const callsBefore = calls;
    warmed.warmUp();
    expect(calls).toBe(callsBefore);
    expect(shown(warmed)).toEqual(shown(plain));
    for (let k = 0; k < 20; k++)
      expect(tick(warmed, turned(0))).toEqual(tick(plain, turned(0)).with(0, 'tracked'));
  });

  it('gets through its ticks where home is singular and outside the limits', () => {
    const mechanism = modelNamed('ur5');
    const legs = [{ ...mechanism.legs[0], home: STILL }];
    const tracker = compile({ ...mechanism, legs, home: undefined }, { tasks: ['3T3R'] }).createTracker({
      limits: { min: Array(6).fill(1), max: Array(6).fill(2) },
    });
    const { tick } = Tracker.prototype;
    let tracked = 0;
    Tracker.prototype.tick = function (...values) {
      const status = tick.apply(this, values);
      tracked += status === 'tracked';
      return status;
    };
    // Its time limit must not depend on the computer's load.
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => {
      Tracker.prototype.tick = tick;
      vi.useRealTimers();
    });
    tracker.warmUp();
    expect(tracked).toBeGreaterThan(20_000);
  });
});
