import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['dist', 'release', 'test-results', 'playwright-report', '**/.venv', '**/build']),
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/recommended'],
  {
    rules: {
      // Prettier owns the layout.
      ...vue.configs['no-layout-rules'].rules,
      eqeqeq: ['error', 'smart'],
      'prefer-const': 'error',
      'vue/no-v-html': 'error',
      'vue/require-default-prop': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  { ignores: ['src-renderer/**', 'src-shared/**'], languageOptions: { globals: globals.node } },
  {
    files: ['src-{main,shared}/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { property: 'groupBy', message: 'Node 20 lacks it: use src-shared/group-by.ts.' },
      ],
    },
  },
  {
    files: ['src-renderer/**/*.vue'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: typescript.parser } },
    // vue-tsc finds undefined names, and knows the global types that ESLint does not.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['**/*.{ts,vue}'],
    ignores: ['test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
);
