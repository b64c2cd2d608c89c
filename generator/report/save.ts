// Writes a report in one step, and over nothing but another report.
import { closeSync, lstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { InputError } from '../model/input-error.js';
import { writeAtomically } from '../package/atomic-files.js';
import { SIGNATURE } from './html.js';

function startOf(path: string): string {
  const start = Buffer.alloc(SIGNATURE.length);
  const file = openSync(path, 'r');
  try {
    return start.toString('utf8', 0, readSync(file, start));
  } finally {
    closeSync(file);
  }
}

/** The file to write, behind any links. Throws if something else is there. */
export function reportDestination(path: string): string {
  if (path === '' || /[\\/]$/.test(path))
    throw new InputError('-o needs the name of a file, such as robot.html');
  if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile())
    throw new InputError('this is not a file, so the report cannot replace it', { file: path });
  if (found.size > 0 && startOf(path) !== SIGNATURE) {
    throw new InputError('this is not a legsmith report, so it is left alone. Give another name with -o', {
      file: path,
    });
  }
  return realpathSync(path);
}

export const saveReport = (path: string, html: string): void =>
  writeAtomically(reportDestination(path), html);
