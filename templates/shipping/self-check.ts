// Compares a package, on the machine where it runs, with numbers from the generator's reference implementation.
import type { RobotModule } from '../runtime/api/module.js';

export interface Case {
  /** `slope` is the gradient times the direction; `reach` solves for the target, and gives the residual there. */
  readonly call: 'forward' | 'residual' | 'slope' | 'step' | 'reach' | 'solve';
  readonly task?: string;
  readonly leg?: number;
  readonly expected: readonly number[];
  /** The largest difference that passes. */
  readonly within: number;
}

export interface Vectors {
  /** A pose and joints that do not match, and a direction for the joints. */
  readonly pose: readonly number[];
  readonly q: readonly number[];
  readonly direction: readonly number[];
  /** A pose within reach, joints near those that reach it, and the tolerance to solve to. */
  readonly target: readonly number[];
  readonly seed: readonly number[];
  readonly tolerance: number;
  readonly cases: readonly Case[];
}

export interface Outcome {
  readonly passed: boolean;
  readonly line: string;
}

function run(robot: RobotModule, vectors: Vectors, { call, task, leg }: Case): number[] {
  const { pose, q, direction, target, tolerance } = vectors;
  const solver = robot.createSolver({ task, tolerance, limits: false });
  const filled = (length: number, fill: (out: number[]) => void) => {
    const out = new Array<number>(length).fill(NaN);
    fill(out);
    return out;
  };
  if (call === 'forward') return filled(12, (out) => solver.forward(q, out, leg));
  if (call === 'residual') return filled(solver.rows, (out) => solver.residual(pose, q, out));
  if (call === 'slope') {
    const gradient = filled(solver.rows * q.length, (out) => solver.gradient(pose, q, out));
    return Array.from({ length: solver.rows }, (_, row) =>
      direction.reduce((sum, rate, k) => sum + rate * gradient[row * q.length + k], 0),
    );
  }
  const joints = [...(call === 'step' ? q : vectors.seed)];
  if (call === 'step') solver.step(pose, joints);
  else if (solver.solve(target, joints) !== 'solved') throw new Error('not solved');
  if (call !== 'reach') return joints;
  return [Math.hypot(...filled(solver.rows, (out) => solver.residual(target, joints, out)))];
}

function faultOf(robot: RobotModule, vectors: Vectors, test: Case): string | undefined {
  const { expected, within } = test;
  try {
    const actual = run(robot, vectors, test);
    if (actual.length !== expected.length) return `${actual.length} numbers, not ${expected.length}`;
    const wrong = expected.findIndex((value, i) => !(Math.abs(actual[i] - value) <= within));
    return wrong < 0 ? undefined : `entry ${wrong} is ${actual[wrong]}, not ${expected[wrong]}`;
  } catch (error) {
    return String(error);
  }
}

export function selfTest(robot: RobotModule, vectors: Vectors): Outcome {
  const faults = vectors.cases.flatMap((test) => {
    const fault = faultOf(robot, vectors, test);
    return fault ? [`${test.call} (${test.task ?? `leg ${(test.leg ?? 0) + 1}`}): ${fault}`] : [];
  });
  const name = JSON.stringify(robot.model.name);
  const count = vectors.cases.length;
  return faults.length === 0
    ? { passed: true, line: `self-test of ${name} passed: ${count} checks` }
    : {
        passed: false,
        line: `self-test of ${name} FAILED ${faults.length} of ${count} checks, first ${faults[0]}`,
      };
}

interface Host {
  console?: { log(line: string): void };
  process?: { exitCode?: number };
}

/** Prints the line. A failure sets the exit code where the host has one, and is thrown elsewhere. */
export function report({ passed, line }: Outcome): void {
  const host = globalThis as Host;
  host.console?.log(line);
  if (passed) return;
  if (!host.process) throw new Error(line);
  host.process.exitCode = 1;
}
