// Dimensional analysis. A parameter given as a bare number has a dimension that only its uses reveal.
import { InputError, type Place } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import { type Dimension, DIMENSION_WORDS } from '../units.js';
import { ExpressionError } from './syntax.js';

/** `length^length * angle^angle`, times the bare parameters' dimensions to their powers. */
export interface Powers {
  length: number;
  angle: number;
  bare: ReadonlyMap<string, number>;
}

export const powersOf = (dimension: Dimension): Powers => ({
  length: Number(dimension === 'length'),
  angle: Number(dimension === 'angle'),
  bare: new Map(),
});

export const PLAIN = powersOf('none');

export const hasUnit = (powers: Powers): boolean => powers.length !== 0 || powers.angle !== 0;
export const isPlain = (powers: Powers): boolean => !hasUnit(powers) && powers.bare.size === 0;

/** `a * b^exponent`. */
export function times(a: Powers, b: Powers, exponent = 1): Powers {
  const bare = new Map(a.bare);
  for (const [name, power] of b.bare) {
    const sum = (bare.get(name) ?? 0) + power * exponent;
    if (sum === 0) bare.delete(name);
    else bare.set(name, sum);
  }
  return { length: a.length + b.length * exponent, angle: a.angle + b.angle * exponent, bare };
}

export function asDimension({ length, angle }: Powers): Dimension | undefined {
  if (angle === 0) return length === 0 ? 'none' : length === 1 ? 'length' : undefined;
  return angle === 1 && length === 0 ? 'angle' : undefined;
}

export function describe(powers: Powers): string {
  const dimension = asDimension(powers);
  if (dimension) return DIMENSION_WORDS[dimension];
  const factors = (['length', 'angle'] as const).filter((key) => powers[key] !== 0);
  return factors.map((key) => (powers[key] === 1 ? key : `${key}^${powers[key]}`)).join(' * ');
}

/** A use that ties bare parameters together: `ratio` must be a plain number. */
interface Use {
  ratio: Powers;
  place: Place;
}

/** What `ratio = 1` says of its one bare parameter. */
const solved = (ratio: Powers): Powers =>
  times(PLAIN, { ...ratio, bare: new Map() }, -1 / [...ratio.bare.values()][0]);

export class DimensionRecord {
  private readonly uses: Use[] = [];

  /** Requires equal dimensions. A plain number fits any: it takes the file's unit. */
  match(actual: Powers, wanted: Powers, place: Place): void {
    if (isPlain(actual)) return;
    const ratio = times(actual, wanted, -1);
    const implied = ratio.bare.size === 1 ? solved(ratio) : undefined;
    const impossible = implied && hasUnit(actual) && implied.angle !== 0 && !asDimension(implied);
    if (impossible || (ratio.bare.size === 0 && hasUnit(ratio))) {
      throw new ExpressionError(`expected ${describe(wanted)}, but this is ${describe(actual)}`);
    }
    // In `asin(0.4 / rod)` the number carries the length, so the use says nothing about rod.
    if (ratio.bare.size > (hasUnit(ratio) ? 0 : 1)) this.uses.push({ ratio, place });
  }

  /**
   * The dimensions of the given parameters, by their uses. Where these leave a choice, it is an error if the
   * choice would change the value in SI units, which `matters` tells.
   */
  infer(
    wanted: ReadonlyMap<string, Powers>,
    matters: (dimension: Dimension) => boolean,
  ): Map<string, Dimension> {
    const needed = new Set([...wanted.values()].flatMap((powers) => [...powers.bare.keys()]));
    const known = new Map<string, { dimension: Dimension; place: Place }>();
    const substituted = (powers: Powers, except?: string): Powers =>
      [...powers.bare].reduce(
        (result, [name, power]) => {
          const dimension = name === except ? undefined : known.get(name)?.dimension;
          return times(result, dimension ? powersOf(dimension) : bareParameter(name), power);
        },
        times(PLAIN, { ...powers, bare: new Map() }),
      );

    for (let before = -1; before < known.size;) {
      before = known.size;
      for (const { ratio, place } of this.uses) {
        const rest = substituted(ratio);
        const dimension = rest.bare.size === 1 ? asDimension(solved(rest)) : undefined;
        if (dimension) known.set([...rest.bare.keys()][0], { dimension, place });
      }
    }

    for (const { ratio, place } of this.uses) {
      for (const name of [...ratio.bare.keys()].filter((key) => needed.has(key))) {
        const [rest, first] = [substituted(ratio, name), known.get(name)];
        const here = asDimension(solved({ ...rest, bare: new Map([[name, ratio.bare.get(name) ?? 1]]) }));
        if (!here) continue;
        if (!first && matters(here))
          throw unclear(name, `may be ${DIMENSION_WORDS[here]} or a factor`, place);
        if (!first) known.set(name, { dimension: here, place });
        else if (
          rest.bare.size === 1 &&
          here !== first.dimension &&
          (here !== 'none' || matters(first.dimension))
        ) {
          const other = `${DIMENSION_WORDS[first.dimension]} on line ${first.place.line}`;
          throw unclear(name, `is used as ${DIMENSION_WORDS[here]} here and as ${other}`, place);
        }
      }
    }
    return new Map([...wanted].map(([name, powers]) => [name, asDimension(substituted(powers)) ?? 'none']));
  }
}

export const bareParameter = (name: string): Powers => ({ ...PLAIN, bare: new Map([[name, 1]]) });

const unclear = (name: string, problem: string, place: Place) =>
  new InputError(
    `the parameter ${quote(name)} ${problem}, and its value in SI units depends on which: ` +
      'give it a unit, or "dimension: none" if it is a factor',
    place,
  );
