import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));

/** `npm run test:quick`. These generate no package, and start no command, compiler or browser. */
const QUICK = [
  'test/{analysis,build,plots,readers,rotations,symbolic}/*.test.ts',
  'test/reference/!(rivals).test.ts',
  'test/released/models.test.ts',
  'test/solver/!(kernels).test.ts',
  'test/synthesis/study.test.ts',
  'test/trajectory/{paths,route,tracker}.test.ts',
];

/** A mock reaches only modules that Vite loads afresh. */
const MOCKING = readdirSync(`${root}test`, { recursive: true, encoding: 'utf8' })
  .map((path) => `test/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && readFileSync(root + path, 'utf8').includes('vi.mock('));

const SHARED = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Built and generated code runs as Node loads it. Vite's transform makes every call to an import slower.
  server: { deps: { external: [/\/dist\/.*\.js$/, /\/legsmith-test-.*\.m?js$/] } },
};

export default defineConfig(({ mode }) => {
  // The npm scripts build first, and test the build. Plain `npx vitest` tests the sources.
  const build = { find: /^(?:\.\.\/)+((?:generator|templates)\/.*\.js)$/, replacement: `${root}dist/$1` };
  // Test files share their worker's modules, which are then loaded and optimised once.
  const project = (name: string, include: string[], exclude: string[]) => ({
    resolve: { alias: mode === 'built' ? [build] : [] },
    test: { ...SHARED, name, include, exclude: [...configDefaults.exclude, ...exclude], isolate: false },
  });
  return {
    test: {
      maxWorkers: 2,
      projects: [
        project('quick', QUICK, MOCKING),
        project('slow', ['test/**/*.test.ts'], [...QUICK, ...MOCKING]),
        { test: { ...SHARED, name: 'mocking', include: MOCKING } },
      ],
    },
  };
});
