import { groups } from 'd3-array';
import { isFall, isPrecursor } from '../../../data/substances.js';
import type { CaseResult } from '../../assessment/case-result.js';
import { type Compared, compareResults } from '../../assessment/comparison.js';
import { differencesFrom, shareGrid } from '../../figures/differences.js';
import { Picture } from '../../figures/picture.js';
import { t } from '../../language.js';
import { type Case, conditionOf, isOnGrid } from '../../scenario/model.js';
import { contributionName, outcomeName, totalName } from '../../wording/steps.js';
import { dailyName, periodName, quantityTitle, receptorName, stemOf } from '../../wording/terms.js';
import { type Block, figure, paragraph, table } from './blocks.js';
import { places } from './cells.js';
import { resultAmount } from './decimals.js';
import { chapterGrids } from './results/pictures.js';
import { MOST_RESULT_ROWS, subjectOf, tableKey, withUnit } from './results/rows.js';

function comparisonTable(rows: readonly Compared[], cases: readonly Case[]): Block[] {
  const first = rows[0]!;
  if (rows.every(({ difference }) => !difference?.contribution && !difference?.total && !difference?.daily))
    return rows.some(({ difference }) => difference)
      ? [paragraph(t`${subjectOf(first)}: the cases do not differ.`)]
      : [];
  const hasTotals = rows.every(({ total }) => total !== undefined);
  return table({
    topic: t`${first.pollutant} comparison`,
    caption: t`Comparison: ${subjectOf(first)}`,
    headings: [
      ...[t`Receptor`, isFall(first.pollutant) ? t`Season` : t`Special condition`, t`Case`],
      ...[contributionName(first), totalName(first), hasTotals ? t`Difference with background` : t`Difference`].map(
        (name) => withUnit(name, first),
      ),
      ...[t`Change (%)`, withUnit(dailyName(first.pollutant), first), t`Verdict`],
    ],
    rows: rows.map((row) => {
      const owner = cases.find(({ name }) => name === row.case)!;
      return [
        ...[receptorName(row), isFall(row.pollutant) ? periodName(row.period) : conditionOf(row.period), row.case],
        ...[row.contribution, row.total].map((value) => resultAmount(owner, row, value)),
        ...[
          resultAmount(owner, row, row.difference?.total ?? row.difference?.contribution),
          places(row.percent, 2),
          resultAmount(owner, row, row.daily, 'daily'),
        ],
        row.verdicts.length > 0 ? outcomeName({ met: row.verdicts.every(({ met }) => met) }) : undefined,
      ];
    }),
    notes: [
      ...(hasTotals ? [] : [t`With no background, the difference is that of the contributions.`]),
      ...(rows.some(({ verdicts }) => verdicts.length > 0)
        ? [t`The verdict is on all limits together, by the unrounded values.`]
        : []),
      ...(rows.some(({ receptor }) => isOnGrid(receptor)) ? [t`Each case has its maximum in its own place.`] : []),
    ],
    mostRows: MOST_RESULT_ROWS,
  });
}

export async function comparisonBlocks(results: readonly CaseResult[]): Promise<Block[]> {
  if (results.length < 2 || !results[0]!.scenarioCase.report.hasComparison) return [];
  const cases = results.map(({ scenarioCase }) => scenarioCase);
  const reference = cases[0]!.name;
  const rows = compareResults(results).filter(({ pollutant }) => !isPrecursor(pollutant, cases[0]!.pollutants));
  const blocks: Block[] = [
    paragraph(t`Each case is set against the first, ${reference}.`),
    ...groups(rows, tableKey).flatMap(([, some]) => comparisonTable(some, cases)),
  ];
  if (new Set(cases.flatMap(({ year }) => year ?? [])).size > 1) {
    const { yearPlots } = await import('../../figures/plots/years.js');
    const yearOf = (row: Compared): number | undefined => cases.find(({ name }) => name === row.case)!.year;
    const changing = groups(rows, stemOf).flatMap(([, some]) => (new Set(some.map(yearOf)).size > 1 ? some : []));
    for (const { quantity, svg } of yearPlots(changing, cases))
      blocks.push(figure(t`${quantityTitle(quantity)}, by year`, new Picture(svg)));
  }
  const all = results.flatMap((owner) => chapterGrids(owner).map((result) => ({ owner, result })));
  for (const [, [first, ...others]] of groups(all, ({ result }) => stemOf(result))) {
    if (first!.owner !== results[0]) continue;
    for (const { owner, result, change, draw } of differencesFrom(
      first!,
      others.filter((each) => shareGrid(each, first)),
    )) {
      if (change.some((value) => value !== 0))
        blocks.push(figure(t`${quantityTitle(result)}: ${owner.scenarioCase.name} less ${reference}`, draw(true)));
    }
  }
  return blocks;
}
