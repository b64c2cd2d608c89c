import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../../generator/support/root.js';

export const MODELS = readdirSync(packagePath('models')).flatMap(
  (file) => /^(.+)\.yaml$/.exec(file)?.[1] ?? [],
);

/** Those whose packages the repository keeps. */
export const COMMITTED = MODELS.filter((name) =>
  readFileSync(packagePath('.gitignore'), 'utf8').includes(`!/generated/${name}/`),
);
