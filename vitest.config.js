import { defineConfig } from 'vitest/config';

const testTimeout = 120_000;

export default defineConfig({
  test: {
    // The command speaks the locale's language, and the tests expect English.
    env: { LC_ALL: 'C' },
    maxWorkers: '100%',
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.js'], exclude: ['test/integration/**'], testTimeout } },
      { test: { name: 'integration', include: ['test/integration/**/*.test.js'], testTimeout } },
    ],
  },
});
