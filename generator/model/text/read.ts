import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, withPlace } from '../input-error.js';
import { LIMITS } from '../limits.js';
import { Decoder, tooLarge } from './decode.js';

export interface TextOptions {
  /** For a file without a byte-order mark. The default is UTF-8, or Windows-1252 where that cannot be. */
  encoding?: string;
  /** The most bytes to accept. */
  limit?: number;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'there is no permission to read the file',
};

/** A failure of the file system as the user's fault. Other errors pass. */
export function asReadError(error: unknown, file?: string): unknown {
  if (!(error instanceof Error && 'code' in error && typeof error.code === 'string')) return error;
  return new InputError(CAUSES[error.code] ?? `the file cannot be read (${error.code})`, { file });
}

/** Reads no more than the limit, so that a pipe works and an endless one is refused. */
function readBytes(file: string, limit: number): Buffer {
  const pieces: Buffer[] = [];
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    for (let total = 0; total <= limit;) {
      const piece = Buffer.allocUnsafe(65_536);
      const count = readSync(descriptor, piece);
      if (count === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, count));
      total += count;
    }
  } catch (error) {
    throw asReadError(error, file);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw tooLarge(limit, file);
}

export function readTextFile(file: string, options: TextOptions = {}): { text: string; hints: string[] } {
  const bytes = readBytes(file, options.limit ?? LIMITS.fileBytes);
  const decoder = new Decoder(bytes, options.encoding, file);
  const text = decoder.write(bytes, true);
  const remark = 'the file is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8';
  return { text, hints: decoder.guessed ? [withPlace(remark, { file })] : [] };
}
