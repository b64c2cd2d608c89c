import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** The folders of generator/ that each lower layer may import. The other folders may import any. */
const layers = {
  model: [],
  symbolic: [],
  rotations: ['symbolic'],
  kinematics: ['model', 'symbolic', 'rotations'],
  emit: ['symbolic'],
  reference: ['model'],
};
const upper = ['verify', 'analysis', 'package', 'trajectory', 'synthesis', 'report', 'cli', 'templates'];

const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

export default tseslint.config(
  { ignores: ['dist', 'bench/.build', 'generated/**/*.{js,mjs,cjs}', 'generated/**/*.d.ts'] },
  js.configs.recommended,
  tseslint.configs.strict,
  ...Object.entries(layers).map(([layer, allowed]) => {
    const others = [...Object.keys(layers), ...upper].filter((name) => ![layer, ...allowed].includes(name));
    return forbid(
      [`generator/${layer}/**`],
      `^(\\.\\./)+(${others.join('|')})/`,
      `generator/${layer} may import ${allowed.join(', ') || 'nothing of ours'}.`,
    );
  }),
  forbid(['templates/**'], '^[^.]|/generator/', 'Templates are copied into packages without dependencies.'),
);
