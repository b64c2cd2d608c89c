// Numbers, formulas and transforms as a model file has them.
import type { Operator, Parameter, Scalar, Transform } from '../mechanism/mechanism.js';
import { type AngleUnit, type Dimension, UNIT_SIZE, withoutNoise } from '../readers/units.js';

const SIGNS: Partial<Record<Operator, string>> = { add: ' + ', sub: ' - ', mul: '*', div: '/', pow: '^' };
const isShort = (value: number): boolean => Number(value.toPrecision(12)) === value;

export class NumberWriter {
  /** Formulas are in SI units, so only a model without runtime parameters can be written in degrees. */
  readonly angleUnit: AngleUnit;
  private readonly dimensions: Map<string, Dimension>;

  constructor(parameters: Parameter[]) {
    this.angleUnit = parameters.length === 0 ? 'deg' : 'rad';
    this.dimensions = new Map(parameters.map(({ name, dimension }) => [name, dimension]));
  }

  /** The size of a bare 1. */
  size(dimension: Dimension): number {
    return dimension === 'angle' ? UNIT_SIZE[this.angleUnit] : 1;
  }

  /** An angle is written in the unit in which it is a round number. */
  scalar(value: Scalar, dimension: Dimension): number | string {
    if (typeof value !== 'number') return this.formula(value, !this.isLinear(value, dimension));
    if (dimension !== 'angle' || value === 0) return value + 0;
    const degrees = withoutNoise(value / UNIT_SIZE.deg);
    const unit = isShort(degrees) ? 'deg' : isShort(value) ? 'rad' : this.angleUnit;
    const number = unit === 'deg' ? degrees : value;
    return unit === this.angleUnit ? number : `${number} ${unit}`;
  }

  /** Nothing for the identity. */
  transform(motions: Transform): string | undefined {
    const text = motions
      .map(({ kind, value }) => `${kind}(${this.scalar(value, kind[0] === 'R' ? 'angle' : 'length')})`)
      .join(' ');
    return text.replace(/Tx\(([^()]+)\) Ty\(([^()]+)\) Tz\(([^()]+)\)/g, 'T($1, $2, $3)') || undefined;
  }

  /** Whether the formula has its dimension from its parameters alone. */
  private isLinear(value: Scalar, dimension: Dimension): boolean {
    if (typeof value === 'number') return true;
    if ('parameter' in value) return this.dimensions.get(value.parameter) === dimension;
    const { operator, operands } = value;
    const scales = operator === 'mul' && operands.some((operand) => typeof operand === 'number');
    const keeps = scales || ['add', 'sub', 'neg', 'abs', 'min', 'max'].includes(operator);
    return keeps && operands.every((operand) => this.isLinear(operand, dimension));
  }

  /** The constants of a formula have lost their units, so with `plain` its parameters shed theirs too. */
  private formula(value: Scalar, plain: boolean, nested = false): string {
    const bracketed = (text: string) => (nested ? `(${text})` : text);
    if (typeof value === 'number') return value < 0 ? bracketed(String(value)) : String(value);
    if ('parameter' in value) {
      const dimension = this.dimensions.get(value.parameter);
      if (!plain || dimension === 'none') return value.parameter;
      return bracketed(`${value.parameter}/(1 ${dimension === 'angle' ? 'rad' : 'metre'})`);
    }
    const { operator, operands } = value;
    const sign = SIGNS[operator];
    const parts = operands.map((operand) =>
      this.formula(operand, plain, sign !== undefined || operator === 'neg'),
    );
    if (sign) return bracketed(parts.join(sign));
    if (operator === 'neg') return bracketed(`-${parts[0]}`);
    const call = `${operator}(${parts.join(', ')})`;
    return /^a(sin|cos|tan)/.test(operator) ? bracketed(`${call}/(1 rad)`) : call;
  }
}
