import { describe, expect, it } from 'vitest';
import { BAI_FIVE_BAR, BAI_FIVE_BAR_DIRECT, BAI_THREE_RRR, pointingPose } from '../closed-form/bai.js';
import {
  actuatedOf,
  arm,
  distance,
  isInside,
  missBy,
  radians,
  robot,
  seededRandom,
  turnDistance,
} from './support.js';

const contains = (solutions, q, tolerance = 1e-6) =>
  solutions.some((other) => turnDistance(other, q) < tolerance);

describe.each(['fanuc-m710', 'kuka-kr30', 'ur5', 'oblique-wrist-arm'])('solveAll of %s', (name) => {
  const state = robot(name);
  const random = seededRandom(6);
  const draw = () => state.model.joints.map(({ min, max }) => random(Math.max(min, -4), Math.min(max, 4)));

  it.each([[undefined], [false]])(
    'lacks nothing that made the pose or that iteration finds (limits: %s)',
    (limits) => {
      const [solver, iterating] = [
        state.createSolver({ limits }),
        state.createSolver({ limits, method: 'damped' }),
      ];
      for (let n = 0; n < 30; n++) {
        const made = draw();
        const pose = state.reference.pose(made);
        const solutions = solver.solveAll(pose);
        expect([solutions.exhaustive, solutions.status, contains(solutions, made)]).toEqual([
          true,
          'solved',
          true,
        ]);
        solutions.forEach((q, i) => {
          expect(missBy(state, '3T3R', pose, q)).toBeLessThanOrEqual(1e-9);
          expect([limits === false || isInside(state, q), contains(solutions.slice(0, i), q)]).toEqual([
            true,
            false,
          ]);
        });
        const found = Array.from({ length: 100 }, draw).filter((q) => iterating.solve(pose, q) === 'solved');
        expect([found.length > 0, found.filter((q) => !contains(solutions, q, 1e-5))]).toEqual([true, []]);
      }
    },
  );

  it('proves that a far pose has no solution', () => {
    const solutions = state.createSolver().solveAll([9, 1, 2, 0.1, 0.2, 0.3]);
    expect([solutions, solutions.exhaustive]).toEqual([[], true]);
  });
});

describe('solveAll says that it sampled', () => {
  const posture = radians([20, 70, 10, 30, 50, -40]);

  it('on a continuum, and for a redundant task', () => {
    const fanuc = robot('fanuc-m710');
    const singular = fanuc.createSolver().solveAll(fanuc.reference.pose(posture.with(4, 0)));
    const redundant = fanuc.createSolver({ task: '3T2R' }).solveAll(fanuc.reference.pose(posture));
    for (const solutions of [singular, redundant])
      expect([solutions.exhaustive, solutions.length > 8]).toEqual([false, true]);
  });

  it('for an arm without a closed form', () => {
    const oblique = arm(
      [0, 80, 15, 75, 100, 70].map((alpha, i) => ({ type: 'R', alpha, a: 0.1 + 0.05 * i, d: 0.2 })),
    );
    const solutions = oblique.createSolver().solveAll(oblique.reference.pose(posture));
    expect([solutions.exhaustive, contains(solutions, posture), solutions.length % 2]).toEqual([
      false,
      true,
      0,
    ]);
  });
});

describe("Bai's pointing mechanisms", () => {
  it.each([
    ['bai-five-bar', BAI_FIVE_BAR],
    ['bai-three-rrr', BAI_THREE_RRR],
  ])('%s has the tabulated solutions', (name, table) => {
    const state = robot(name);
    const solutions = state.createSolver({ task: '0T2R' }).solveAll(pointingPose(table.direction));
    const motors = solutions.map((q) => actuatedOf(state, q));
    expect(table.solutions.filter((pair) => !contains(motors, pair, 2 * table.tolerance))).toEqual([]);
    expect(motors.filter((pair) => !contains(table.solutions, pair, 2 * table.tolerance))).toEqual([]);
  });

  it('the five-bar has both tabulated assembly modes', () => {
    const state = robot('bai-five-bar');
    const solver = state.createSolver({ task: '0T2R' });
    for (const direction of BAI_FIVE_BAR_DIRECT.directions) {
      const q = solver
        .solveAll(pointingPose(direction))
        .find((joints) => turnDistance(actuatedOf(state, joints), BAI_FIVE_BAR_DIRECT.motors) < 0.01);
      expect(solver.direct(BAI_FIVE_BAR_DIRECT.motors, q, state.reference.pose(q))).toBe('solved');
      expect(
        distance(
          [5, 8, 11].map((i) => state.reference.forward(q)[i]),
          direction,
        ),
      ).toBeLessThan(1e-4);
    }
  });
});
