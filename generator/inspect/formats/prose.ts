// Wording that the formats share.
import { printable } from '../../support/wording.js';
import { numberText } from '../../symbolic/to-mathjs.js';
import type { Sheet } from '../sheet.js';

export const WIDTH = 110;

const STAGE_TITLES = {
  fk: 'forward kinematics',
  residual: 'residual',
  factors: 'stacked factors',
  gradient: 'gradient',
};

export const titleOf = ({ model, task, stage }: Sheet): string =>
  `${model}: ${STAGE_TITLES[stage]}${stage === 'fk' ? '' : ` of the task ${task}`}`;

export const READING_NOTES = [
  'A transform is written as its top three rows: the rotation, then the position.',
  'X_ij is the entry of X in row i and column j; t1, t2, ... are shared subexpressions.',
];

export function inputNotes({ joints, parameters, stage }: Sheet, digits?: number): string[] {
  const pose = stage === 'fk' ? '' : ', and the target pose x, y, z, phiX, phiY, phiZ';
  return [
    `Inputs, in metres and radians: the joints q1${joints.length > 1 ? `..q${joints.length}` : ''}${pose}.`,
    ...parameters.map(({ symbol, name, value }) => {
      const which = symbol === name ? 'a runtime parameter' : `the runtime parameter "${name}"`;
      return `${symbol} is ${which}, nominally ${numberText(value, digits)}.`;
    }),
  ];
}

/** One paragraph as lines, with nothing in it that a terminal would obey. */
export function wrapped(paragraph: string, width = WIDTH, breaks = / /): string[] {
  const lines: string[] = [];
  for (const word of printable(paragraph).split(breaks)) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < width)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
