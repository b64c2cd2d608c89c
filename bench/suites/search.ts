// Reachable poses from a cold seed, within the limits: the protocol of Beeson and Ames (2015).
import { loadModel } from '../../generator/readers/load.js';
import { coldCases, firstCases, jobOf } from '../cases.js';
import { dataFile } from '../data.js';
import { medianTimes, percent, printTable } from '../measure.js';
import { KDL_ACCURACY, runKdl } from '../rivals/kdl.js';
import { countSolved } from '../rivals/success.js';
import { shipped } from '../robots.js';

const ARMS = [
  ['ur5', 'base_link', 'tool0'],
  ['panda', 'panda_link0', 'panda_link8'],
  ['iiwa14', 'base_link', 'tool0'],
];
const [CASES, KDL_CASES] = [10_000, 2000];

export async function run(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [name, baseLink, tipLink] of ARMS) {
    const file = dataFile(`urdf/${name}.urdf`);
    if (!file) continue;
    const robot = await shipped(loadModel(file, { baseLink, tipLink }), ['3T3R']);
    const cases = coldCases(robot, CASES);
    const solvedShare = (poses: Float64Array, qs: Float64Array, tolerance: number) =>
      percent(
        (6 * countSolved(robot.mechanism, poses, qs, { task: '3T3R', tolerance, limits: true })) /
          poses.length,
      );
    const job = jobOf(robot.createSolver(), 'search', cases);
    const ours = (1000 * medianTimes({ ours: job.run }).ours) / CASES;
    const given = firstCases(cases, KDL_CASES);
    const kdl = runKdl(robot.mechanism, given, { solver: 'newton', tolerance: 1e-9 });
    const time = 'skipped' in kdl ? NaN : (1e6 * kdl.seconds) / KDL_CASES;
    const rival =
      'skipped' in kdl
        ? [`skipped: ${kdl.skipped}`, '', '']
        : [solvedShare(given.poses, kdl.qs, KDL_ACCURACY), time, time / ours];
    rows.push([name, solvedShare(cases.poses, job.qs, 1e-9), ours, ...rival]);
  }
  const header = ['arm', 'solved at 1e-9', 'mean µs', 'KDL solved at 1e-6', 'KDL mean µs', 'ratio'];
  if (rows.length > 0) printTable("search against KDL's joint-limited solver", header, rows);
}
