import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseModel } from '../../generator/readers/load.js';
import { endOf, expectClose, frame, poseMatrix } from './helpers.js';

const firstBlock = (page, language) =>
  readFileSync(`docs/${page}.md`, 'utf8').split(`\`\`\`${language}\n`)[1].split('```')[0];

it("the manual's model closes at its approximate home", () => {
  const model = parseModel(firstBlock('model-format', 'yaml'));
  expect(model.legs).toHaveLength(4);
  model.legs.forEach(({ home }, k) =>
    expectClose(endOf(model, home, k), frame(poseMatrix(model.home)), 2e-3),
  );
});

it("the manual's DH table reaches as far as its lengths", () => {
  const model = parseModel(firstBlock('importing', 'csv'), { convention: 'mdh' });
  expectClose(endOf(model, [0, 0, 0]).slice(0, 3), [1.2, 0, 0.815]);
});
