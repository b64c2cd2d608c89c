import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Every file's text by its path. */
export const snapshot = (folder) =>
  Object.fromEntries(
    (readdirSync(folder, { recursive: true }) as string[])
      .sort()
      .map((path) => [
        path,
        statSync(join(folder, path)).isFile() ? readFileSync(join(folder, path), 'utf8') : null,
      ]),
  );

export function edit(folder, path, from, to) {
  const text = readFileSync(join(folder, path), 'utf8');
  if (text.replace(from, to) === text) throw new Error(`${path} has no ${from}`);
  writeFileSync(join(folder, path), text.replace(from, to));
}

export const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' });

/** A planar arm, which is quick to generate. */
export const armText = (name = 'arm', length = 0.3) => `
legsmith: 1
name: ${JSON.stringify(name)}
legTypes:
  arm:
    convention: dh
    joints: [{ type: R, a: 0.4 }, { type: R, a: ${length} }, { type: R, a: 0.1 }]
legs: [{ type: arm, home: [0.3, 1, 0.5] }]
tasks: [2T1R]
`;
