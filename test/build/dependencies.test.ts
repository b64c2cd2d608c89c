import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { assetPath, packagePath } from '../../generator/support/root.js';

const read = (...parts) => readFileSync(packagePath(...parts), 'utf8');
const { dependencies, files } = JSON.parse(read('package.json'));

it('the packed build imports only production dependencies, and needs each of them', () => {
  const unpacked = files.filter((path) => path.startsWith('!')).map((path) => path.slice(1));
  const code = readdirSync(packagePath('generator'), { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => `dist/generator/${path.replaceAll('\\', '/').replace(/ts$/, 'js')}`)
    .filter((path) => !unpacked.some((start) => path.startsWith(start)))
    .map((path) => read(path))
    .join('\n');
  const imports = code.matchAll(
    /(?:^(?:import|export) .*from |import\()'(?!node:)((?:@[\w-]+\/)?\w[\w-]*)/gm,
  );
  expect([...imports].map(([, name]) => name).filter((name) => !(name in dependencies))).toEqual([]);
  expect(Object.keys(dependencies).filter((name) => !code.includes(`'${name}`))).toEqual([]);
});

it('what is prebuilt comes with its licences', () => {
  const notices = ['page', 'libraries'].flatMap((name) =>
    JSON.parse(read('dist/assets', `${name}-licences.json`)),
  );
  for (const name of ['three', 'katex', 'mathjs', 'prettier', 'zod'])
    expect(notices.find((notice) => notice.name === name).text).toMatch(/copyright/i);
  expect(existsSync(assetPath('DejaVuSans-licence.txt'))).toBe(true);
});

it('the lock file names no registry', () => {
  expect(read('package-lock.json')).not.toContain('"resolved"');
});
