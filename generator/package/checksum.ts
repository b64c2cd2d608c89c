// A file that is made from the sources ends in a checksum of both, so that a damaged or stale one shows
// without compiling again. It guards against accidents, and is no signature.
import { createHash } from 'node:crypto';
import { type Files, isSource, withHeader } from './files.js';
import { isCompiled, MANIFEST } from './manifest.js';

const CHECKSUM = /\/\/ Checksum: \w+\n$/;

/** A compiled file is made from one source, and a bundle from all. */
function originOf(path: string, sources: Files): string[] {
  const paths = isCompiled(path)
    ? [path.replace(/\.(js|d\.ts)$/, '.ts')]
    : [MANIFEST, ...[...sources.keys()].filter(isSource).sort()];
  return paths.map((source) => sources.get(source) ?? '');
}

export function withChecksum(path: string, text: string, sources: Files): string {
  const body = withHeader(text);
  const hash = createHash('sha256').update(JSON.stringify([body, ...originOf(path, sources)]));
  return `${body}// Checksum: ${hash.digest('hex').slice(0, 16)}\n`;
}

export const isIntact = (path: string, text: string, sources: Files): boolean =>
  withChecksum(path, text.replace(CHECKSUM, ''), sources) === text;
