import { readdirSync, readFileSync } from 'node:fs';
import { loadModel } from '../../generator/index.js';
import { packagePath } from '../../generator/support/root.js';

export const modelNamed = (name) => loadModel(packagePath('models', `${name}.yaml`));

export const MODELS = readdirSync(packagePath('models')).flatMap(
  (file) => /^(.+)\.yaml$/.exec(file)?.[1] ?? [],
);

/** Those whose packages the repository keeps. */
export const COMMITTED = MODELS.filter((name) =>
  readFileSync(packagePath('.gitignore'), 'utf8').includes(`!/generated/${name}/`),
);
