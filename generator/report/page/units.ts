import { size } from './given.js';

export interface DisplayUnit {
  symbol: string;
  /** How many of it make a metre or a radian. */
  scale: number;
  decimals: number;
}

export const DEGREES: DisplayUnit = { symbol: '°', scale: 180 / Math.PI, decimals: 1 };
export const PLAIN: DisplayUnit = { symbol: '', scale: 1, decimals: 3 };

const lengthScale = size < 0.25 ? 1000 : 1;
export const LENGTH: DisplayUnit = {
  symbol: lengthScale === 1 ? 'm' : 'mm',
  scale: lengthScale,
  decimals: Math.max(1, 3 - Math.round(Math.log10(size * lengthScale))),
};

export const jointUnit = (type: 'R' | 'P'): DisplayUnit => (type === 'R' ? DEGREES : LENGTH);
export const poseUnit = (coordinate: number): DisplayUnit => (coordinate < 3 ? LENGTH : DEGREES);
export const POSE_NAMES = ['x', 'y', 'z', 'φx', 'φy', 'φz'];

export const digitsOf = (value: number, { scale, decimals }: DisplayUnit): string =>
  (value * scale).toFixed(decimals).replace(/^-(?=[0.]*$)/, '');

export const measure = (value: number, unit: DisplayUnit): string =>
  `${digitsOf(value, unit).replace('-', '−')}${/^[a-z]/.test(unit.symbol) ? ' ' : ''}${unit.symbol}`;

/** Three digits of a number of any size. */
export function brief(value: number): string {
  if (!Number.isFinite(value)) return value === Infinity ? '∞' : '–';
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5);
  return isPlain ? String(Number(value.toPrecision(3))) : value.toExponential(1);
}
