import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** A file of third-party benchmark data, from the folder that LEGSMITH_DATA names. Says so if there is none. */
export function dataFile(name: string): string | undefined {
  const folder = process.env.LEGSMITH_DATA;
  if (folder && existsSync(join(folder, name))) return join(folder, name);
  console.log(`\nSkipped: ${name} is not in the folder that LEGSMITH_DATA names.`);
  return undefined;
}
