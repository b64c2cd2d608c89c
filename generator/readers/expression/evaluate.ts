// The meaning of an expression. All arithmetic runs in the file's units, so a bare number needs no
// conversion until the place where the result is used.
import type { Operator } from '../../mechanism/mechanism.js';
import type { Place } from '../../support/input-error.js';
import { quote, suggestion } from '../../support/wording.js';
import {
  type Dimension,
  dimensionOf,
  sizeIn,
  type Unit,
  UNIT_SIZE,
  unitNamed,
  type Units,
} from '../units.js';
import { type Amount, combine, scaled } from './amount.js';
import { type DimensionRecord, hasUnit, isPlain, PLAIN, type Powers, powersOf, times } from './dimensions.js';
import { ExpressionError, type Syntax } from './syntax.js';

/** An amount in the file's units. */
export interface Quantity {
  amount: Amount;
  powers: Powers;
  /** Holds pi, or a number that converts radians, with no `rad` to go with it. */
  barePi?: boolean;
  /** Has `rad` as a factor. */
  radians?: boolean;
  /** Has a bare number as a factor, which may stand for a length. */
  bareFactor?: boolean;
}

export interface Context {
  units: Units;
  values: ReadonlyMap<string, Quantity>;
  /** The value of `i`, inside a repeated leg. */
  index?: number;
  dimensions: DimensionRecord;
  place: Place;
}

/** The least and the most arguments of each function. */
const FUNCTIONS = new Map<string, [number, number]>([
  ...'sqrt abs sin cos tan asin acos atan exp log'
    .split(' ')
    .map((name) => [name, [1, 1]] as [string, [1, 1]]),
  ['atan2', [2, 2]],
  ['pow', [2, 2]],
  ['min', [2, Infinity]],
  ['max', [2, Infinity]],
  ['hypot', [2, Infinity]],
]);

const plain = (nominal: number): Quantity => ({ amount: { nominal }, powers: PLAIN, bareFactor: true });

/** The quantity in SI units, where it is used as the given dimension. */
export function inSi(quantity: Quantity, dimension: Dimension, context: Context): Amount {
  if (dimension === 'angle' && quantity.barePi && context.units.angle === 'deg') {
    throw new ExpressionError(
      'a bare pi (or a radian conversion) in an angle, but bare angles are degrees here: ' +
        'write degrees, or add the unit as in "pi/2 rad"',
    );
  }
  const cancels = dimension === 'none' && quantity.bareFactor && quantity.powers.bare.size === 0;
  const powers = cancels ? { ...quantity.powers, length: 0 } : quantity.powers;
  context.dimensions.match(powers, powersOf(dimension), context.place);
  return scaled(quantity.amount, sizeIn(context.units, dimension));
}

export function evaluate(tree: Syntax, context: Context): Quantity {
  switch (tree.kind) {
    case 'number':
      if (!Number.isFinite(tree.value)) throw new ExpressionError('the number is not finite');
      return plain(tree.value);
    case 'group':
      return evaluate(tree.content, context);
    case 'name':
      return lookUp(tree.name, context);
    case 'unit':
      return product('mul', evaluate(tree.amount, context), trailingUnit(tree.unit, context));
    case 'call':
      return call(tree.name, tree.operands, context);
    case 'operator': {
      const [left, right] = tree.operands;
      if (tree.operator === 'div' && right.kind === 'unit') return divideByUnit(left, right, context);
      const isProduct = tree.operator === 'mul' || tree.operator === 'div';
      const operands = tree.operands.map((operand) => (isProduct ? factor : evaluate)(operand, context));
      return apply(tree.operator, operands, context);
    }
  }
}

/** `atan(x) * 57.296` and `30 * 3.14159 / 180` convert by hand, just as the same with pi would. */
function factor(tree: Syntax, context: Context): Quantity {
  const converts = (size: number) => tree.kind === 'number' && Math.abs(tree.value / size - 1) < 6e-4;
  const quantity = evaluate(tree, context);
  return [Math.PI, 180 / Math.PI, Math.PI / 180].some(converts) ? { ...quantity, barePi: true } : quantity;
}

function lookUp(name: string, context: Context): Quantity {
  const value = context.values.get(name);
  if (value) return value;
  if (name.toLowerCase() === 'pi') return { ...plain(Math.PI), barePi: true };
  if (name === 'i' && context.index !== undefined) return plain(context.index);
  if (name === 'i')
    throw new ExpressionError('"i" has a value only in an entry of "legs" that has a "count"');
  if (name === 'deg' || name === 'rad' || name === 'mm') return unitQuantity(name, context.units);
  if (context.values.size === 0) throw new ExpressionError(`${quote(name)} is not a number or a parameter`);
  throw new ExpressionError(`unknown parameter ${quote(name)}${suggestion(name, context.values.keys())}`);
}

function unitQuantity(unit: Unit, units: Units): Quantity {
  const dimension = dimensionOf(unit);
  const nominal = UNIT_SIZE[unit] / sizeIn(units, dimension);
  return { amount: { nominal }, powers: powersOf(dimension), radians: unit === 'rad' };
}

function trailingUnit(word: string, context: Context): Quantity {
  const unit = unitNamed(word);
  if (context.values.has(word) || word === 'i' || word === 'pi') {
    const both = unit ? ', which is a parameter as well as a unit' : '';
    throw new ExpressionError(`write * before ${quote(word)}${both}`);
  }
  if (!unit) throw new ExpressionError(`unknown unit ${quote(word)}: use m, mm, cm, in, rad or deg`);
  return unitQuantity(unit, context.units);
}

/** The unit in `pi/2 rad` belongs to the quotient, and the last one in `30 mm / 50 mm` to the divisor. */
function divideByUnit(left: Syntax, right: Syntax & { kind: 'unit' }, context: Context): Quantity {
  const dividend = factor(left, context);
  if (hasUnit(dividend.powers)) return product('div', dividend, evaluate(right, context));
  const unit = trailingUnit(right.unit, context);
  if (!isPlain(dividend.powers) && !(dividend.barePi && unit.radians)) {
    throw new ExpressionError(`add brackets to show what ${quote(right.unit)} belongs to`);
  }
  return product('mul', product('div', dividend, factor(right.amount, context)), unit);
}

function product(operator: 'mul' | 'div', a: Quantity, b: Quantity): Quantity {
  const radians = a.radians || (b.radians && operator === 'mul');
  return {
    amount: combine(operator, [a.amount, b.amount]),
    powers: times(a.powers, b.powers, operator === 'mul' ? 1 : -1),
    barePi: (a.barePi || b.barePi) && !radians,
    radians,
    bareFactor: a.bareFactor || b.bareFactor,
  };
}

function call(name: string, trees: Syntax[], context: Context): Quantity {
  const [least, most] = FUNCTIONS.get(name) ?? [];
  if (least === undefined || most === undefined) {
    if (context.values.has(name)) throw new ExpressionError(`write * after ${quote(name)}`);
    throw new ExpressionError(`unknown function ${quote(name)}${suggestion(name, FUNCTIONS.keys())}`);
  }
  if (trees.length < least || trees.length > most) {
    const count = least === 1 ? 'one argument' : `two${most > 2 ? ' or more' : ''} arguments`;
    throw new ExpressionError(`${name} takes ${count}, not ${trees.length}`);
  }
  const operands = trees.map((tree) => evaluate(tree, context));
  const fold = (operator: Operator, items: Quantity[]) =>
    items.reduce((a, b) => apply(operator, [a, b], context));
  if (name === 'min' || name === 'max') return fold(name, operands);
  if (name !== 'hypot') return apply(name as Operator, operands, context);
  const squares = operands.map((operand) => product('mul', operand, operand));
  return apply('sqrt', [fold('add', squares)], context);
}

function apply(operator: Operator, operands: Quantity[], context: Context): Quantity {
  const [a, b] = operands;
  const onAmounts = () => combine(operator, b ? [a.amount, b.amount] : [a.amount]);
  const asAngle = (amount: Amount): Quantity => ({
    amount: scaled(amount, 1 / sizeIn(context.units, 'angle')),
    powers: powersOf('angle'),
  });
  switch (operator) {
    case 'mul':
    case 'div':
      return product(operator, a, b);
    case 'neg':
    case 'abs':
      return { ...a, amount: onAmounts() };
    case 'sqrt':
      return { ...a, amount: onAmounts(), powers: times(PLAIN, a.powers, 0.5) };
    case 'pow':
      inSi(b, 'none', context);
      if (b.amount.runtime) inSi(a, 'none', context);
      return { ...a, amount: onAmounts(), powers: times(PLAIN, a.powers, b.amount.nominal) };
    case 'sin':
    case 'cos':
    case 'tan':
      return { amount: combine(operator, [inSi(a, 'angle', context)]), powers: PLAIN };
    case 'exp':
    case 'log':
      return { amount: combine(operator, [inSi(a, 'none', context)]), powers: PLAIN };
    case 'asin':
    case 'acos':
    case 'atan':
      return asAngle(combine(operator, [inSi(a, 'none', context)]));
    case 'atan2':
      commonPowers(a, b, context);
      return asAngle(onAmounts());
    default: {
      const [barePi, bareFactor] = [a.barePi || b.barePi, a.bareFactor && b.bareFactor];
      return { amount: onAmounts(), powers: commonPowers(a, b, context), barePi, bareFactor };
    }
  }
}

function commonPowers(a: Quantity, b: Quantity, context: Context): Powers {
  if (isPlain(a.powers)) return b.powers;
  context.dimensions.match(b.powers, a.powers, context.place);
  return hasUnit(b.powers) && b.powers.bare.size === 0 ? b.powers : a.powers;
}
