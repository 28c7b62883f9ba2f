import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// A folder of src/ may import only from the folders before it.
const layers = [
  'tables',
  'geometry',
  'weather',
  'monitoring',
  'exhaust-test',
  'emissions',
  'dispersion',
  'scenario',
  'engine',
  'assessment',
  'report',
  'cli',
];

// The library's functions stand above every folder but the last. These three may be used by any.
const shared = ['faults', 'language', 'package'];
const functions = readdirSync(new URL('src', import.meta.url))
  .filter((name) => /^[a-z-]+\.ts$/.test(name))
  .map((name) => name.slice(0, -3))
  .filter((name) => !shared.includes(name));

/** Holds both `import … from` and `import(…)`. */
function forbid(files, pattern) {
  const selector = `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)[source.value=/${pattern.replaceAll('/', '\\x2f')}/]`;
  return {
    files,
    rules: {
      'no-restricted-syntax': ['error', { selector, message: 'Imports point one way: see docs/architecture.md.' }],
    },
  };
}

const above = (index, up) => `^(\\.\\./){${up}}((${layers.slice(index + 1).join('|')})/|(${functions.join('|')})\\.js)`;

const oneWayImports = [
  forbid(['data/**', 'kernels/**'], '/src/'),
  ...layers
    .slice(0, -1)
    .flatMap((layer, index) => [
      forbid([`src/${layer}/*`], above(index, 1)),
      forbid([`src/${layer}/*/*`], above(index, 2)),
    ]),
  forbid(
    functions.map((name) => `src/${name}.ts`),
    '^\\./cli/',
  ),
  forbid(
    shared.map((name) => `src/${name}.ts`),
    `^\\./(?!(${shared.join('|')})\\.js)`,
  ),
];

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
  oneWayImports,
  japanesePaths,
);
