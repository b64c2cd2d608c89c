// Arithmetic on values that may depend on runtime parameters.
import type { Operator, Scalar } from '../../mechanism/mechanism.js';
import { LIMITS } from '../limits.js';
import { withoutNoise } from '../units.js';
import { ExpressionError } from './syntax.js';

/**
 * A constant, or `scale * formula`. The scale stays outside the formula, so that the conversions from SI to
 * the file's units and back cancel and cost the kernels nothing.
 */
export interface Amount {
  /** The value at the parameters' declared values. */
  nominal: number;
  runtime?: { scale: number; formula: Scalar; size: number };
}

export const OPERATIONS: Record<Operator, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  ...{ pow: Math.pow, sqrt: Math.sqrt, abs: Math.abs, min: Math.min, max: Math.max },
  ...{ sin: Math.sin, cos: Math.cos, tan: Math.tan, exp: Math.exp, log: Math.log },
  ...{ asin: Math.asin, acos: Math.acos, atan: Math.atan, atan2: Math.atan2 },
};

export function scaled({ nominal, runtime }: Amount, factor: number): Amount {
  if (!runtime || factor === 0) return { nominal: nominal * factor };
  return { nominal: nominal * factor, runtime: { ...runtime, scale: runtime.scale * factor } };
}

export function toScalar({ nominal, runtime }: Amount): Scalar {
  if (!runtime) return withoutNoise(nominal);
  const scale = withoutNoise(runtime.scale);
  if (scale === 1) return runtime.formula;
  if (scale === -1) return { operator: 'neg', operands: [runtime.formula] };
  return { operator: 'mul', operands: [scale, runtime.formula] };
}

export function combine(operator: Operator, operands: Amount[]): Amount {
  const [a, b] = operands;
  const nominal = OPERATIONS[operator](a.nominal, b?.nominal);
  if (!Number.isFinite(nominal)) {
    const values = operands.map((operand) => operand.nominal).join(', ');
    const cause = operator === 'div' && b.nominal === 0 ? 'division by zero' : `${operator}(${values})`;
    throw new ExpressionError(`${cause} has no finite value`);
  }
  if (!operands.some((operand) => operand.runtime)) return { nominal };
  if (operator === 'neg') return scaled(a, -1);
  if (operator === 'mul' && !a.runtime) return scaled(b, a.nominal);
  if (operator === 'mul' && !b.runtime) return scaled(a, b.nominal);
  if (operator === 'div' && !b.runtime) return scaled(a, 1 / b.nominal);

  const size = operands.reduce((sum, operand) => sum + (operand.runtime?.size ?? 0), 1);
  if (size > LIMITS.formulaSize) {
    throw new ExpressionError(`the formula is too large: the limit is ${LIMITS.formulaSize} operations`);
  }
  const { inner, scale } = scalesOf(operator, operands);
  const formula = {
    operator,
    operands: operands.map((operand, k) => toScalar(scaled(operand, 1 / inner[k]))),
  };
  return { nominal, runtime: { scale, formula, size } };
}

/** The positive factor to take out of each operand, and the factor that this puts on the result. */
function scalesOf(operator: Operator, operands: Amount[]): { inner: number[]; scale: number } {
  const [a, b] = operands.map(({ runtime }) => Math.abs(runtime?.scale ?? 1));
  const common = operands[0].runtime ? a : b;
  if (['add', 'sub', 'min', 'max', 'abs'].includes(operator))
    return { inner: [common, common], scale: common };
  if (operator === 'atan2') return { inner: [common, common], scale: 1 };
  if (operator === 'mul' || operator === 'div') return { inner: [a, b], scale: OPERATIONS[operator](a, b) };
  if (operator === 'sqrt') return { inner: [a], scale: Math.sqrt(a) };
  if (operator === 'pow' && !operands[1].runtime && Math.abs(operands[1].nominal) <= 8) {
    return { inner: [a, 1], scale: a ** operands[1].nominal };
  }
  return { inner: [1, 1], scale: 1 };
}
