// How figures and dimensions are named and shown.
import { UNIT_SIZE } from '../../readers/units.js';
import type { ObjectiveName } from '../study/types.js';
import type { DesignDimension } from './results.js';

export const FIGURES: Record<ObjectiveName, { title: string; unit: string }> = {
  condition: { title: 'Worst condition number', unit: '' },
  legLength: { title: 'Leg length', unit: 'm' },
  installationSpace: { title: 'Installation space', unit: 'm³' },
};

/** Three digits, with the zeros that keep a column straight. */
export const shown = (figure: number): string => (figure >= 1000 ? figure.toFixed(0) : figure.toPrecision(3));

export const unitOf = ({ dimension }: DesignDimension): string =>
  ({ length: 'm', angle: 'deg', none: '' })[dimension];

export const inUnit = ({ dimension, value }: DesignDimension): number =>
  Number((dimension === 'angle' ? value / UNIT_SIZE.deg : value).toPrecision(12));

export const withUnit = (dimension: DesignDimension): string =>
  `${inUnit(dimension)} ${unitOf(dimension)}`.trim();

export const heading = (name: string, unit: string): string => (unit ? `${name} [${unit}]` : name);

/** Inside the results' folder. */
export const modelPath = (id: string): string => `designs/${id}.yaml`;
export const motionPath = (id: string): string => `paths/${id}.csv`;
