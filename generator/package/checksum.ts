// A built file ends in a checksum of itself and the sources, so that a damaged or stale one shows without
// building again. It guards against accidents, and is no signature.
import { hashOf } from '../support/atomic-files.js';
import { type Files, withHeader } from './files.js';
import { kindOf } from './manifest.js';

const CHECKSUM = /\/\/ Checksum: \w+\n$/;

/** Of a package's sources and its manifest. */
export function digestOf(files: Files): string {
  const paths = [...files.keys()].filter((path) => kindOf(path) !== 'built').sort();
  return hashOf(JSON.stringify(paths.map((path) => files.get(path))));
}

export function withChecksum(text: string, digest: string): string {
  const body = withHeader(text);
  return `${body}// Checksum: ${hashOf(digest + body).slice(0, 16)}\n`;
}

export const isIntact = (text: string, digest: string): boolean =>
  withChecksum(text.replace(CHECKSUM, ''), digest) === text;
