// What the library makes of a model file.
import { fixture } from './product.js';

const filled = (length, fill) => {
  const out = new Float64Array(length);
  fill(out);
  return out;
};

/** A matrix times a fixed vector: a number for each row, to which every entry matters. */
const rowSums = (rows, columns, fill) => {
  const matrix = filled(rows * columns, fill);
  return Array.from({ length: rows }, (_, row) =>
    matrix.subarray(row * columns, (row + 1) * columns).reduce((sum, x, i) => sum + x * Math.sqrt(i + 2), 0),
  );
};

const shifted = (values, by) => values.map((value, i) => Number((value + by * Math.sin(i + 1)).toFixed(4)));

/** `q` and `pose` do not close. `goal` is in reach, since the actuators' values lead there. */
export function chooseInputs({ loadModel, compile }, file) {
  const { model, createSolver } = compile(loadModel(fixture('models', file)));
  const actuated = shifted(
    model.home.filter((_, i) => model.joints[i].actuated),
    0.01,
  );
  const goal = [...model.homePose];
  if (createSolver().direct(actuated, [...model.home], goal) !== 'solved')
    throw new Error(`${file}: no goal`);
  return { q: shifted(model.home, 0.05), pose: shifted(model.homePose, -0.03), actuated, goal };
}

function observeTask({ model, createSolver }, task, { q, pose, goal }) {
  const solver = createSolver({ task });
  const { rows } = solver;
  const [stepped, solved] = [[...q], [...model.home]];
  return {
    residual: filled(rows, (out) => solver.residual(pose, q, out)),
    gradient: rowSums(rows, q.length, (out) => solver.gradient(pose, q, out)),
    poseGradient: rowSums(rows, 6, (out) => solver.poseGradient(pose, q, out)),
    step: { norm: solver.step(pose, stepped), q: stepped },
    solve: { status: solver.solve(goal, solved), q: solved },
  };
}

/** Three ticks from rest at home, as the actuators speed up evenly. */
function observeTicks({ model, createSolver, createTracker }, task, { actuated }) {
  const [solver, dt] = [createSolver({ tolerance: 1e-12 }), 0.01];
  const tracker = createTracker({ task, dt, objectives: {}, maxSpeed: false, maxAcceleration: false });
  const start = model.home.filter((_, i) => model.joints[i].actuated);
  const push = actuated.map((value, i) => 10 * (value - start[i]));
  const acceleration = filled(6, (out) => solver.poseRates(model.home, push, out));
  const [q, qd, qdd] = [0, 1, 2].map(() => [...model.home]);
  const statuses = [0, dt, 2 * dt].map((time) => {
    const [joints, pose] = [[...model.home], [...model.homePose]];
    const reached = start.map((value, i) => value + (push[i] * time * time) / 2);
    solver.direct(reached, joints, pose);
    const speeds = push.map((value) => value * time);
    const velocity = filled(6, (out) => solver.poseRates(joints, speeds, out));
    return tracker.tick(pose, velocity, acceleration, q, qd, qdd);
  });
  return { statuses, q, qd, qdd, condition: tracker.condition };
}

export function observeModel({ loadModel, compile }, file, inputs) {
  const mechanism = loadModel(fixture('models', file));
  const robot = compile(mechanism);
  const { model } = robot;
  const solver = robot.createSolver();
  const [q, pose] = [[...model.home], [...model.homePose]];
  return {
    mechanism,
    model,
    forward: mechanism.legs.map((_, leg) => filled(12, (out) => solver.forward(inputs.q, out, leg))),
    direct: { status: solver.direct(inputs.actuated, q, pose), q, pose },
    condition: solver.condition(q),
    tasks: Object.fromEntries(model.tasks.map((task) => [task, observeTask(robot, task, inputs)])),
    ticks: model.tasks.slice(0, 2).map((task) => observeTicks(robot, task, inputs)),
  };
}
