// Each case in fixtures/*.txt is a line "=== title", the input, and a line "==> line:column: message".
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseModel } from '../../generator/readers/load.js';
import { refusal } from './helpers.js';

describe.each(['yaml', 'urdf', 'csv'])('a faulty %s file', (extension) => {
  const text = readFileSync(new URL(`fixtures/${extension}-errors.txt`, import.meta.url), 'utf8');
  const cases = [...text.matchAll(/^=== (.*)\n([^]*?)^==> (.*)$/gm)].map((match) => match.slice(1));

  it.each(cases)('%s', (_, input, message) => {
    const file = `robot.${extension}`;
    expect(refusal(() => parseModel(input, { file, convention: 'dh' })).message).toBe(`${file}:${message}`);
  });
});
