import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { NODE_FLAGS } from './test/support/node-flags.js';

const root = fileURLToPath(new URL('.', import.meta.url));

/** `npm run test:quick`. These generate no package, and start no command, compiler or browser. */
const QUICK = [
  'test/{analysis,build,plots,readers,reduce,rotations,symbolic}/*.test.ts',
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
  execArgv: NODE_FLAGS,
  // Built and generated code runs as Node loads it. Vite's transform makes every call to an import slower.
  server: { deps: { external: [/\/dist\/.*\.js$/, /\/legsmith-test-.*\.m?js$/, /\/run-command\.mjs$/] } },
};

/** The longest files. They start first, so that neither worker is left waiting for the other at the end. */
const LONGEST = [
  'report/page',
  'package/models',
  'synthesis/runs',
  'package/shipping',
  'verify/kernel-mutations',
  'verify/lane-mutations',
  'released/interface',
  'cli/generate',
];

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification) =>
      LONGEST.toReversed().findIndex((name) => moduleId.endsWith(`/${name}.test.ts`));
    // A worker is reused only within a project, so the isolated files stay together.
    return (await super.sort(files)).sort(
      (a, b) => +b.project.config.isolate - +a.project.config.isolate || rank(b) - rank(a),
    );
  }
}

export default defineConfig(({ mode }) => {
  // The npm scripts build first, and test the build. Plain `npx vitest` tests the sources.
  const build = { find: /^(?:\.\.\/)+((?:generator|templates)\/.*\.js)$/, replacement: `${root}dist/$1` };
  // Test files share their worker's modules, which are then loaded and optimised once.
  const shared = {
    resolve: { alias: mode === 'test' ? [] : [build] },
    test: {
      ...SHARED,
      name: 'shared',
      include: mode === 'quick' ? QUICK : ['test/**/*.test.ts'],
      exclude: [...configDefaults.exclude, ...MOCKING],
      isolate: false,
    },
  };
  const mocking = { test: { ...SHARED, name: 'mocking', include: MOCKING } };
  return {
    test: {
      maxWorkers: 2,
      sequence: { sequencer: LongestFirst },
      projects: mode === 'quick' ? [shared] : [shared, mocking],
    },
  };
});
