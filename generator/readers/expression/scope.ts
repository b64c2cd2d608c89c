// The parameters and units of one file: what gives its expressions their values.
import type { Parameter, Scalar } from '../../mechanism/mechanism.js';
import { InputError, type Place } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import { checkLimit, LIMITS } from '../limits.js';
import { type Dimension, sizeIn, snapAngle, type Units, withoutNoise } from '../units.js';
import { type Amount, toScalar } from './amount.js';
import { asDimension, bareParameter, describe, DimensionRecord, isPlain, powersOf } from './dimensions.js';
import { type Context, evaluate, inSi, type Quantity } from './evaluate.js';
import { type Expression, ExpressionError, isIdentifier, parseExpression } from './syntax.js';

/** A number or an expression as the user wrote it. */
export interface Written {
  value: number | string;
  place: Place;
  /** The value of `i`. */
  index?: number;
}

export interface Declaration extends Written {
  name: string;
  namePlace: Place;
  runtime: boolean;
  dimension?: Dimension;
  /** Replaces the declared value, in SI units. */
  override?: number;
}

export class Scope {
  /** The runtime parameters. */
  readonly parameters: Parameter[] = [];
  private readonly declarations = new Map<string, Declaration>();
  private readonly values = new Map<string, Quantity>();
  private readonly parsed = new Map<string, Expression>();
  private readonly record = new DimensionRecord();

  /** Without `dimensions` this is a first reading, in which all parameters are constants as declared. */
  constructor(
    readonly units: Units,
    declarations: readonly Declaration[] = [],
    private readonly dimensions?: ReadonlyMap<string, Dimension>,
  ) {
    for (const declaration of declarations) {
      const { name, namePlace } = declaration;
      if (!isIdentifier(name)) {
        const rule = 'use letters, digits and _, and start with a letter';
        throw new InputError(`${quote(name)} cannot stand in a formula: ${rule}`, namePlace);
      }
      if (name === 'i' || name === 'pi')
        throw new InputError(`the name ${quote(name)} is reserved`, namePlace);
      if (this.declarations.has(name.normalize()))
        throw new InputError(`${quote(name)} is given twice`, namePlace);
      this.declarations.set(name.normalize(), declaration);
      checkLimit(this.declarations.size, LIMITS.parameters, 'parameters', namePlace);
    }
    for (const name of this.declarations.keys()) this.define(name, []);
    const order = declarations.map(({ name }) => name);
    this.parameters.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  }

  /** In SI units; a formula if it depends on a runtime parameter. */
  exact(written: Written, dimension: Dimension): Amount {
    return this.within(written, (context) => {
      const result = inSi(evaluate(this.parse(written).tree, context), dimension, context);
      if (Math.abs(result.nominal) <= LIMITS.magnitude) return result;
      throw new ExpressionError(`the number is too large: the limit is ${LIMITS.magnitude.toExponential()}`);
    });
  }

  /** The same without rounding noise, so that right angles fold. */
  amount(written: Written, dimension: Dimension): Amount {
    const amount = this.exact(written, dimension);
    const tidy = withoutNoise(amount.nominal);
    return { ...amount, nominal: dimension === 'angle' ? snapAngle(tidy) : tidy };
  }

  scalar(written: Written, dimension: Dimension): Scalar {
    const amount = this.amount(written, dimension);
    return amount.runtime ? toScalar(amount) : amount.nominal;
  }

  /** The value at the parameters' declared values. */
  nominal(written: Written, dimension: Dimension): number {
    return this.amount(written, dimension).nominal;
  }

  /** For numbers that the generated code cannot change later. */
  constant(written: Written, dimension: Dimension): number {
    const { nominal, runtime } = this.amount(written, dimension);
    if (runtime) throw new InputError('this number cannot depend on a runtime parameter', written.place);
    return nominal;
  }

  /** After a first reading: the dimensions of the parameters whose values are exchanged in SI units. */
  inferDimensions(): Map<string, Dimension> {
    const exchanged = [...this.values].filter(([name]) => isExchanged(this.declarations.get(name)));
    const wanted = new Map(exchanged.map(([name, { powers }]) => [name, powers]));
    return wanted.size > 0 ? this.record.infer(wanted, (kind) => sizeIn(this.units, kind) !== 1) : new Map();
  }

  private define(name: string, path: string[]): void {
    const declaration = this.declarations.get(name);
    if (!declaration || this.values.has(name)) return;
    if (path.includes(name)) {
      const cycle = [...path.slice(path.indexOf(name)), name].join(' -> ');
      throw new InputError(`the parameters depend on each other: ${cycle}`, declaration.place);
    }
    const { tree, names } = this.within(declaration, () => this.parse(declaration));
    for (const other of names) this.define(other, [...path, name]);
    const quantity = this.within(declaration, (context) =>
      this.declared(declaration, evaluate(tree, context), context),
    );
    this.values.set(name, quantity);
  }

  private declared(declaration: Declaration, value: Quantity, context: Context): Quantity {
    const { name, runtime, override, dimension: stated } = declaration;
    if (stated) inSi(value, stated, context);
    const own = isPlain(value.powers) ? bareParameter(name) : value.powers;
    const powers = stated ? powersOf(stated) : own;
    if (isExchanged(declaration) && powers.bare.size === 0 && !asDimension(powers)) {
      throw new ExpressionError(
        `expected a length, an angle or a plain number, but this is ${describe(powers)}`,
      );
    }
    const dimension = this.dimensions?.get(name.normalize());
    const quantity = { ...value, powers, bareFactor: false };
    if (!dimension) return quantity;

    const size = sizeIn(this.units, dimension);
    const nominal = override === undefined ? value.amount.nominal : override / size;
    if (!runtime) return { ...quantity, amount: { nominal } };
    this.parameters.push({ name, value: override ?? withoutNoise(nominal * size), dimension });
    return {
      ...quantity,
      amount: { nominal, runtime: { scale: 1 / size, formula: { parameter: name }, size: 1 } },
    };
  }

  private parse({ value }: Written): Expression {
    if (typeof value === 'number') return { tree: { kind: 'number', value }, names: [] };
    const expression = this.parsed.get(value) ?? parseExpression(value);
    this.parsed.set(value, expression);
    return expression;
  }

  private within<T>({ value, place, index }: Written, work: (context: Context) => T): T {
    try {
      return work({ units: this.units, values: this.values, dimensions: this.record, index, place });
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      throw new InputError(`in ${quote(String(value))}: ${error.message}`, place);
    }
  }
}

const isExchanged = (declaration?: Declaration): boolean =>
  declaration !== undefined && (declaration.runtime || declaration.override !== undefined);
