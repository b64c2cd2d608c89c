// Writes a report in one step, and over nothing but another report.
import { writeAtomically } from '../support/atomic-files.js';
import { InputError } from '../support/input-error.js';
import { ownDestination } from '../support/own-file.js';
import { SIGNATURE } from './html.js';

/** The file to write, behind any links. Throws if something else is there. */
export function reportDestination(path: string): string {
  if (path === '' || /[\\/]$/.test(path))
    throw new InputError('-o needs the name of a file, such as robot.html');
  return ownDestination(path, 'report', SIGNATURE);
}

export const saveReport = (path: string, html: string): void =>
  writeAtomically(reportDestination(path), html);
