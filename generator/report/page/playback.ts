// Plays a tracked motion back. Each pose is solved again, from the recorded joints on either side of it.
import { between, indexAt } from '../../trajectory/path.js';
import type { PathFrame } from '../data.js';
import { button, byId, choice, clamp, element, labelled, setText } from './dom.js';
import { data } from './given.js';
import { Slider } from './panels/slider.js';
import { chooseTask } from './panels/task.js';
import { conditionPicture, mapPicture } from './path-picture.js';
import type { Animation, Session } from './session.js';

const SECONDS = { symbol: 's', scale: 1, decimals: 2 };

function frameAt(frames: PathFrame[], key: 'time' | 'progress', value: number): PathFrame {
  const index = indexAt(frames.length, (i) => frames[i][key], value);
  const [from, to = from] = frames.slice(index, index + 2);
  const share = clamp((value - from[key]) / (to[key] - from[key] || 1), 0, 1);
  const [time, progress] = between([from.time, from.progress], [to.time, to.progress], share);
  return {
    ...from,
    time,
    progress,
    pose: between(from.pose, to.pose, share),
    q: between(from.q, to.q, share),
  };
}

export function mountPlayback(session: Session): void {
  const { path } = data;
  if (!path) return;
  const { task, runs, map, note } = path;
  const parameters = { ...session.parameters, ...Object.fromEntries(path.parameters) };
  let run = runs.find(({ fails }) => !fails) ?? runs.toSorted((a, b) => b.frames.length - a.frames.length)[0];
  let [now, speed] = [run.frames.at(0), 1];
  let playing: Animation | undefined;
  const isPlaying = () => playing !== undefined && session.motion === playing;
  const span = () => [run.frames.at(0)?.time ?? 0, run.frames.at(-1)?.time ?? 0];

  function show(key: 'time' | 'progress', value: number): void {
    if (run.frames.length === 0) return;
    now = frameAt(run.frames, key, value);
    const { steering } = session;
    const q = Float64Array.from(now.q);
    const status = steering.reach(now.pose, q);
    const { best, iterations, error } = steering.solver;
    session.target = now.pose;
    session.show(status === 'out-of-limits' ? best : q, { status, cause: 'playback', iterations, error });
  }

  /** The motion holds only for the task and the dimensions that it was tracked with. */
  function seek(key: 'time' | 'progress', value: number): void {
    if (session.steering.task !== task) chooseTask(task);
    session.configure({ parameters });
    session.play();
    show(key, value);
  }

  const play = button('Play', () => {
    if (isPlaying() || !now) return session.play();
    const [start, end] = span();
    seek('time', now.time < end ? now.time : start);
    playing = (seconds) => {
      const time = (now?.time ?? start) + speed * seconds;
      show('time', time);
      return time < end;
    };
    session.play(playing);
  });
  const speeds = choice(
    'speed',
    ['0.25', '1', '4', '16'].map((times) => [times, `${times}×`]),
    (times) => (speed = Number(times)),
  );
  Object.assign(speeds, { value: '1', ariaLabel: 'Playback speed' });
  const ways = choice(
    'way',
    runs.map(({ way, fails }) => [way, fails ? `${way} (stops)` : way]),
    (way) => {
      run = runs.find((other) => other.way === way) ?? run;
      seek('time', now?.time ?? 0);
    },
  );
  ways.value = run.way;
  const clock = new Slider('time', 't', SECONDS, (time) => seek('time', time));
  const outcome = element('p', { id: 'path-outcome' });
  const picture = map
    ? mapPicture(map, (progress) => seek('progress', progress))
    : run.frames.length > 1 && conditionPicture(run, (time) => seek('time', time));
  byId('path-tools').append(play, speeds, ...(runs.length > 1 ? [labelled('Redundancy', ways)] : []));
  byId('path').append(
    clock.row,
    outcome,
    ...(picture ? [picture.node] : []),
    element('p', { class: 'hint' }, note),
  );
  byId('path').hidden = false;
  session.watch(() => {
    const isEmpty = run.frames.length === 0;
    clock.show(now?.time ?? 0, span(), isEmpty ? 'the motion cannot start' : '');
    setText(play, isPlaying() ? 'Pause' : 'Play');
    play.disabled = isEmpty;
    setText(outcome, run.outcome);
    outcome.className = run.fails ? 'bad' : '';
    if (picture) picture.moveCursor(now?.[picture.axis] ?? 0);
  });
  seek('time', span()[0]);
}
