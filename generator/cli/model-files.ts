import { dirname, resolve } from 'node:path';
import { parse } from 'yaml';
import { readTextFile } from '../readers/text/read.js';

/** A model's file and the URDF files that it names. The model need not be valid, nor those files exist. */
export function filesOfModel(path: string, encoding?: string): string[] {
  try {
    const { legTypes } = parse(readTextFile(path, { encoding }).text, { logLevel: 'silent', merge: true });
    const named = Object.values<{ urdf?: unknown }>(legTypes).flatMap((type) => type?.urdf ?? []);
    return [path, ...named.map((file) => resolve(dirname(path), String(file).trim().replaceAll('\\', '/')))];
  } catch {
    return [path];
  }
}
