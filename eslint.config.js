import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', '**/kernels/binary.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**/*.ts', '*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['codec/**/*.ts', 'rtl-model/**/*.ts', 'sim/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // Index expressions are not typed as possibly undefined, so this rule would reject real guards.
      '@typescript-eslint/no-unnecessary-condition': 'off',
    },
  },
  // In AssemblyScript a cast converts the value, though TypeScript takes every number for the same type.
  { files: ['**/kernels/simd/*.ts'], rules: { '@typescript-eslint/no-unnecessary-type-assertion': 'off' } },
);
