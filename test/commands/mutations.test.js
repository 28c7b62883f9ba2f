// Any input gives a finite result or a clean refusal. To look further, set KAZASHIMO_SEED to another seed and
// KAZASHIMO_RUNS to a multiple of the usual number of cases.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { exhaustTest, explain, InputError, run } from '../../src/index.js';
import { mutateBytes, mutateTable, mutateTree, slotsOf } from '../support/mutate.js';
import { EXAMPLES, HOURLY, OPTIONAL, PRINTED, RECORDS } from '../support/originals.js';
import { folderWith } from '../support/site.js';

const SEED = Number(process.env.KAZASHIMO_SEED ?? 1);
const RUNS = Number(process.env.KAZASHIMO_RUNS ?? 1);
const MAIN = 'main.yaml';
const SITES = { ...EXAMPLES, ...OPTIONAL, HOURLY };

const running = (only) => (folder) => run(join(folder, MAIN), { out: join(folder, 'out'), only });
const results = running(['results']);
const explained = (folder) => explain(join(folder, MAIN), 'grid/maximum');
const tested = (folder) => exhaustTest(join(folder, MAIN));

/** Widens the spacing of any grid that has become slow to compute. */
function keepSmall(tree) {
  for (const { key, value: grid } of slotsOf(tree)) {
    if (key !== 'grid' || typeof grid?.spacing !== 'number' || grid.spacing <= 0) continue;
    const side = Math.max(...[grid.x, grid.y].map((span) => (Array.isArray(span) ? Math.abs(span[1] - span[0]) : 0)));
    if (side / grid.spacing > 8) grid.spacing = side / 4;
  }
  return tree;
}

function inYaml(files, pick) {
  let [tree, what] = mutateTree(files[MAIN], pick);
  if (pick([false, false, true])) {
    const [again, more] = mutateTree(tree, pick);
    [tree, what] = [again, `${what}; ${more}`];
  }
  return [{ [MAIN]: keepSmall(tree) }, what];
}

function inNumber(files, pick) {
  const [tree, what] = mutateTree(files[MAIN], pick, 'number');
  return [{ [MAIN]: keepSmall(tree) }, what];
}

function inFile(files, pick) {
  const name = pick(Object.keys(files).filter((each) => each !== MAIN && !each.endsWith('.xlsx')));
  const inJson = (text) => {
    const [tree, what] = mutateTree(JSON.parse(text), pick);
    return [JSON.stringify(tree), what];
  };
  const inParts = typeof files[name] !== 'string' ? mutateBytes : name.endsWith('json') ? inJson : mutateTable;
  const [content, what] = pick([inParts, inParts, inParts, mutateBytes])(files[name], pick);
  return [{ [name]: content }, `${name}: ${what}`];
}

function inYamlBytes(files, pick) {
  const { receptors, ...rest } = files[MAIN];
  const withoutGrid = { ...rest, receptors: receptors && { ...receptors, grid: undefined } };
  const [content, what] = mutateBytes(stringify(withoutGrid), pick);
  return [{ [MAIN]: content }, what];
}

/** The first number that is not finite, or text that shows a lost value. */
function flawIn(outcome) {
  const flaw = slotsOf(outcome).find(({ value }) =>
    typeof value === 'number'
      ? !Number.isFinite(value)
      : typeof value === 'string' && /\bundefined\b|\bNaN\b|\bInfinity\b|\[object|native code/.test(value),
  );
  return flaw && `${flaw.path} is ${flaw.value}`;
}

async function attempt(command, folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : stringify(content, { aliasDuplicateObjects: false }));
  }
  try {
    return { kind: 'result', flaw: flawIn(await command(folder)) };
  } catch (error) {
    if (error instanceof InputError) return { kind: 'refusal', flaw: flawIn(error.faults) };
    return { kind: 'crash', flaw: String(error?.stack).split('\n', 3).join(' ') };
  } finally {
    rmSync(join(folder, 'out'), { recursive: true, force: true });
  }
}

test('the small scenarios and the records are sound before they are damaged', async () => {
  for (const files of [HOURLY, PRINTED, ...Object.values(OPTIONAL)]) await results(folderWith(files));
  for (const files of Object.values(RECORDS)) await tested(folderWith(files));
});

const { bags, ...withTables } = RECORDS;

test.for([
  ['scenarios', SITES, inYaml, results, 50],
  ['the numbers of optional keys', OPTIONAL, inNumber, results, 50],
  ['the bytes of scenarios', { PRINTED, HOURLY }, inYamlBytes, results, 60],
  ['hour-by-hour scenarios', { HOURLY }, inYaml, results, 30],
  ['explained scenarios', { PRINTED, HOURLY, stack: EXAMPLES.incinerator }, inYaml, explained, 30],
  ['scenarios with maps and a report', { PRINTED }, inYaml, running(['maps', 'report']), 4],
  ['tables and GeoJSON', EXAMPLES, inFile, results, 40],
  ['hourly files', { HOURLY }, inFile, results, 40],
  ['light-vehicle records', { bags, ...withTables }, inYaml, tested, 150],
  ['the tables of light-vehicle records', withTables, inFile, tested, 80],
])('damage to %s gives a result or a refusal', { timeout: 120_000 * Math.max(RUNS, 1) }, async (row) => {
  const [, originals, mutate, command, cases] = row;
  const folder = folderWith();
  const [kinds, flaws] = [new Set(), []];
  const choices = fc.noBias(fc.array(fc.nat(), { minLength: 16, maxLength: 16 }));
  // Flaws are gathered, so that a wide run shows them all.
  for (const numbers of fc.sample(choices, { seed: SEED, numRuns: Math.ceil(cases * RUNS) })) {
    const pick = (list) => list[numbers.pop() % list.length];
    const [name, files] = pick(Object.entries(originals));
    const [changed, what] = mutate(files, pick);
    const { kind, flaw } = await attempt(command, folder, { ...files, ...changed });
    kinds.add(kind);
    if (flaw) flaws.push(`${name}: ${what}: ${flaw}`);
  }
  expect(flaws).toEqual([]);
  expect([...kinds].sort()).toEqual(['refusal', 'result']);
});
