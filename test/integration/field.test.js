import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REAL_FILES, skipWithout } from '../support/needs.js';
import { ROOT } from '../support/site.js';

test.skipIf(skipWithout(existsSync(REAL_FILES)))("the validation page shows today's figures against field data", () => {
  const table = execFileSync(process.execPath, ['scripts/validation-field.js'], { cwd: ROOT, encoding: 'utf8' });
  expect(table.trim().split('\n')).toHaveLength(5);
  expect(readFileSync(join(ROOT, 'docs/validation.md'), 'utf8')).toContain(table);
});
