import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REAL_FILES, skipWithout } from '../support/needs.js';
import { ROOT } from '../support/site.js';

test.skipIf(skipWithout(existsSync(REAL_FILES))).each([
  ['scripts/validation-field.js', 5],
  ['scripts/validation-roads.js', 20],
  ['scripts/validation-stacks.js', 15],
])("the validation page shows today's figures from %s", (script, lines) => {
  const table = execFileSync(process.execPath, [script], { cwd: ROOT, encoding: 'utf8' });
  expect(table.trim().split('\n')).toHaveLength(lines);
  expect(readFileSync(join(ROOT, 'docs/validation.md'), 'utf8')).toContain(`\n\n${table}\n`);
});
