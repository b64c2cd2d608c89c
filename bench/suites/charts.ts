// The residual's chart decides how the damped step behaves far from the target, and what it costs.
import { compile } from '../../generator/compile/compile.js';
import { NAMED_CHARTS } from '../../generator/mechanism/mechanism.js';
import { seededRandom } from '../../generator/numeric/random.js';
import { jobOf, warmCases } from '../cases.js';
import { medianTimes, percent, printTable } from '../measure.js';
import { countSolved } from '../rivals/success.js';
import { modelNamed } from '../robots.js';

const COUNT = 3000;

export async function run(): Promise<void> {
  const fanuc = modelNamed('fanuc-m710');
  const robots = NAMED_CHARTS.map((name) => {
    const mechanism = { ...fanuc, residual: { ...fanuc.residual, chart: { name } } };
    return { mechanism, ...compile(mechanism, { tasks: ['3T3R'] }) };
  });
  const warm = warmCases(robots[0], COUNT);
  const random = seededRandom(2);
  const starts = [0, 1, Math.PI].map((spread) => ({
    ...warm,
    seeds: warm.seeds.map((value) => value + random(-spread, spread)),
  }));
  const solvers = robots.map(({ createSolver }) => createSolver({ method: 'damped', limits: false }));
  const times = medianTimes(
    Object.fromEntries(NAMED_CHARTS.map((name, i) => [name, jobOf(solvers[i], 'step', warm).run])),
    21,
  );
  printTable(
    'Charts on the Fanuc: the cost of a step, then the share solved and the mean steps by the spread of the seeds',
    ['chart', 'step time / tait-bryan', '±0.1 rad', '±1 rad', 'anywhere'],
    NAMED_CHARTS.map((name, i) => [
      name,
      times[name] / times['tait-bryan'],
      ...starts.map((cases) => {
        const job = jobOf(solvers[i], 'solve', cases);
        job.run();
        const solved = countSolved(fanuc, cases.poses, job.qs, { task: '3T3R', tolerance: 1e-9 });
        return `${percent(solved / COUNT)}, ${(job.iterations / COUNT).toFixed(1)}`;
      }),
    ]),
  );
}
