// The milling case: what a tick costs, whether it allocates, how long the map takes, and the memory of a long path.
import { GCProfiler, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { loadModel } from '../../generator/readers/load.js';
import { packagePath } from '../../generator/support/root.js';
import {
  type Path,
  type PathRobot,
  performanceMap,
  prepareRobot,
  readWaypoints,
  track,
  trackStream,
  waypointPath,
} from '../../generator/trajectory/index.js';
import { differentiatePath } from '../../generator/trajectory/samples.js';
import { Solver } from '../../templates/runtime/api/solver.js';
import { buildTracker, type TrackerOptions } from '../../templates/runtime/tracking/index.js';
import { medianTimes, printTable } from '../measure.js';

/** The jobs take turns in runs this short, and each gets through the whole path. */
const RUN = 100;

export async function run(): Promise<void> {
  const robot = prepareRobot(loadModel(packagePath('models/milling-hexapod.yaml')), '3T2R');
  const waypoints = await readWaypoints(packagePath('models/paths/milling.csv'), robot);
  const path = waypointPath(waypoints, { task: robot.task });
  const stepTime = timeTicks(robot, path);
  timePlanning(robot, path, stepTime);
  await measureMemory(robot, waypoints);
}

/** Returns the milliseconds of one `step`. */
function timeTicks({ definition, kernels }: PathRobot, path: Path): number {
  const points = [...path.points()];
  const inputs = points.map((point, i) => {
    const rates = { velocity: new Float64Array(6), acceleration: new Float64Array(6) };
    const from = Math.max(0, Math.min(i - 1, points.length - 3));
    differentiatePath(point, points.slice(from, from + 3), rates);
    return { pose: Float64Array.from(point.pose), ...rates };
  });
  const home = Float64Array.from(definition.model.home);
  const alongPath = (
    call: (input: (typeof inputs)[number], q: Float64Array) => void,
    restart?: () => void,
  ) => {
    const q = home.slice();
    let next = 0;
    return () => {
      for (let i = 0; i < RUN; i++) {
        if (next === inputs.length) {
          next = 0;
          q.set(home);
          restart?.();
        }
        call(inputs[next++], q);
      }
    };
  };
  const ticking = (options: TrackerOptions) => {
    const tracker = buildTracker(definition, kernels, { task: '3T2R', ...options });
    const [qd, qdd] = [home.slice(), home.slice()];
    return alongPath(
      ({ pose, velocity, acceleration }, q) => {
        const status = tracker.tick(pose, velocity, acceleration, q, qd, qdd);
        if (status !== 'tracked') throw new Error(`a tick ended as ${status}`);
      },
      () => tracker.reset(),
    );
  };
  const solver = new Solver(definition, { task: '3T2R' });
  const objectives = { condition: 1 };
  const jobs = {
    'step, 3T2R': alongPath(({ pose }, q) => void solver.step(pose, q)),
    'tick, condition objective': ticking({ objectives }),
    'tick, condition objective, actuator space': ticking({ objectives, space: 'actuators' }),
    'tick, condition and limit barrier': ticking({ objectives: { ...objectives, limitBarrier: 0.1 } }),
  };
  const rounds = Math.ceil(inputs.length / RUN);
  medianTimes(jobs, rounds);
  const times = medianTimes(jobs, rounds);
  const rows = Object.entries(jobs).map(([name, job]) => {
    const time = times[name as keyof typeof jobs];
    return [name, (1000 * time) / RUN, time / times['step, 3T2R'], String(collections(job, 10 * rounds))];
  });
  const header = ['call', 'us', 'steps', `garbage collections in ${10 * rounds * RUN} calls`];
  printTable('A control tick of the milling hexapod', header, rows);
  return times['step, 3T2R'] / RUN;
}

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}

function collections(job: () => void, count: number): number {
  const profiler = new GCProfiler();
  collectGarbage();
  profiler.start();
  for (let i = 0; i < count; i++) job();
  return profiler.stop().statistics.length;
}

function timePlanning(robot: PathRobot, path: Path, stepTime: number): void {
  const timed = (name: string, count: () => number) => {
    const start = performance.now();
    const items = count();
    const time = performance.now() - start;
    return [name, String(items), time / 1000, time / items / stepTime];
  };
  const samples = (way: 'local' | 'global') => () => {
    let count = 0;
    for (const run = track(robot, path, way); !run.next().done;) count++;
    return count;
  };
  printTable(
    'The milling path',
    ['job', 'cells or samples', 's', 'steps for each'],
    [
      timed('map, 1062 x 361', () => performanceMap(robot, path).value.length),
      timed('track, local', samples('local')),
      timed('track, global', samples('global')),
    ],
  );
}

/** The live heap just before the last samples, on a path that goes to and fro along the first move. */
async function measureMemory(robot: PathRobot, [from, to]: number[][]): Promise<void> {
  const rows = [];
  let shortest = NaN;
  for (const moves of [1, 10, 100]) {
    const path = waypointPath(Array.from({ length: moves + 1 }, (_, i) => (i % 2 ? to : from)));
    let [live, count] = [0, 0];
    async function* points() {
      yield* path.points();
      collectGarbage();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      live = heapUsed + arrayBuffers;
    }
    for (const samples = trackStream(robot, points(), 'local'); !(await samples.next()).done;) count++;
    shortest ||= live;
    rows.push([String(count), live / 2 ** 20, live / shortest]);
  }
  printTable('Memory of local tracking', ['samples', 'live MiB', 'against the shortest'], rows);
}
