// The tracker: the gradients' rates entry by entry, and the speeds and accelerations that it gives at closed postures.
import type { Tracker, TrackerOptions } from '../../templates/runtime/tracking/index.js';
import { apply, largest, minus, plus, scaled, zeros } from '../numeric/linear.js';
import { type TaskName, TASKS } from '../mechanism/tasks.js';
import { cancel, motionsAlong } from '../reference/rates.js';
import type { Findings } from './findings.js';
import { type Posture, Postures } from './postures.js';
import { drawSamples, type TestPoint } from './samples.js';
import { type Robot, written } from './subject.js';

type CreateTracker = (options: TrackerOptions) => Tracker;

/** In seconds, for motions of about one unit a second. */
const RATE_STEP = 1e-6;
const ACCELERATION_STEP = 2e-4;
const RATE_TOLERANCE = 1e-6;
const ACCELERATION_TOLERANCE = 2e-5;
/** A leg that is conditioned worse than this magnifies rounding beyond the tolerances. */
const WORST_LEG = 300;

export function checkTracking(robot: Robot, createTracker: CreateTracker, findings: Findings): void {
  const { parameters, tolerance } = robot;
  const samples = drawSamples(robot, 2);
  const postures = new Postures(robot);
  let closed: PoseMotion | undefined;
  for (let attempt = 0; attempt < 4 && !closed; attempt++) {
    closed = motionAt(robot, postures.near(postures.home, 0.15 * (attempt + 1)));
  }
  if (!closed)
    findings.note("the tracker's ticks were not checked: the robot is singular, rigid or open near home");
  for (const task of robot.tasks) {
    findings.attempt(`tracker, ${task}`, () => {
      const unlimited = { limits: false, maxSpeed: false, maxAcceleration: false } as const;
      const tracker = createTracker({ task, parameters, tolerance, ...unlimited });
      for (const sample of samples) {
        if (sample.isSteep || !robot.pierces(task)) checkGradientRates(robot, tracker, sample, findings);
      }
      if (closed) checkTick(robot, tracker, closed, findings);
    });
  }
}

const along = (start: number[], rate: number[], time: number, acceleration = zeros(start.length)): number[] =>
  plus(start, scaled(time, plus(rate, scaled(time / 2, acceleration))));

function checkGradientRates(
  robot: Robot,
  tracker: Tracker,
  { pose, q }: TestPoint,
  findings: Findings,
): void {
  const { reference, poseUnits, jointUnits } = robot;
  const task = tracker.task as TaskName;
  const [poseRate, qd] = [poseUnits, jointUnits].map((units) =>
    units.map((unit) => unit * robot.random(-1, 1)),
  );
  const rowUnits = robot.rowUnits(task);
  for (const [name, units] of [
    ['gradient', jointUnits],
    ['poseGradient', poseUnits],
  ] as const) {
    const actual = written(rowUnits.length * units.length, (out) =>
      tracker[`${name}Rate`](pose, poseRate, q, qd, out),
    );
    const [before, after] = [-RATE_STEP, RATE_STEP].map((time) =>
      reference[name](task, along(pose, poseRate, time), along(q, qd, time)),
    );
    const expected = after.map((row, i) => scaled(0.5 / RATE_STEP, minus(row, before[i])));
    const sizeOf = (row: number[]) => largest(row.map((entry, k) => entry * units[k]));
    const rowSizes = expected.map((row, i) => rowUnits[i] + sizeOf(row) + sizeOf(after[i]));
    const scale = (entry: number) => rowSizes[Math.floor(entry / units.length)] / units[entry % units.length];
    findings.compare(`${name}Rate`, task, {
      actual,
      expected: expected.flat(),
      scale,
      tolerance: RATE_TOLERANCE,
    });
    if (name !== 'gradient' || TASKS[task].position !== 'full') continue;
    // Here each leg's first three rows are its Jacobian's, whose rate the reference has exactly.
    let first = 0;
    reference.ends.forEach((own, leg) => {
      const entries = [0, 1, 2].flatMap((row) => own.map((k) => (first + row) * q.length + k));
      findings.compare('jacobianRate', `leg ${leg + 1}, ${task}`, {
        actual: entries.map((entry) => actual[entry]),
        expected: reference.jacobianRate(q, qd, leg).slice(0, 3).flat(),
        scale: (i) => 10 * scale(entries[i]),
      });
      const followerRows = robot.hasKinks(task) ? 5 : 6;
      first += leg > 0 ? followerRows : rowUnits.length - followerRows * (reference.ends.length - 1);
    });
  }
}

/** A posture with pose rates that the mechanism can make. */
interface PoseMotion extends Posture {
  velocity: number[];
  acceleration: number[];
}

/** The first and the second time derivative of a residual. */
function residualRates(at: (time: number) => number[]): number[][] {
  const [before, now, after] = [-ACCELERATION_STEP, 0, ACCELERATION_STEP].map(at);
  return [
    scaled(0.5 / ACCELERATION_STEP, minus(after, before)),
    scaled(ACCELERATION_STEP ** -2, minus(plus(before, after), scaled(2, now))),
  ];
}

/** By the reference alone: a random direction in which the loops stay closed, and the bend that keeps them so. */
function motionAt(robot: Robot, posture: Posture): PoseMotion | undefined {
  const { reference, plan, poseUnits, jointUnits } = robot;
  const { coordinates } = plan.analysis;
  const { pose, q, legConditions, gap } = posture;
  const isRegular = largest(legConditions) < WORST_LEG && gap <= 1e-10 && Math.abs(Math.cos(pose[4])) >= 0.05;
  if (!isRegular || coordinates.length === 0) return undefined;
  const [byJoints, byPose] = [reference.gradient('3T3R', pose, q), reference.poseGradient('3T3R', pose, q)];
  const motions = motionsAlong(byJoints, byPose, coordinates);
  const draw = () => coordinates.map((k) => poseUnits[k] * robot.random(-1, 1));
  const inUnits = (amounts: number[]) =>
    largest([
      ...apply(motions.pose, amounts).map((rate, k) => rate / poseUnits[k]),
      ...apply(motions.joints, amounts).map((rate, k) => rate / jointUnits[k]),
    ]);
  const drawn = [draw(), draw()];
  // Where the coordinates hardly span the motion, the rest moves much faster than they do.
  if (!drawn.every((amounts) => inUnits(amounts) < WORST_LEG)) return undefined;
  const [speeds, accelerations] = drawn.map((amounts) => scaled(0.7 / inUnits(amounts), amounts));
  const [velocity, qd] = [apply(motions.pose, speeds), apply(motions.joints, speeds)];
  const [, bend] = residualRates((time) =>
    reference.residual('3T3R', along(pose, velocity, time), along(q, qd, time)),
  );
  const needed = cancel(
    byJoints,
    byPose,
    coordinates,
    bend.map((entry) => [entry]),
  ).pose.flat();
  return { ...posture, velocity, acceleration: plus(needed, apply(motions.pose, accelerations)) };
}

function checkTick(robot: Robot, tracker: Tracker, motion: PoseMotion, findings: Findings): void {
  const { pose, velocity, acceleration } = motion;
  const task = tracker.task as TaskName;
  const [q, qd, qdd] = [[...motion.q], zeros(motion.q.length), zeros(motion.q.length)];
  const status = tracker.tick(pose, velocity, acceleration, q, qd, qdd);
  if (status === 'singular')
    return findings.note("the tracker's ticks were not checked where the robot is singular");
  if (!findings.expect(status === 'tracked', 'tick', task, `the status is ${status}`)) return;
  // The published rows have kinks on the path. The smooth ones of the same task must vanish just as well.
  const smooth = robot.hasKinks(task) ? (task === '3T1R' ? '3T3R' : '3T2R') : task;
  const rowUnits = robot.rowUnits(smooth);
  const inUnits = (rates: number[]) => largest(rates.map((rate, k) => rate / robot.joints[k].unit));
  const size = (1 + inUnits(qd)) ** 4 + inUnits(qdd) ** 2;
  const slope = robot.pierces(task) ? (Math.cos(pose[3]) * Math.cos(pose[4])) ** 4 : 1;
  const actual = residualRates((time) =>
    robot.reference.residual(smooth, along(pose, velocity, time, acceleration), along(q, qd, time, qdd)),
  ).flat();
  findings.compare('tick', task, {
    actual,
    expected: zeros(actual.length),
    scale: (entry) => (rowUnits[entry % rowUnits.length] * size) / slope,
    tolerance: ACCELERATION_TOLERANCE,
  });
}
