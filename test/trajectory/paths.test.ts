import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../generator/support/input-error.js';
import { readSamples, readWaypoints, SampleClock, sampledPath } from '../../generator/trajectory/index.js';
import { track, trackStream, waypointPath } from '../../generator/trajectory/index.js';
import { DEG, differenceErrors, largest, robotOf } from './support.js';

const differences = (values, dt) => values.slice(1).map((value, k) => (value - values[k]) / dt);

describe('a path through waypoints', () => {
  const waypoints = [
    [0, 0, 0, 0, 0, 0],
    [0.03, 0.04, 0, 0, 0, 0],
    [0.03, 0.04, 0, 5 * DEG, -20 * DEG, 90 * DEG],
    [0.03, 0.04, 1e-4, 5 * DEG, -20 * DEG, 0],
  ];
  const path = waypointPath(waypoints, { task: '3T2R' });
  const points = [...path.points()];

  it('takes the time that its speeds ask, and none for a free turn', () => {
    expect(path.last.time).toBeCloseTo(1 + 2 + 0.02 + 3 * 0.022, 9);
    expect(points.every(({ pose }) => pose[5] === 0)).toBe(true);
    expect(waypointPath(waypoints).last.time).toBeCloseTo(1 + 9 + 9 + 3 * 0.022, 9);
  });

  it('rests on every waypoint', () => {
    waypoints.forEach((pose, i) => {
      const there = points.filter(({ progress }) => progress === i);
      expect(there.length).toBe(i === 0 || i === 3 ? 2 : 3);
      for (const point of there) expect(point.pose).toEqual(pose.with(5, 0));
    });
  });

  it.each([
    [0, 0.03],
    [2, 0.05],
    [4, 10 * DEG],
  ])('bounds the speed, the acceleration and the jerk of coordinate %i', (axis, speed) => {
    let rates = points.map(({ pose }) => pose[axis]);
    for (const bound of [speed, speed / 0.01, speed / 0.01 ** 2]) {
      rates = differences(rates, 0.001);
      expect(largest(rates)).toBeLessThan(bound * 1.000001);
      if (axis !== 2) expect(largest(rates)).toBeGreaterThan(bound * 0.95);
    }
  });

  it('finds the time of any progress', () => {
    for (const progress of [0, 1e-3, 0.5, 1, 2.999, 3])
      expect(path.at(path.timeAt(progress)).progress).toBeCloseTo(progress, 6);
  });

  it.each([{ speed: 0 }, { dt: -1 }, { ramp: NaN }, { dwell: -1 }, { speed: 1e-300 }])(
    'refuses %o',
    (options) => {
      expect(() => waypointPath(waypoints, options)).toThrow(InputError);
    },
  );
});

describe('a table of poses', () => {
  const robot = robotOf('m2-four-ruu', '3T0*R');
  const arm = robotOf('kuka-kr30', '3T3R');
  const table = (...lines) => Readable.from([lines.join('\n')]);
  async function all(stream) {
    const items = [];
    for await (const item of stream) items.push(item);
    return items;
  }

  it('is followed sample by sample at uneven times, whether streamed or held', async () => {
    const times = Array.from({ length: 1500 }, (_, k) => 10 + 0.004 * k + 0.001 * Math.sin(k));
    const poseAt = (t) => [0.05 * Math.sin(t), 0.05 * Math.cos(2 * t), 0.4];
    const text = () => table('t,x,y,z', ...times.map((t) => [t, ...poseAt(t)].join()));
    const samples = await all(trackStream(robot, readSamples(text(), robot), 'local'));
    expect(samples.map(({ time }) => time)).toEqual(times);
    expect(
      largest(samples.flatMap(({ time, pose }) => poseAt(time).map((x, i) => x - pose[i]))),
    ).toBeLessThan(1e-11);
    const { speed, acceleration } = differenceErrors(samples);
    expect(speed).toBeLessThan(1e-4);
    expect(acceleration).toBeLessThan(0.01);
    const held = [...track(robot, sampledPath(await all(readSamples(text(), robot))), 'local')];
    expect(held.at(-1).q).toEqual(samples.at(-1).q);
  });

  it('is read no more than a few seconds ahead', async () => {
    const clock = new SampleClock(0.01);
    let read = 0;
    async function* endless() {
      for (; ; read++) yield clock.next([0, 0, 0.4, 0, 0, 0]);
    }
    for await (const { time } of trackStream(robot, endless(), 'local')) if (time >= 30) break;
    expect(read).toBeLessThan(3300);
  });

  it.each([1, 2, 3])('may hold just %i samples', async (count) => {
    const rows = Array.from({ length: count }, (_, k) => `${k * 1e-4},0,0.4`);
    const path = sampledPath(await all(readSamples(table('x,y,z', ...rows), robot)));
    for (const way of ['fixed', 'local']) expect([...track(robot, path, way)].length).toBe(count);
  });

  it('has its wrapped angles run on', async () => {
    const header = 'x,y,z,phiX [deg],phiY [deg],phiZ [deg]';
    const points = await all(
      readSamples(table(header, '0,0,0,179,89,179', '0,0,0,-179,89.5,-179', '0,0,0,1,89,1'), arm, {
        dt: 0.5,
      }),
    );
    expect(
      points.map(({ time, pose }) => [time, ...pose.slice(3).map((x) => +(x / DEG).toFixed(9))]),
    ).toEqual([
      [0, 179, 89, 179],
      [0.5, 181, 89.5, 181],
      [1, 181, 91, 181],
    ]);
  });

  it('turns the short way between quaternions, and warns of the long way between angles', async () => {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    const rows = [170, 190].map(
      (angle) => `0,0,0,${Math.cos((angle * DEG) / 2)},${Math.sin((angle * DEG) / 2)},0,0`,
    );
    const [, short] = await readWaypoints(table('x,y,z,qw,qx,qy,qz', ...rows), arm, { onWarning });
    expect([short[3] / DEG, warnings]).toEqual([expect.closeTo(190, 9), []]);
    const typed = table('x,y,z,phiX,phiY,phiZ', '0,0,0,170,0,0', '0,0,0,-170,0,0');
    const [, long] = await readWaypoints(typed, arm, { onWarning, degrees: true, file: 'a.csv' });
    expect([long[3] / DEG, warnings]).toEqual([
      expect.closeTo(-170, 9),
      [expect.stringMatching(/^a.csv:3: phiX changes by -340/)],
    ]);
  });

  it.each([
    [['t,x,y,z', '0,0,0,0.4', '0,0,0,0.4'], /a.csv:3: the times must rise/],
    [['t,x,y,z', '0,0,0,0.4', ',0,0,0.4'], /a.csv:3:1: t is empty/],
    [['x,y,z', '0,zero,0.4'], /a.csv:2:3: y must be a number/],
    [['x,y,z'], /a.csv: the table has no rows/],
    [['x,y', '0,0'], /no column "z"/],
  ])('is refused with its place: %j', async (lines, message) => {
    await expect(all(readSamples(table(...lines), robot, { file: 'a.csv' }))).rejects.toThrow(message);
  });
});
