import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { axisAround } from '../../generator/plots/axes.js';
import { heatColour, heatScale } from '../../generator/plots/heat.js';
import { svgFile } from '../../generator/plots/markup.js';
import { picture, text } from '../../generator/plots/shapes.js';

it("writes XML in which the user's text stays text", () => {
  const name = '"></text><script>&\'';
  const [parser, tags, texts] = [new SaxesParser(), [], []];
  parser.on('opentag', (tag) => tags.push([tag.name, tag.attributes['aria-label']]));
  parser.on('text', (content) => texts.push(content));
  parser.write(svgFile(picture([9, 9], name, [text([1, 2], `${name}\0`)]))).close();
  expect(tags).toEqual([
    ['svg', name],
    ['text', undefined],
  ]);
  expect(texts[0]).toBe(`${name} `);
});

it('gives round ticks to wide, narrow and constant values', () => {
  const ticks = (...values) => axisAround(values, [0, 100], '').ticks;
  expect(ticks(5, 400)).toEqual([5, 10, 20, 50, 100, 200]);
  expect(ticks(1, 2)).toEqual([1, 1.2, 1.4, 1.6, 1.8, 2]);
  expect(ticks(3, 3 + 1e-15)).toContain(3.001);
});

it('does not spend its colours on a few huge values', () => {
  const heat = heatScale([...Array.from({ length: 99 }, (_, i) => 1 + i / 99), 1e9, Infinity, NaN]);
  const [yellow, purple] = ['#fde725', '#440154'];
  expect([1, 2, 1e9, NaN].map((value) => heatColour(heat, value))).toEqual([yellow, purple, purple, purple]);
  expect(heat(1.48)).toBeCloseTo(0.5, 1);
});
