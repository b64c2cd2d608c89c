// A command replaces a file only if an earlier run wrote it.
import { closeSync, lstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { InputError } from './input-error.js';

function startOf(path: string): Buffer {
  const start = Buffer.alloc(256);
  const file = openSync(path, 'r');
  try {
    return start.subarray(0, readSync(file, start));
  } finally {
    closeSync(file);
  }
}

/** The file to write, behind any links. Throws if something is there that lacks the signature near its start. */
export function ownDestination(path: string, kind: string, signature: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile())
    throw new InputError(`this is not a file, so the ${kind} cannot replace it`, { file: path });
  if (found.size > 0 && !startOf(path).includes(signature)) {
    throw new InputError(`this is not a legsmith ${kind}, so it is left alone. Give another name with -o`, {
      file: path,
    });
  }
  return realpathSync(path);
}
