// Records the fixtures from a built release: npx tsx test/released/record.ts FOLDER
// Run it only for a new release, never to make a failing test pass.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pack } from './archive.js';
import { frozenText } from './compare.js';
import { observeInterface } from './observe-interface.js';
import { chooseInputs, observeModel } from './observe-models.js';
import { fixture, importFile, productAt } from './product.js';

const release = process.argv[2];
if (!release) throw new Error('give the folder of a built release');
const product = productAt(release);
const library = await importFile(product.entry('.'));

for (const name of ['models', 'numbers']) rmSync(fixture(name), { recursive: true, force: true });
cpSync(join(release, 'models'), fixture('models'), {
  recursive: true,
  filter: (path) => !/(\.schema\.json|paths)$/.test(path),
});
mkdirSync(fixture('numbers'));
for (const file of readdirSync(fixture('models')).filter((name) => name.endsWith('.yaml'))) {
  const inputs = JSON.parse(frozenText(chooseInputs(library, file)));
  const parts = Object.entries({ inputs, ...observeModel(library, file, inputs) });
  const lines = parts.map(([name, part]) => `"${name}": ${frozenText(part)}`);
  writeFileSync(fixture('numbers', file.replace(/yaml$/, 'json')), `{\n${lines.join(',\n')}\n}\n`);
}

const scratch = mkdtempSync(join(tmpdir(), 'legsmith-record-'));
try {
  cpSync(fixture('inputs'), scratch, { recursive: true });
  await product.run(['generate arm.yaml -o released --bundle cjs'], scratch);
  pack(join(scratch, 'released'), fixture('generated.json.br'));
  writeFileSync(fixture('interface.json'), `${frozenText(await observeInterface(product, scratch), 1)}\n`);
} finally {
  rmSync(scratch, { recursive: true });
}
