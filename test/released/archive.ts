// A folder of text files as one compressed file.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';

export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => path.replaceAll('\\', '/'))
    .sort();

export function pack(folder, archive) {
  const files = filesIn(folder).map((path) => [path, readFileSync(join(folder, path), 'utf8')]);
  writeFileSync(archive, brotliCompressSync(JSON.stringify(files)));
}

export function unpack(archive, folder) {
  for (const [path, text] of JSON.parse(String(brotliDecompressSync(readFileSync(archive))))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}
