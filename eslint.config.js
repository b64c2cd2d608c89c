import js from '@eslint/js';
import tseslint from 'typescript-eslint';

export default tseslint.config(
  { ignores: ['dist', 'bench/.build', 'generated'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ['*.cjs'], languageOptions: { sourceType: 'commonjs' } },
);
