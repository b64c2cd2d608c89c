import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { packagePath } from '../../generator/support/root.js';
import { loadStudy } from '../../generator/synthesis/study/read.js';
import { scratchFolder } from '../support/cli.js';

export const modelPath = (name) => packagePath('models', `${name}.yaml`);

/** Writes studies, given as text or as their keys, into a scratch folder. Call it outside `it`. */
export function studies() {
  const folder = scratchFolder();
  let count = 0;
  const write = (study) => {
    const file = join(folder, `study-${++count}.yaml`);
    const head = { 'legsmith-study': 1, name: 'trial', units: { angle: 'deg' } };
    writeFileSync(file, typeof study === 'string' ? study : stringify({ ...head, ...study }));
    return file;
  };
  return {
    folder,
    write,
    load: (study) => loadStudy(write(study)),
    newFolder: () => join(folder, `out-${++count}`),
  };
}

/** Every result by its path. */
export const resultsIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((path) => /\.(yaml|csv|html)$/.test(path))
      .map((path) => [path, readFileSync(join(folder, path), 'utf8')]),
  );
