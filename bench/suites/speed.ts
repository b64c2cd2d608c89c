// Warm solves against the rivals, on the same cases.
import type { Mechanism } from '../../generator/mechanism/mechanism.js';
import type { TaskName } from '../../generator/mechanism/tasks.js';
import { createReference } from '../../generator/reference/index.js';
import type { SolverOptions } from '../../templates/runtime/core/types.js';
import { firstCases, jobOf, warmCases } from '../cases.js';
import { figure, medianTimes, percent, printTable, quantile } from '../measure.js';
import { CLOSED_CHAIN_IK_TOLERANCE, runClosedChainIk } from '../rivals/closed-chain-ik.js';
import type { Cases, Run, Skipped } from '../rivals/job.js';
import { KDL_ACCURACY, runKdl } from '../rivals/kdl.js';
import { countSolved } from '../rivals/success.js';
import { modelNamed, obliqueArm, type Robot, shipped } from '../robots.js';

interface Rival {
  name: string;
  /** How many of the cases it gets, and what its results are judged by. */
  cases: number;
  accuracy: number;
  run(robot: Robot, task: TaskName, cases: Cases): Run | Skipped;
}

const TOLERANCE = 1e-9;
const CASES = 10_000;

/** The warm cases ignore the limits, which KDL's Newton solver would otherwise keep. */
const unlimited = (mechanism: Mechanism): Mechanism => ({
  ...mechanism,
  legs: mechanism.legs.map((leg) => ({
    ...leg,
    joints: leg.joints.map((joint) => ({ ...joint, min: -Infinity, max: Infinity })),
  })),
});

const kdl = (name: string, solver: 'lma' | 'newton'): Rival => ({
  ...{ name, cases: CASES, accuracy: KDL_ACCURACY },
  run: ({ mechanism }, _, cases) => runKdl(unlimited(mechanism), cases, { solver, tolerance: TOLERANCE }),
});

const CLOSED_CHAIN_IK: Rival = {
  ...{ name: 'closed-chain-ik', cases: 1000, accuracy: 2 * CLOSED_CHAIN_IK_TOLERANCE },
  run: ({ mechanism }, task, cases) => runClosedChainIk(mechanism, cases, { task }),
};

const REFERENCE: Rival = {
  ...{ name: 'reference', cases: 30, accuracy: TOLERANCE },
  run({ mechanism, model }, task, { poses, seeds }) {
    const reference = createReference(mechanism);
    const size = model.joints.length;
    const start = performance.now();
    const results = Array.from({ length: poses.length / 6 }, (_, n) =>
      reference.solve(task, poses.subarray(6 * n, 6 * n + 6), seeds.subarray(size * n, size * (n + 1))),
    );
    return {
      seconds: (performance.now() - start) / 1000,
      qs: Float64Array.from(results.flatMap(({ q }) => q)),
    };
  },
};

/** Prints one table, and returns the microseconds of each of our methods. */
function compare(
  robot: Robot,
  task: TaskName,
  methods: NonNullable<SolverOptions['method']>[],
  rivals: Rival[],
): number[] {
  const cases = warmCases(robot, robot.mechanism.legs.length > 1 ? CASES / 5 : CASES);
  const solvedShare = (given: Cases, qs: Float64Array, tolerance: number) =>
    `${percent((6 * countSolved(robot.mechanism, given.poses, qs, { task, tolerance })) / given.poses.length)} at ${tolerance}`;
  const jobs = methods.map((method) =>
    jobOf(robot.createSolver({ task, method, limits: false }), 'solve', cases),
  );
  const times = medianTimes(Object.fromEntries(jobs.map((job, i) => [methods[i], job.run])), 21);
  const ours = methods.map((method, i) => (1000 * times[method]) / jobs[i].count);
  const rows = jobs.map((job, i) => [
    `legsmith, ${methods[i]} (${figure(job.iterations / job.count)} steps)`,
    ours[i],
    solvedShare(cases, job.qs, TOLERANCE),
    ...ours.map((time) => ours[i] / time),
  ]);
  const notes: string[] = [];
  for (const rival of rivals) {
    const given = firstCases(cases, rival.cases);
    const runs = [0, 1, 2].map(() => rival.run(robot, task, given));
    if ('skipped' in runs[0]) {
      notes.push(`Skipped ${rival.name}: ${runs[0].skipped}`);
      continue;
    }
    const time =
      (6e6 *
        quantile(
          (runs as Run[]).map(({ seconds }) => seconds),
          0.5,
        )) /
      given.poses.length;
    rows.push([
      rival.name,
      time,
      solvedShare(given, runs[0].qs, rival.accuracy),
      ...ours.map((own) => time / own),
    ]);
  }
  printTable(
    `${robot.model.name}, ${task}: a warm solve`,
    ['solver', 'µs', 'solved', ...methods.map((method) => `× ${method}`)],
    rows,
  );
  for (const note of notes) console.log(note);
  return ours;
}

export async function run(): Promise<void> {
  const armRivals = [kdl('KDL LMA', 'lma'), kdl('KDL Newton', 'newton'), CLOSED_CHAIN_IK, REFERENCE];
  const arm = compare(
    await shipped(modelNamed('fanuc-m710'), ['3T3R']),
    '3T3R',
    ['auto', 'iterate', 'damped'],
    armRivals,
  );
  compare(await shipped(obliqueArm(), ['3T3R']), '3T3R', ['auto'], armRivals);
  const hexapod = await shipped(modelNamed('hexapod'), ['3T3R', '3T2R']);
  const legs = compare(hexapod, '3T3R', ['auto', 'iterate', 'damped'], [CLOSED_CHAIN_IK, REFERENCE]);
  console.log(
    `\nThe hexapod's solve against the arm's, by method: ${legs.map((time, i) => figure(time / arm[i])).join(', ')}`,
  );
  compare(hexapod, '3T2R', ['auto'], [CLOSED_CHAIN_IK, REFERENCE]);
  for (const name of ['m1-four-rrrrr', 'm2-four-ruu', 'm3-four-puu', 'm4-four-rrrrr']) {
    compare(await shipped(modelNamed(name), ['3T0*R']), '3T0*R', ['auto'], [CLOSED_CHAIN_IK, REFERENCE]);
  }
}
