// What a free coordinate, an objective and more legs cost.
import { parseModel } from '../../generator/readers/load.js';
import { jobOf, warmCases } from '../cases.js';
import { medianTimes, printTable } from '../measure.js';
import { modelNamed, type Robot, shipped } from '../robots.js';

const TASKS = ['3T3R', '3T2R'];

/** UPS legs in a ring, leaning to alternate sides. */
const ring = (count: number) =>
  parseModel(`
    legsmith: 1
    name: ring-${count}
    units: { angle: deg }
    legTypes:
      ups:
        convention: mdh
        joints:
          - { type: R }
          - { type: R, alpha: 90 }
          - { type: P, alpha: 90, actuated: true }
          - { type: R }
          - { type: R, alpha: 90 }
          - { type: R, alpha: 90 }
    legs:
      - type: ups
        count: ${count}
        base: Rz(360/${count}*i) Tx(0.6) Rz(90)
        platform: Rz(360/${count}*i + 25*(-1)^i) Tx(0.25) Rz(90)
        home: [90, 145, 0.72, 0, 145, -90]
    home: [0, 0, 0.6, 0, 0, 0]`);

/** Microseconds for each task. */
function stepTimes(robot: Robot): number[] {
  const count = 1000;
  const cases = warmCases(robot, count);
  const jobs = TASKS.map((task) => [task, jobOf(robot.createSolver({ task }), 'step', cases).run] as const);
  const times = medianTimes(Object.fromEntries(jobs), 21);
  return TASKS.map((task) => (1000 * times[task]) / count);
}

export async function run(): Promise<void> {
  const hexapod = await shipped(modelNamed('hexapod'), TASKS);
  const robots = [hexapod];
  for (const count of [3, 6, 12, 30]) robots.push(await shipped(ring(count), TASKS));
  printTable(
    'One step',
    ['robot', 'legs', '3T3R µs', '3T2R µs', '3T2R / 3T3R', '3T2R µs per leg'],
    robots.map((robot) => {
      const [full, free] = stepTimes(robot);
      const legs = robot.mechanism.legs.length;
      return [robot.model.name, legs, full, free, free / full, free / legs];
    }),
  );

  const { home, homePose } = hexapod.model;
  const count = 200;
  const cases = {
    poses: Float64Array.from(Array(count).fill(homePose).flat()),
    seeds: Float64Array.from(Array(count).fill(home).flat()),
  };
  printTable(
    "The hexapod's least condition number, from home",
    ['method', 'iterations', 'µs', 'condition'],
    (['auto', 'published'] as const).map((method) => {
      const solver = hexapod.createSolver({ task: '3T2R', method, objectives: { condition: 1 } });
      const { time } = medianTimes({ time: jobOf(solver, 'solve', cases).run });
      return [method, solver.iterations, (1000 * time) / count, solver.condition(solver.best).toFixed(4)];
    }),
  );
}
