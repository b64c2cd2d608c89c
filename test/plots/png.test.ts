import { expect, it } from 'vitest';
import { svgToPng } from '../../generator/plots/png.js';

it('draws text with its own font', async () => {
  const picture = (text) =>
    svgToPng(
      `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="20"><text y="15">${text}</text></svg>`,
    );
  const [blank, labelled] = await Promise.all([picture(''), picture('phiZ (deg)')]);
  expect(labelled.length).toBeGreaterThan(blank.length + 500);
});
