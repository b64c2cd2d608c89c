import { parseModelFile } from './file/model-file.js';
import type { Mechanism } from './mechanism.js';
import type { ModelOptions } from './options.js';
import { readTextFile } from './text/read.js';

export function loadModel(path: string, options: ModelOptions = {}): Mechanism {
  return parseModel(readTextFile(path, options).text, { ...options, file: path });
}

export function parseModel(text: string, options: ModelOptions = {}): Mechanism {
  return parseModelFile(text, options);
}
