import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// On Windows, Node.js 23.0 to 24.13.0 skips or crashes on a path that is not ASCII in rmSync, and cpSync has that fault too.
const unsafe = ['rm', 'rmSync', 'cp', 'cpSync'];
const message = 'This fails on Japanese paths on Windows. Unlink or copy each file: see docs/architecture.md.';
const japanesePaths = {
  files: ['src/**', 'scripts/build.js'],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: '^(node:)?fs(/promises)?$', importNames: unsafe, message }] },
    ],
    'no-restricted-properties': ['error', ...unsafe.map((property) => ({ property, message }))],
  },
};

export default defineConfig(
  { ignores: ['dist', 'output'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'data/**/*.ts', 'kernels/gpu.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['kernels/**/*.ts'], extends: [ts.configs.recommended] },
  japanesePaths,
);
