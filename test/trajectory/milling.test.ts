import { describe, expect, it } from 'vitest';
import { packagePath } from '../../generator/support/root.js';
import { CELL_STATES, mapSvg, performanceMap, readWaypoints } from '../../generator/trajectory/index.js';
import { traceOf, track, waypointPath } from '../../generator/trajectory/index.js';
import { collect, DEG, differenceErrors, isWithinLimits, largest, pathError, robotOf } from './support.js';

const ALL = [0, 1, 2, 3, 4, 5];
const robot = robotOf('milling-hexapod', '3T2R');
const waypoints = await readWaypoints(packagePath('models/paths/milling.csv'), robot);
const path = waypointPath(waypoints, { task: '3T2R', dt: 0.005 });
const worstOf = (samples) => samples.reduce((a, b) => (b.condition > a.condition ? b : a));

function expectSound(samples) {
  expect(samples.at(-1).time).toBe(path.last.time);
  expect(pathError(robot, path, samples)).toBeLessThan(1e-8);
  expect(isWithinLimits(robot, samples)).toBe(true);
  const { speed, acceleration } = differenceErrors(samples);
  expect(Math.max(speed, acceleration)).toBeLessThan(2e-3);
  expect(largest([samples[0], samples.at(-1)].flatMap(({ qd, qdd }) => [...qd, ...qdd]))).toBeLessThan(1e-9);
  const worst = worstOf(samples);
  expect(worst.condition / robot.reference.condition(worst.q, ALL)).toBeCloseTo(1, 7);
  return worst;
}

describe('the milling path', () => {
  it('takes 31.5 s and its ramps', () => expect(path.last.time).toBeCloseTo(31.5 + 7 * 0.03, 9));

  it('meets a singularity on its second move at a constant 30 degrees', () => {
    const { samples, failure } = collect(track(robot, path, 'fixed', { startTurn: 30 * DEG }));
    expect(samples[0].condition).toBeCloseTo(60.666015, 5);
    expect(failure).toMatchObject({ status: 'singular', joint: expect.stringMatching(/_q3$/) });
    expect(Math.floor(failure.progress)).toBe(1);
    expect(samples.at(-1).condition).toBeGreaterThan(1e4);
  });

  it('is kept clear of it by the local controller, which then runs into the published dead end', () => {
    const worst = expectSound([...track(robot, path, 'local', { startTurn: 30 * DEG })]);
    expect(worst.condition).toBeLessThan(1000);
    expect(worst.progress).toBeCloseTo(5.4, 1);
  });

  it('stays under 150 with a global plan, which turns on past a half turn', () => {
    const samples = [...track(robot, path, 'global')];
    expect(expectSound(samples).condition).toSatisfy((worst) => worst > 140 && worst <= 150);
    const turns = samples.map(({ pose }) => pose[5]);
    expect(largest(turns.slice(1).map((turn, k) => turn - turns[k])) / 0.005).toBeLessThanOrEqual(90 * DEG);
    expect(largest(turns)).toBeGreaterThan(Math.PI);
  });

  it('comes within 2% of the best worst value from a given start', () => {
    const samples = [...track(robot, path, 'global', { startTurn: 0, turnRange: [-90 * DEG, 130 * DEG] })];
    expect(samples[0].pose[5]).toBeCloseTo(0, 12);
    expect(expectSound(samples).condition / 310.9).toSatisfy((ratio) => ratio > 0.98 && ratio < 1.02);
  });

  it('says where the published speeds of the passive joints leave no route', () => {
    const maxSpeed = robot.definition.model.joints.map(({ actuated }) => (actuated ? 2 : 45 * DEG));
    const start = waypointPath(waypoints.slice(1, 3), { task: '3T2R', dt: 0.01 });
    const { failure } = collect(track(robot, start, 'global', { maxSpeed }));
    expect(failure.message).toMatch(
      /^at t = [\d.]+ s: the joint leg\d_q\d needs .* speed limit is 45 deg\/s; no course/,
    );
  });
});

describe('its map', () => {
  const progress = [];
  const map = performanceMap(robot, path, {
    columns: 71,
    rows: 73,
    onProgress: (done) => progress.push(done),
  });
  const cellAt = (s, degrees) => Math.round(10 * s) * 73 + (degrees + 180) / 5;
  const stateAt = (s, degrees) => CELL_STATES[map.state[cellAt(s, degrees)]];

  it('holds the published condition numbers, and reports its progress', () => {
    expect(map.value[cellAt(0, 0)]).toBeCloseTo(64.926124, 5);
    expect(map.value[cellAt(0, 30)]).toBeCloseTo(60.666015, 5);
    expect(progress).toEqual(Array.from({ length: 71 }, (_, i) => i + 1));
  });

  it('marks the cells whose strokes are out of range, as plain geometry finds them', () => {
    const turn = (axis, angle, p) => {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      return p
        .with(i, Math.cos(angle) * p[i] - Math.sin(angle) * p[j])
        .with(j, Math.sin(angle) * p[i] + Math.cos(angle) * p[j]);
    };
    map.stations.forEach(({ pose }, column) =>
      map.rows.forEach((phiZ, row) => {
        const strokes = ALL.map((leg) => {
          const coupling = turn(2, phiZ + 120 * DEG * (leg >> 1), [0.15, leg % 2 ? 0.05 : -0.05, 0]);
          const base = turn(2, 60 * DEG * leg, [0.6, 0, 0]);
          return Math.hypot(
            ...turn(0, pose[3], turn(1, pose[4], coupling)).map((x, i) => x + pose[i] - base[i]),
          );
        });
        const state = CELL_STATES[map.state[column * 73 + row]];
        if (state !== 'singular')
          expect(state).toBe(strokes.every((x) => x >= 0.6 && x <= 1.2) ? 'free' : 'out-of-limits');
      }),
    );
  });

  it('marks the singularities that lie between cells', () => {
    expect([1.4, 1.5, 1.6, 1.7].map((s) => stateAt(s, 30))).toContain('singular');
    const column = Array.from({ length: 73 }, (_, row) => stateAt(0, 5 * row - 180));
    expect(column.filter((state) => state === 'singular').length).toBe(2);
  });

  it('is drawn with its labels, and keeps names as text', () => {
    const trace = traceOf('<fixed>', track(robot, path, 'fixed', { startTurn: 30 * DEG }), 'turn');
    const svg = mapSvg(map, { title: '</svg><script>\u0000', traces: [trace] });
    for (const label of ['path progress', 'phiZ (deg)', 'condition number', '&lt;fixed&gt;: stops at'])
      expect(svg).toContain(label);
    expect(svg).not.toMatch(/<script|NaN|undefined|\0/);
  });
});
