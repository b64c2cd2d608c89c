// The numbers and file names of a study, which are written as in a model file.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Values } from '../../readers/file/values.js';
import type { Dimension } from '../../readers/units.js';
import type { Spot } from '../../readers/yaml/spot.js';
import { InputError } from '../../support/input-error.js';
import { printable } from '../../support/wording.js';
import type { Range } from './types.js';

export const isGiven = ({ value }: Spot): boolean => value !== undefined;

export class StudyValues extends Values {
  /** A number above zero, or the fallback if the key is absent. */
  positive(spot: Spot, dimension: Dimension, fallback: () => number = () => Infinity): number {
    if (!isGiven(spot)) return fallback();
    const number = this.nominal(spot, dimension);
    if (!(number > 0)) throw new InputError('this number must be above 0', spot.place);
    return number;
  }

  /** One value, or `[least, most]`. */
  range(spot: Spot, dimension: Dimension): Range {
    const ends = Array.isArray(spot.value) ? spot.items() : [spot, spot];
    const [least, most] = ends.map((end) => this.nominal(end, dimension));
    if (least > most)
      throw new InputError('a range is [least, most], with the smaller number first', spot.place);
    return [least, most];
  }
}

/** The file that a study names, relative to the study. */
export function fileAt({ text = '', place }: Spot): string {
  const given = text.trim().replaceAll('\\', '/');
  const path = isAbsolute(given) ? given : join(dirname(place.file ?? '.'), given);
  if (given === '' || !existsSync(path)) throw new InputError(`there is no file "${printable(path)}"`, place);
  return path;
}
