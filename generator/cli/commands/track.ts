import { type Command, Option } from 'commander';
import { counted, figure, toDegrees } from '../../support/wording.js';
import { TrackError } from '../../trajectory/failure.js';
import type { Redundancy } from '../../trajectory/options.js';
import type { PathRobot } from '../../trajectory/robot.js';
import { Summary } from '../../trajectory/summary.js';
import { sampleHeader, sampleRow, shownSample } from '../../trajectory/tables.js';
import { track, trackStream } from '../../trajectory/track.js';
import { type PathFlags, readPath, readRobot, streamSamples, withPathFlags } from '../path-flags.js';
import { EXIT_FAILED, Progress, say, write } from '../terminal.js';

interface Flags extends PathFlags {
  redundancy: Redundancy;
}

/** Rows are written in pieces of about this many characters. */
const PIECE = 2 ** 15;

export function define(command: Command): void {
  const redundancy = new Option('--redundancy <way>', 'hold the free coordinate, control it, or plan it');
  withPathFlags(command.addOption(redundancy.choices(['fixed', 'local', 'global']).default('local'))).action(
    run,
  );
}

async function run(file: string, flags: Flags): Promise<void> {
  const { redundancy, deg = false, json = false } = flags;
  const { robot, options } = readRobot(file, flags);
  const { model } = robot.definition;
  const [planning, tracking] = [new Progress('map columns'), new Progress('samples')];
  const onProgress = (done: number, total: number) => planning.update(done, total);
  const stream = redundancy !== 'global' && streamSamples(robot, flags);
  const samples = stream
    ? trackStream(robot, stream, redundancy, options)
    : track(robot, await readPath(robot, flags), redundancy, { ...options, onProgress });

  const summary = new Summary();
  const heading = {
    joints: model.joints.map(({ name }) => name),
    task: robot.task,
    angleUnit: deg ? 'deg' : 'rad',
  };
  let text = json ? `${JSON.stringify(heading).slice(0, -1)},"samples":[` : sampleHeader(model, deg);
  let failure: TrackError | undefined;
  try {
    for await (const sample of samples) {
      const comma = summary.samples > 0 ? ',' : '';
      text += json
        ? `${comma}\n${JSON.stringify(shownSample(model, sample, deg))}`
        : sampleRow(model, sample, deg);
      summary.add(sample);
      if (text.length < PIECE) continue;
      await write(text);
      text = '';
      if (!process.stdout.isTTY) tracking.update(summary.samples);
    }
  } catch (error) {
    if (!(error instanceof TrackError)) {
      // A bad row in a stream leaves the rows that are done.
      if (summary.samples > 0) await write(text);
      throw error;
    }
    failure = error;
    process.exitCode = EXIT_FAILED;
  }
  const { time, status, joint, reason } = failure ?? {};
  const ending = { summary, failure: failure ? { t: time, status, joint, reason } : null };
  await write(json ? `${text}\n],${JSON.stringify(ending).slice(1)}\n` : text);
  tracking.finish();
  if (summary.samples > 0) say(describe(robot, summary));
  if (failure) say(`error: ${failure.message}`);
}

function describe({ coordinates }: PathRobot, summary: Summary): string {
  const { samples, duration, pathError, worstCondition, worstTime, meanCondition } = summary;
  const spans = coordinates.map((coordinate) => {
    const shown = (value: number) =>
      Number((coordinate === 'turn' ? toDegrees(value) : value).toFixed(coordinate === 'turn' ? 2 : 5));
    const { start, min, max } = summary[coordinate];
    return `${coordinate}: starts at ${shown(start)}, stays within ${shown(min)} to ${shown(max)} ${coordinate === 'turn' ? 'deg' : 'm'}`;
  });
  return [
    `${counted(samples, 'sample')} over ${figure(duration, 9)} s; path error at most ${figure(pathError, 2)}`,
    `condition number: worst ${figure(worstCondition)} at t = ${figure(worstTime, 9)} s, mean ${figure(meanCondition)}`,
    ...spans,
  ].join('\n');
}
