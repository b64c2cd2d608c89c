// A structure as a mechanism whose dimensions are runtime parameters.
import type { Leg, Mechanism, Parameter, Scalar, Transform } from '../../mechanism/mechanism.js';
import { Z_AXIS } from '../../readers/geometry.js';
import { RIGHT_ANGLE, UNIT_SIZE } from '../../readers/units.js';
import { range } from '../../symbolic/matrix.js';
import { motion, negated, parameter, sum } from '../scalars.js';
import { type Length, lengthName, lengthsOf, letters, type LinkRow, withLengths } from './rows.js';

/** The direction of a leg's first axis on the base, or of its last on the platform. */
export const ALIGNMENTS = ['vertical', 'radial', 'tangential', 'conical'] as const;
export type Alignment = (typeof ALIGNMENTS)[number];

/** Equal legs around a circle. An even number of them may draw together in pairs. */
export interface Structure {
  name: string;
  legs: number;
  rows: LinkRow[];
  /** Lengths besides those of `rows`, which may be zero or negative. */
  offsets: Length[];
  /** Counted from 0. */
  actuated: number;
  base: Alignment;
  platform: Alignment;
  /** Whether the last axis points against the platform's alignment. */
  flipped: boolean;
}

/** The groups of a structure's parameters, each of which has one range in a study. */
export const SIZES = {
  baseRadius: 'length',
  platformRadius: 'length',
  link: 'length',
  offset: 'length',
  spread: 'angle',
  tilt: 'angle',
} as const;
export type Size = keyof typeof SIZES;

export function parametersOf({
  legs,
  rows,
  offsets,
  base,
  platform,
}: Structure): { name: string; size: Size }[] {
  const group = (size: Size, names: string[]) => names.map((name) => ({ name, size }));
  return [
    ...group('baseRadius', ['baseRadius']),
    ...group('platformRadius', ['platformRadius']),
    ...group('link', lengthsOf(rows).map(lengthName)),
    ...group('offset', offsets.map(lengthName)),
    ...group('spread', legs % 2 === 0 ? ['baseSpread', 'platformSpread'] : []),
    ...group('tilt', base === 'conical' || platform === 'conical' ? ['tilt'] : []),
  ];
}

const AXIS_FRAMES: Record<Alignment, Transform> = {
  vertical: [],
  radial: motion('Ry', RIGHT_ANGLE),
  tangential: motion('Rx', RIGHT_ANGLE),
  conical: motion('Ry', parameter('tilt')),
};

export interface Sizing {
  /** The nominal value of the `index`th parameter. */
  value(size: Size, index: number): number;
  /** The limits of a slider inside a leg. One on the base is a rail, and has none. */
  extension: readonly [number, number];
}

export function structureMechanism(structure: Structure, sizing: Sizing): Mechanism {
  const { legs, actuated, flipped } = structure;
  const rows = withLengths(structure.rows, [...lengthsOf(structure.rows), ...structure.offsets]);
  const mounting = (side: 'base' | 'platform', leg: number): Transform => {
    const [even, spread] = [((360 * leg) / legs) * UNIT_SIZE.deg, parameter(`${side}Spread`)];
    return [
      ...motion('Rz', legs % 2 ? even : sum(even, leg % 2 ? negated(spread) : spread)),
      ...motion('Tx', parameter(`${side}Radius`)),
      ...AXIS_FRAMES[structure[side]],
      ...motion('Rx', flipped && side === 'platform' ? Math.PI : 0),
    ];
  };
  return mechanismOf(
    structure.name,
    parametersOf(structure).map(({ name, size }, i) => {
      return { name, value: sizing.value(size, i), dimension: SIZES[size] };
    }),
    range(legs).map((leg) => ({
      ...legOf(rows, leg, actuated, sizing.extension),
      base: mounting('base', leg),
      platform: mounting('platform', leg),
    })),
  );
}

/** One unmounted leg with lengths that are in no special ratio. */
export const bareLeg = (rows: LinkRow[]): Mechanism =>
  mechanismOf(
    'leg',
    lengthsOf(rows).map((length, i) => {
      return { name: lengthName(length), value: Math.sqrt(0.3 + 0.11 * i), dimension: 'length' };
    }),
    [legOf(rows, 0, 0, [0, 1])],
  );

const mechanismOf = (name: string, parameters: Parameter[], legs: Leg[]): Mechanism => ({
  name,
  parameters,
  legs,
  base: [],
  tool: [],
  residual: { chart: { name: 'tait-bryan' }, form: 'robust' },
  places: { model: {} },
  hints: [],
});

function legOf(rows: LinkRow[], leg: number, actuated: number, extension: Sizing['extension']): Leg {
  const length = (row: number, key: Length['key']): Scalar =>
    rows[row][key] ? parameter(lengthName({ row, key })) : 0;
  return {
    type: letters(rows).toLowerCase(),
    joints: rows.map(({ type }, k) => {
      const [min, max] = type === 'P' && k > 0 ? extension : [-Infinity, Infinity];
      const name = `leg${leg + 1}_q${k + 1}`;
      return {
        name,
        type,
        actuated: k === actuated,
        min,
        max,
        maxSpeed: Infinity,
        maxAcceleration: Infinity,
      };
    }),
    chain: rows.map(({ type, alpha, theta }, k) => ({
      type,
      origin: [
        ...motion('Rx', alpha && RIGHT_ANGLE),
        ...motion('Tx', length(k, 'a')),
        ...motion('Rz', theta && RIGHT_ANGLE),
        ...motion('Tz', length(k, 'd')),
      ],
      axis: [...Z_AXIS],
      coordinate: k,
      multiplier: 1,
      offset: 0,
    })),
    tip: [],
    base: [],
    platform: [],
    place: {},
  };
}
