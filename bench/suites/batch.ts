// `solveBatch` against a loop of `solve` on one thread, with the packages that users ship.
import { GCProfiler } from 'node:v8';
import type { SolverOptions } from '../../templates/runtime/core/types.js';
import { jobOf, warmCases } from '../cases.js';
import { medianTimes, percent, printTable } from '../measure.js';
import type { Cases } from '../rivals/job.js';
import { modelNamed, obliqueArm, type Robot, shipped } from '../robots.js';

const ROUNDS = 201;
const TASKS = ['3T3R', '3T2R'];

function compare(robot: Robot, title: string, options: SolverOptions, cases: Cases): (string | number)[] {
  const solver = robot.createSolver({ limits: false, ...options });
  const loop = jobOf(solver, 'solve', cases);
  const [qs, statuses] = [cases.seeds.slice(), new Uint8Array(loop.count)];
  const batch = () => {
    qs.set(cases.seeds);
    solver.solveBatch(cases.poses, qs, statuses);
  };
  const times = medianTimes({ loop: loop.run, batch }, ROUNDS);
  if (qs.some((value, i) => value !== loop.qs[i]))
    throw new Error(`the batch differs from the loop: ${title}`);
  const profiler = new GCProfiler();
  profiler.start();
  for (let round = 0; round < ROUNDS; round++) batch();
  return [
    robot.model.name,
    title,
    ...[times.loop, times.batch].map((time) => (1000 * time) / loop.count),
    times.loop / times.batch,
    percent(statuses.filter((status) => status === 0).length / loop.count),
    percent((solver.simdRows ?? 0) / loop.count),
    profiler.stop().statistics.length,
  ];
}

export async function run(): Promise<void> {
  const rows: (string | number)[][] = [];
  const fanuc = await shipped(modelNamed('fanuc-m710'), TASKS);
  for (const robot of [
    fanuc,
    await shipped(obliqueArm(), TASKS),
    await shipped(modelNamed('hexapod'), TASKS),
  ]) {
    const { home } = robot.model;
    const warm = warmCases(robot, robot.mechanism.legs.length > 1 ? 100 : 1000);
    const add = (title: string, options: SolverOptions, cases = warm) =>
      rows.push(compare(robot, title, options, cases));
    add('iterate', { method: 'iterate' });
    add('auto', {});
    add('3T2R', { task: '3T2R' });
    if (robot !== fanuc) continue;
    add('auto, with limits', { limits: undefined });
    add(
      'iterate, from home',
      { method: 'iterate' },
      { ...warm, seeds: warm.seeds.map((_, i) => home[i % home.length]) },
    );
    add('3T2R, midRange', { task: '3T2R', objectives: { midRange: 1 } });
  }
  printTable(
    'solveBatch against a loop of solve, in µs per pose',
    ['robot', 'case', 'loop', 'batch', 'loop / batch', 'solved', 'reached by SIMD', 'collections'],
    rows,
  );
}
