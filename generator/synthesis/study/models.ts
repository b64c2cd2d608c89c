// The model files that a study names.
import { analyse } from '../../analysis/analyse.js';
import type { TaskName } from '../../mechanism/tasks.js';
import { loadModel } from '../../readers/load.js';
import type { Spot } from '../../readers/yaml/spot.js';
import { InputError } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import { fileAt, type StudyValues } from './numbers.js';
import type { ModelCandidate } from './types.js';

/** `vary` is the map of ranges, which may be absent. */
export function readModelCandidate(
  file: Spot,
  vary: Spot,
  task: TaskName,
  values: StudyValues,
): ModelCandidate {
  const path = fileAt(file);
  const declared = loadModel(path);
  const names = [...vary.children.keys()];
  for (const name of names) checkVaries(path, name, vary);
  const mechanism = names.length > 0 ? loadModel(path, { runtime: names }) : declared;
  return {
    mechanism,
    analysis: analyse(mechanism, { tasks: [task, '3T3R'] }),
    ranges: mechanism.parameters
      .filter(({ name }) => names.includes(name))
      .map(({ name, dimension }) => [name, values.range(vary.at(name), dimension)]),
    runtime: declared.parameters.map(({ name }) => name),
  };
}

/** The fault is the study's, so it is reported there. */
function checkVaries(path: string, name: string, vary: Spot): void {
  let reason = 'only a model file has parameters';
  try {
    if (loadModel(path, { runtime: [name] }).parameters.some((parameter) => parameter.name === name)) return;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reason = error.message;
  }
  throw new InputError(`${quote(name)} cannot vary: ${reason}`, vary.keyPlace(name));
}
