// A path for the page: the motions to play back, and the performance map with them drawn over it.
import { InputError } from '../support/input-error.js';
import { figure } from '../support/wording.js';
import type { Sample } from '../trajectory/follower.js';
import { mapCoordinate, performanceMap } from '../trajectory/map.js';
import { mapSvg, mapTimeline } from '../trajectory/map-svg.js';
import type { PathOptions, Redundancy } from '../trajectory/options.js';
import { type Path, spaced } from '../trajectory/path.js';
import type { PathRobot } from '../trajectory/robot.js';
import { type Trace, traceOf } from '../trajectory/summary.js';
import { track } from '../trajectory/track.js';
import type { PathData, PathFrame, PathRun } from './data.js';

export interface PathRequest {
  robot: PathRobot;
  path: Path;
  options: PathOptions;
}

/** These keep a report of any path to a few megabytes. */
const MAP = { columns: 400, rows: 181 };
const [MOST_FRAMES, MOST_NUMBERS] = [600, 20_000];

export function pathData(request: PathRequest): PathData {
  const { robot, path, options } = request;
  const obstacle = whyNoMap(robot);
  const ways: Redundancy[] =
    robot.nullity === 0 ? ['fixed'] : obstacle ? ['local'] : ['fixed', 'local', 'global'];
  const runs = ways.map((way) => runOf(request, way));
  const times = spaced(path.first.time, path.last.time, 200);
  const data = {
    task: robot.task,
    parameters: Object.entries(options.parameters ?? {}),
    trail: times.map((time) => path.at(time).pose.slice(0, 3)),
    runs: runs.map(({ run }) => run).reverse(),
  };
  if (obstacle) return { ...data, note: `There is no performance map: ${obstacle}.` };
  const map = performanceMap(robot, path, { ...options, ...MAP });
  const picture = { title: `Task ${robot.task}`, traces: runs.map(({ trace }) => trace) };
  return { ...data, map: { svg: mapSvg(map, picture), timeline: mapTimeline(map, picture) } };
}

function whyNoMap(robot: PathRobot): string | undefined {
  try {
    mapCoordinate(robot);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return (
      error.reason + (robot.nullity === 0 ? '. Give --task with one that frees the turn or the feed' : '')
    );
  }
}

function runOf({ robot, path, options }: PathRequest, way: Redundancy): { run: PathRun; trace: Trace } {
  const count = Math.min(MOST_FRAMES, Math.ceil(MOST_NUMBERS / robot.definition.model.joints.length));
  const interval = (path.last.time - path.first.time) / count;
  const frames: PathFrame[] = [];
  let [last, worst]: [Sample | undefined, number] = [undefined, 0];
  const keep = ({ time, progress, pose, q }: Sample) => {
    // The page solves each pose again, so the joints are only its seed.
    frames.push({
      time,
      progress,
      pose: [...pose],
      q: Array.from(q, (value) => Number(value.toPrecision(6))),
      condition: worst,
    });
    [last, worst] = [undefined, 0];
  };
  function* recorded(): Generator<Sample> {
    for (const sample of track(robot, path, way, options)) {
      [last, worst] = [sample, Math.max(worst, sample.condition)];
      if (frames.length === 0 || sample.time >= frames[frames.length - 1].time + interval) keep(sample);
      yield sample;
    }
  }
  const trace = traceOf(way, recorded(), robot.coordinates[0] ?? 'turn');
  if (last) keep(last);
  const { failure, summary } = trace;
  const outcome = failure
    ? `It stops ${failure.message}.`
    : `It takes ${figure(summary.duration, 4)} s. The condition number is at worst ${figure(summary.worstCondition, 4)}, ` +
      `and the path error at most ${figure(summary.pathError, 2)}.`;
  return { trace, run: { way, frames, outcome, fails: failure !== undefined } };
}
