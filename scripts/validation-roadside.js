// Prints the roadside table of docs/validation.md. Build first.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { run } from '../dist/src/index.js';

const out = mkdtempSync(join(tmpdir(), 'kazashimo-'));
const { results } = await run('scenarios/island-roads/scenario.yaml', { out, only: [] });
rmSync(out, { recursive: true });

console.log('| | side | existing: printed | ours | project: printed | ours | ratio | daily: printed | ours |');
console.log('|---|---|---|---|---|---|---|---|---|');
for (const row of parse(readFileSync('test/published/roadside-month14-weekday.csv'), { columns: true })) {
  const ours = results.find((each) => each.receptor === `${row.road}/${row.side}` && each.pollutant === row.pollutant);
  const beside = (printed, value, more) => [printed, value.toFixed(printed.length - 2 + more)];
  const [existing, project] = ours.groups.map(({ value }) => value);
  const ratio = (ours.contribution / (row.annual - ours.background)).toFixed(2);
  const cells = [
    ...beside(row.existing, existing, 1),
    ...beside(row.project, project, 1),
    ratio,
    ...beside(row.daily, ours.daily, 0),
  ];
  console.log(`| ${[row.pollutant, ours.receptor, ...cells].join(' | ')} |`);
}
