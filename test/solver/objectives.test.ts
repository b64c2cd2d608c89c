import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { arm, DEG, distance, isInside, modelText, poseOf, radians, robot, robotFrom } from './support.js';
import { seededRandom, solved } from './support.js';

const hexapod = robot('hexapod');
const halfSquare = (q) => q.reduce((total, value) => total + value * value, 0) / 2;
const barrier = (joints) => (q) =>
  joints.reduce((total, { min, max }, i) => {
    const counts = max - min < Infinity && q[i] > min && q[i] < max;
    return total + (counts ? ((max - min) / 8) * ((q[i] - min) ** -2 + (q[i] - max) ** -2) : 0);
  }, 0) / joints.length;

describe("the hexapod's condition number", () => {
  const { homePose } = hexapod.model;

  it.each([0, 33.8, -60])('falls to the published minimum from a turn of %d degrees', (phiZ) => {
    const start = solved(hexapod, {}, homePose.with(5, phiZ * DEG)).q;
    const { q, solver, pose } = solved(
      hexapod,
      { task: '3T2R', objectives: { condition: 1 } },
      homePose,
      start,
    );
    expect(solver.condition(q)).toBeCloseTo(56.081682, 5);
    expect(pose[5] / DEG).toBeCloseTo(-24.9619, 3);
    expect(solver.iterations).toBeLessThanOrEqual(phiZ === 0 ? 40 : 80);
  });

  it.each([1e-4, 1e4])('does so whatever the weight (%d)', (condition) => {
    expect(solved(hexapod, { task: '3T2R', objectives: { condition } }, homePose).pose[5] / DEG).toBeCloseTo(
      -24.9619,
      3,
    );
  });

  it('does so by the published scheme too', () => {
    const options = { task: '3T2R', objectives: { condition: 1 }, method: 'published' };
    expect(solved(hexapod, options, homePose).pose[5] / DEG).toBeCloseTo(-24.9619, 3);
  });

  it('stays between the singularities that it started between', () => {
    for (const phiZ of [35, 45, 55, 63]) {
      const start = solved(hexapod, { limits: false }, homePose.with(5, phiZ * DEG)).q;
      const { pose } = solved(
        hexapod,
        { task: '3T2R', limits: false, objectives: { condition: 1 } },
        homePose,
        start,
      );
      expect([pose[5] > 33.84 * DEG, pose[5] < 64.38 * DEG]).toEqual([true, true]);
    }
  });

  it('stops at the end of a turn range, or short of it with the potential', () => {
    const options = { task: '3T2R', turnRange: radians([-10, 20]) };
    const turnOf = (objectives) => solved(hexapod, { ...options, objectives }, homePose).pose[5] / DEG;
    expect(turnOf({ condition: 1 })).toBeCloseTo(-10, 5);
    expect(Math.abs(turnOf({ condition: 1, turnRange: 1 }) + 7.75)).toBeLessThan(0.75);
    expect(
      solved(hexapod, { task: '3T2R', turnRange: radians([-50, -40]) }, homePose).pose[5] / DEG,
    ).toBeCloseTo(-40, 0);
  });
});

describe("the KUKA's minima of half the squared joints", () => {
  const tool = 'tool: T(-0.05, -0.07, -0.09) Rx(5) Ry(190) Rz(20)';
  const text = `${modelText('kuka-kr30')}\n${tool}`;
  const [kuka, published] = [robotFrom(text), robotFrom(`${text}\nresidual: { form: published }`)];
  const start = radians([0, 90, 0, 0, 0, 0]);
  const target = poseOf(1.2, 0.6, 1.6, 20, 135, 0);
  const axis = [
    Math.sin(target[4]),
    -Math.sin(target[3]) * Math.cos(target[4]),
    Math.cos(target[3]) * Math.cos(target[4]),
  ];
  const fed = target.map((value, i) => value - 0.3 * (axis[i] ?? 0));
  const feedOf = (pose) => axis.reduce((total, entry, i) => total + entry * (pose[i] - target[i]), 0);
  const limits = { min: Array(6).fill(-Math.PI), max: Array(6).fill(Math.PI) };
  const minimum = (options, pose = target, state = kuka) =>
    solved(state, { limits, objectives: { midRange: 1 }, ...options }, pose, start);

  it('3T2R', () => {
    const { q } = minimum({ task: '3T2R' }, fed);
    expect(halfSquare(q)).toBeCloseTo(2.193922, 5);
    expect(distance(q, radians([35.4746, 103.4382, -2.1467, -20.7922, 44.807, 1.3972]))).toBeLessThan(5e-6);
  });

  it.each([[kuka], [published]])('2T2R, in either form (%#)', (state) => {
    const { q, pose } = minimum({ task: '2T2R' }, target, state);
    expect(halfSquare(q)).toBeCloseTo(0.571153, 5);
    expect(feedOf(pose)).toBeCloseTo(1.017879, 5);
  });

  it.each([
    ['2T2R', 1.844881],
    ['2T3R', 2.090442],
  ])('%s with a bounded feed', (task, expected) => {
    const bounded = minimum({ task, feedRange: [-0.5, -0.1] });
    expect(halfSquare(bounded.q)).toBeCloseTo(expected, 5);
    expect(feedOf(bounded.pose)).toBeCloseTo(-0.1, 7);
    const cushioned = minimum({ task, feedRange: [-0.5, -0.1], objectives: { midRange: 1, feedRange: 1 } });
    expect(Math.abs(feedOf(cushioned.pose) + 0.13)).toBeLessThan(0.01);
    expect(halfSquare(cushioned.q)).toBeGreaterThan(expected);
  });

  it("the same with the user's own function", () => {
    for (const objectives of [halfSquare, { mine: halfSquare }, { mine: { weight: 3, cost: halfSquare } }]) {
      expect(halfSquare(minimum({ task: '2T2R', objectives }).q)).toBeCloseTo(0.571153, 5);
    }
  });

  it('the published form refuses a horizontal tool, and the robust one solves it', () => {
    const level = poseOf(1.5, 0.2, 1.5, 0, 90, 0);
    expect(published.createSolver({ task: '2T2R' }).search(level, [...start])).toBe('not-converged');
    solved(kuka, { task: '2T2R' }, level, start);
  });
});

describe('a seven-joint arm', () => {
  const lengths = [0.36, 0, 0.42, 0, 0.4, 0, 0.126];
  const seven = arm(
    lengths.map((d, i) => ({
      type: 'R',
      alpha: i ? 90 * (-1) ** i : 0,
      d,
      min: i % 2 ? -120 : -170,
      max: i % 2 ? 120 : 170,
    })),
  );

  it.each([
    ['3T3R', 1],
    ['3T2R', 2],
    ['2T2R', 3],
    ['3T', 4],
  ])('reaches a stationary point in %s', (task, nullity) => {
    const random = seededRandom(4);
    const cost = barrier(seven.model.joints);
    for (let n = 0; n < 10; n++) {
      const seed = seven.model.joints.map(({ min, max }) => 0.95 * random(min, max));
      const pose = seven.reference.pose(seed);
      const { q } = solved(seven, { task, objectives: { limitBarrier: 1 } }, pose, seed);
      const slope = Array.from(
        q,
        (value, i) => (cost(q.with(i, value + 1e-6)) - cost(q.with(i, value - 1e-6))) / 2e-6,
      );
      const held = new Matrix(seven.reference.gradient(task, pose, q));
      const free = new SingularValueDecomposition(held.transpose().mmul(held)).rightSingularVectors.subMatrix(
        0,
        6,
        7 - nullity,
        6,
      );
      expect(Matrix.rowVector(slope).mmul(free).norm()).toBeLessThan(
        1e-5 * Math.max(1, Math.hypot(...slope)),
      );
      expect(cost(q)).toBeLessThan(cost(seed));
    }
  });

  it('stops on a limit when the objective pulls beyond it', () => {
    const seed = radians([150, 40, 20, -70, 10, 50, 0]);
    const { q } = solved(
      seven,
      { task: '3T', objectives: (joints) => -joints[0] },
      seven.reference.pose(seed),
      seed,
    );
    expect([q[0] / DEG > 170 - 1e-6, isInside(seven, q)]).toEqual([true, true]);
  });

  it('uses its spare joint to come back within the limits', () => {
    const seed = radians([175, 40, 20, -70, 10, 50, 0]);
    expect(isInside(seven, solved(seven, {}, seven.reference.pose(seed), seed).q)).toBe(true);
  });
});

describe('optimised against fixed turns', () => {
  it('the Fanuc keeps a lower barrier around the rectangle than at -150, -15 or 45 degrees', () => {
    const fanuc = robot('fanuc-m710');
    const cost = barrier(fanuc.model.joints);
    const corners = [
      [0.95, -0.6],
      [1.45, -0.6],
      [1.45, 0.2],
      [0.95, 0.2],
      [0.95, -0.6],
    ];
    const path = corners
      .slice(1)
      .flatMap((to, side) =>
        Array.from({ length: 10 }, (_, n) =>
          to.map((value, i) => value + (1 - n / 10) * (corners[side][i] - value)),
        ),
      );
    const costsAlong = (options, phiZ) => {
      let q = fanuc.model.home;
      return path.map(([x, y]) => cost((q = solved(fanuc, options, poseOf(x, y, 0.2, 0, 0, phiZ), q).q)));
    };
    const optimised = costsAlong({ task: '3T2R', objectives: { limitBarrier: 1 } }, 0);
    for (const phiZ of [-150, -15, 45]) {
      costsAlong({}, phiZ).forEach((fixed, n) => expect(optimised[n]).toBeLessThan(fixed));
    }
  });

  it('a 6-UPS keeps its strokes when all legs count, and not when only the leader does', () => {
    const { joints } = hexapod.model;
    const pose = poseOf(0.05, 0.03, 0.88, 30, -30, 0);
    const lead = {
      min: joints.map(({ min, leg }) => (leg ? -Infinity : min)),
      max: joints.map(({ max, leg }) => (leg ? Infinity : max)),
    };
    const options = { task: '3T2R', objectives: { limitBarrier: 1 } };
    expect(isInside(hexapod, solved(hexapod, options, pose).q)).toBe(true);
    expect(isInside(hexapod, solved(hexapod, { ...options, limits: lead }, pose).q)).toBe(false);
  });
});

describe('self-collision', () => {
  const planar = arm(
    [0, 1, 0.4, 0.8].map((a) => ({ type: 'R', a })),
    { tool: 'Tx(0.3)', tasks: ['3T'] },
  );

  it('measures the gap between capsules', () => {
    const solver = planar.createSolver({ linkRadius: 0.05 });
    expect(solver.clearance(radians([0, 90, 90, 90]))).toBeCloseTo(0.1 - 0.1, 12);
    expect(solver.clearance(radians([0, 90, 90, 0]))).toBeCloseTo(0.4 - 0.1, 12);
    expect(solver.clearance(radians([0, 90, 135, 0]))).toBeCloseTo(-0.1, 12);
  });

  it('as an objective, moves the links apart', () => {
    const seed = radians([0, 70, 110, 85]);
    const { q, solver } = solved(
      planar,
      { linkRadius: 0.05, objectives: { selfCollision: 1 } },
      planar.reference.pose(seed),
      seed,
    );
    expect([solver.clearance(seed) < 0, solver.clearance(q) > 0.1]).toEqual([true, true]);
  });
});
