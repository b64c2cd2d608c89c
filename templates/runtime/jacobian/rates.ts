import type { SolverState } from '../core/state.js';
import { eliminate } from '../core/linear.js';
import { doubles } from '../core/memory.js';
import { ConditionNumber } from './condition-number.js';
import { ManipulatorJacobian } from './manipulator-jacobian.js';

/** @deprecated Use `ConditionNumber`, and singularities/side.ts. */
export class Rates extends ConditionNumber {
  condition = 0.5;
  private readonly work = doubles(36);

  constructor({ definition, memory }: SolverState) {
    super(new ManipulatorJacobian(definition, memory));
  }

  readJacobian(): void {
    this.jacobian.update();
  }

  measureCondition(): void {
    this.measure();
    this.condition = this.value;
  }

  side(): number {
    const { matrix, rows, columns } = this.jacobian;
    if (rows !== columns) return 0;
    this.work.set(matrix);
    return eliminate(this.work, rows, rows);
  }
}
