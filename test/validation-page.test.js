import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/site.js';

test("the validation page shows today's roadside values", () => {
  const table = execFileSync(process.execPath, ['scripts/validation-roadside.js'], { cwd: ROOT, encoding: 'utf8' });
  expect(table.trim().split('\n')).toHaveLength(32);
  expect(readFileSync(join(ROOT, 'docs/validation.md'), 'utf8')).toContain(table);
});
