// Each number in the Word file's result tables, against the row of results.csv that its row and column name.
import { join } from 'node:path';
import { max, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { project, readWord, runUndrawn, styled, town } from '../support/report.js';
import { readCsv } from '../support/site.js';

const POLLUTANTS = { NOx: /NOx|窒素酸化物/, NO2: /NO2|二酸化窒素/, SPM: /SPM|浮遊粒子/, dust: /Dust|ばいじん/ };
const SEASONS = { spring: /spring|春/, summer: /summer|夏/, autumn: /autumn|秋/, winter: /winter|冬/ };
const PLACES = {
  'grid/project-maximum': /^Project's max|^本事業の最大/,
  'axis/maximum': /axis|downwind|軸上|風下/,
  'grid/maximum': /^Grid max|^Highest fall|^最大/,
};
const STATISTICS = {
  share: /share|寄与率/,
  change: /Change|増減率|変化率/,
  difference: /Difference|差/,
  distance: /Distance|距離/,
  effective_height: /Effective|有効/,
  daily: /daily|日平均/,
  total: /with background|将来/,
  background: /Background|バックグラウンド/,
  contribution: /Contribution|from the works|寄与/,
};
const keyFor = (patterns, text) => Object.keys(patterns).find((key) => patterns[key].test(text));

/** The decimals that docs/report.md states. */
function decimalsOf({ pollutant, period, statistic }) {
  const own = { share: 2, change: 2, distance: 0, effective_height: 1, daily: 3 }[statistic];
  return own ?? (pollutant === 'dust' ? 2 : period.startsWith('one-hour') ? 4 : pollutant === 'SPM' ? 6 : 5);
}

/** Given a text, Intl rounds the decimal itself, half away from zero. */
function rounded(value, digits) {
  const format = new Intl.NumberFormat('en', {
    ...{ minimumFractionDigits: digits, maximumFractionDigits: digits, useGrouping: false },
  }).format;
  const text = format(String(value));
  return Number(text) === 0 && value !== 0 ? `${value > 0 ? '<' : '>-'}${format(10 ** -digits)}` : text;
}

const FIELDS = ['case', 'receptor', 'pollutant', 'period', 'statistic', 'group'];
const idOf = (key) => FIELDS.map((field) => key[field] ?? '').join();

/** `parts` has the cases and groups of each part between the present state and the summary. */
function audit(blocks, csv, parts) {
  const [values, seen, wrong] = [new Map(csv.map((row) => [idOf(row), Number(row.value)])), new Set(), []];
  const [names, groups, periods] = ['case', 'group', 'period'].map((key) => [...new Set(csv.map((row) => row[key]))]);
  const titles = styled(blocks, 'Heading1');
  const partNamed = (title) => parts[titles.indexOf(title) - 1];
  const checked = { results: 0, evaluation: 0, summary: 0, comparison: 0 };

  function valueAt(key) {
    const of = (statistic, more) => values.get(idOf({ ...key, statistic, ...more }));
    const [now, before] = [key.case, names[0]].map(
      (name) => of('total', { case: name }) ?? of('contribution', { case: name }),
    );
    if (key.statistic === 'difference') return now - before;
    if (key.statistic === 'change') return (100 * (now - before)) / before;
    if (key.statistic !== 'share') return of(key.statistic);
    const own = groups.filter((group) => group && group !== 'existing');
    return (100 * sum(own, (group) => of('contribution', { group }))) / of('total');
  }
  function compare(kind, { caption }, cell, key, value = valueAt(key)) {
    checked[kind]++;
    const wanted = Number.isFinite(value) ? rounded(value, decimalsOf(key)) : 'nothing';
    if (cell !== wanted) wrong.push(`${caption}: ${idOf(key)} is ${cell}, not ${wanted}`);
  }
  const periodIn = (text) =>
    keyFor(SEASONS, text) ??
    periods.find((each) => each.includes('/') && text.includes(each.split('/')[1])) ??
    (/one-hour|1時間/.test(text) ? 'one-hour' : 'year');
  const receptorIn = (text) => keyFor(PLACES, text) ?? text.split(/[ （]/)[0];
  /** An evaluation gives a maximum by its bearing alone, which the results before it have given with its name. */
  const maxima = new Map();
  const statisticIn = (text) => keyFor(STATISTICS, text) ?? 'total';

  /** A row's cases are named by its cell, by a note that explains that cell, by the caption or by a note alone. */
  function casesOf({ caption, notes, part, item }, label) {
    const explained = notes.filter((note) => (label ? note.includes(label) : /table is for|この表は/.test(note)));
    const named = [label ?? caption, ...explained].map((text) => names.filter((name) => text.includes(name)));
    return named.find(({ length }) => length) ?? (partNamed(part) ?? partNamed(item)).cases;
  }

  function valueRow(kind, table, row, cellOf) {
    const labels = row.filter((_, i) => /^(Special|Season|予測条件|季節)/.test(table.headings[i])).join();
    const place = cellOf(/^Receptor|^予測地点/) ?? table.caption;
    const receptor = receptorIn(place);
    const pollutant = keyFor(POLLUTANTS, table.caption);
    row.forEach((cell, i) => {
      if (!/^(<|>?-)?[\d.]+$/.test(cell)) return;
      const heading = table.headings[i].replace(/^既存/, 'existing').replace(/^本事業(?!の)/, 'project');
      const group = groups.find((each) => each && heading.startsWith(each));
      const statistic = group ? 'contribution' : keyFor(STATISTICS, heading);
      const period = periodIn([heading, labels, table.caption].join());
      for (const name of casesOf(table, cellOf(/^Case|^ケース/))) {
        const key = { case: name, receptor, pollutant, period, statistic, group };
        if (kind === 'results') seen.add(idOf(key));
        maxima.set([table.part, name, pollutant, /[(（](.*)[)）]/.exec(place)?.[1]].join(), receptor);
        compare(kind, table, cell, key);
      }
    });
  }

  function evaluationRow(table, cellOf) {
    const [statistic, place] = [cellOf(/^Statistic|^評価指標/), cellOf(/receptor|地点/)];
    const key = {
      ...{ pollutant: keyFor(POLLUTANTS, cellOf(/^Pollutant|^物質/)), receptor: receptorIn(place) },
      ...{ period: periodIn(statistic + place), statistic: statisticIn(statistic) },
    };
    if (key.pollutant === 'dust' && /about|約/.test(place)) key.receptor = 'grid/maximum';
    for (const name of casesOf(table, cellOf(/^Case|^ケース/))) {
      const receptor = maxima.get([table.part, name, key.pollutant, place].join()) ?? key.receptor;
      compare('evaluation', table, cellOf(/^Predicted|^予測値/), { ...key, case: name, receptor });
    }
  }

  function summaryRow(table, row, cellOf) {
    const { cases, groups: own, without } = partNamed(row[0]);
    const [pollutant, period] = [keyFor(POLLUTANTS, row[1]), periodIn(row[2])];
    const places = csv.filter(
      (each) =>
        cases.includes(each.case) &&
        each.pollutant === pollutant &&
        (pollutant === 'dust' || (each.period.startsWith(period) && each.receptor !== without)),
    );
    const highest = max(places, (each) => sum(own, (group) => valueAt({ ...each, statistic: 'contribution', group })));
    compare('summary', table, cellOf(/contribution|寄与/), { pollutant, period }, highest);
    const statistic = statisticIn(cellOf(/^Statistic|^評価指標/));
    const worst = max(places, (each) => valueAt({ ...each, statistic, group: '' }));
    compare('summary', table, cellOf(/^Predicted|^予測値/), { pollutant, period, statistic }, worst);
  }

  for (const table of blocks.filter(({ headings }) => headings)) {
    for (const row of table.rows) {
      const cellOf = (pattern) => row[table.headings.findIndex((heading) => pattern.test(heading))];
      if (table.part === titles.at(-2)) summaryRow(table, row, cellOf);
      else if (/^Evaluation|^評価/.test(table.item)) evaluationRow(table, cellOf);
      else if (/^Comparison|比較/.test(table.item)) valueRow('comparison', table, row, cellOf);
      else if (/^Results|^予測結果/.test(table.item) || /Results|予測結果/.test(table.caption))
        valueRow('results', table, row, cellOf);
    }
  }
  // A group needs no column if it gives none or all, and dust's background is among the inputs.
  const isDue = (row) =>
    row.group
      ? ![0, valueAt({ ...row, group: '' })].includes(Number(row.value))
      : !(row.pollutant === 'dust' && row.statistic === 'background');
  return { wrong, checked, missing: csv.filter((row) => isDue(row) && !seen.has(idOf(row))).map(idOf) };
}

const background = { NOx: 0.05, NO2: 0.03, SPM: 0.06 };
const conditions = { unstable: { speed: 1, stability: 'A' }, neutral: { speed: 3, stability: 'D' } };

function whole() {
  const content = project();
  content.background.dust = 2;
  content.receptors.grid = { x: [-260, 490], y: [-370, 230], spacing: 150 };
  content.cases.early.one_hour = { speed: 1.5, stability: 'D', background };
  content.cases.open.one_hour = { background, conditions };
  return content;
}

const works = ['early', 'late'];
const stack = { cases: ['open'], groups: ['plant'] };
const STUDIES = [
  [
    'factors that share their cases',
    whole,
    [
      { cases: works, groups: ['diggers'], without: 'grid/maximum' },
      { cases: works, groups: ['haul'], without: 'grid/maximum' },
      stack,
      { cases: works, groups: ['existing', 'haul', 'diggers'] },
    ],
  ],
  [
    'a factor of two groups',
    () => project({ report: { factors: { Building: { groups: ['haul', 'diggers'] } } } }),
    [{ cases: works, groups: ['haul', 'diggers'] }, stack],
  ],
  [
    'a road whose first two cases are alike',
    () =>
      town({
        receptors: { ...town().receptors, grid: undefined },
        cases: { first: {}, second: { year: 2030 }, third: { scale: { project: 4 } } },
      }),
    [{ cases: ['first', 'second', 'third'], groups: ['project'] }],
  ],
];

async function written(content) {
  const { out } = await runUndrawn(content);
  return [readWord(out), readCsv(join(out, 'results.csv'))];
}

test.each(['en', 'ja'].flatMap((language) => STUDIES.map((study) => [language, ...study])))(
  'in %s, with %s, every cell is its value rounded, and every value has its cell',
  async (language, _, contentOf, parts) => {
    const { wrong, missing, checked } = audit(...(await written({ ...contentOf(), language })), parts);
    expect(wrong).toEqual([]);
    expect(missing).toEqual([]);
    expect(Object.keys(checked).filter((kind) => checked[kind] === 0)).toEqual([]);
  },
);

test('a wrong last digit is found in every such cell, and so are swapped columns and a lost row', async () => {
  const [, contentOf, parts] = STUDIES[2];
  const [blocks, csv] = await written(contentOf());
  const tables = blocks.filter(({ caption }) => /Results|Comparison|Summary/.test(caption));
  const cells = tables.flatMap(({ rows, headings }) =>
    rows.flatMap((row) => row.flatMap((cell, i) => (/\.\d+$/.test(cell) && headings[i] !== 'Limit' ? { row, i } : []))),
  );
  expect(cells.length).toBeGreaterThan(200);
  for (const { row, i } of cells) row[i] = row[i].replace(/\d$/, (digit) => (Number(digit) + 1) % 10);
  const { wrong, checked } = audit(blocks, csv, parts);
  expect(wrong.length).toBe(sum(Object.values(checked)));
  expect(wrong.length).toBeGreaterThanOrEqual(cells.length);

  for (const { row, i } of cells) row[i] = row[i].replace(/\d$/, (digit) => (Number(digit) + 9) % 10);
  const [{ headings, rows }] = tables;
  headings.splice(2, 2, headings[3], headings[2]);
  rows.pop();
  expect(audit(blocks, csv, parts)).toMatchObject({
    wrong: expect.arrayContaining([expect.stringContaining('contribution,existing')]),
    missing: expect.arrayContaining([expect.stringMatching(/^third,.*,total,$/)]),
  });
});
