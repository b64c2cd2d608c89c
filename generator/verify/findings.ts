import { largest } from '../numeric/linear.js';

export interface Verification {
  /** One message for each check that failed. Empty if the module is sound. */
  failures: string[];
  /** The largest error of each comparison, relative to the sizes of the robot and of the entry. */
  errors: Record<string, number>;
  /** What could not be checked on this robot. */
  notes: string[];
}

/** Rounding leaves about 1e-15. */
export const TOLERANCE = 1e-11;

export interface Comparison {
  actual: ArrayLike<number>;
  expected: readonly number[];
  /** What each entry's error is measured against. */
  scale(entry: number): number;
  tolerance?: number;
}

/** Collects the outcome. A check reports only its first failure for each subject, such as a task. */
export class Findings {
  private readonly failures = new Map<string, string>();
  private readonly errors: Record<string, number> = {};
  private readonly notes = new Set<string>();

  get verification(): Verification {
    return { failures: [...this.failures.values()], errors: { ...this.errors }, notes: [...this.notes] };
  }

  expect(holds: boolean, check: string, subject: string, fault: string): boolean {
    const title = subject ? `${check} (${subject})` : check;
    if (!holds && !this.failures.has(title)) this.failures.set(title, `${title}: ${fault}`);
    return holds;
  }

  compare(check: string, subject: string, { actual, expected, scale, tolerance }: Comparison): void {
    const counts = `${actual.length} numbers, not ${expected.length}`;
    if (!this.expect(actual.length === expected.length, check, subject, counts)) return;
    const errors = expected.map((wanted, entry) =>
      actual[entry] === wanted ? 0 : Math.abs(actual[entry] - wanted) / scale(entry),
    );
    this.errors[check] = Math.max(this.errors[check] ?? 0, largest(errors));
    // NaN fails too.
    const entry = errors.findIndex((error) => !(error <= (tolerance ?? TOLERANCE)));
    this.expect(entry < 0, check, subject, `entry ${entry} is ${actual[entry]}, not ${expected[entry]}`);
  }

  note(text: string): void {
    this.notes.add(text);
  }

  /** A damaged module may throw anywhere. */
  attempt(check: string, run: () => void): void {
    try {
      run();
    } catch (error) {
      this.expect(false, check, '', `threw ${String(error)}`);
    }
  }
}
