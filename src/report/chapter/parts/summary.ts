// One page: for each factor and quantity, its highest contribution and the value that comes nearest a limit.
import { greatest, groups } from 'd3-array';
import { isFall } from '../../../../data/substances.js';
import { t } from '../../../language.js';
import { feelsSimilarity } from '../../../scenario/model.js';
import { periodName } from '../../../wording/terms.js';
import { type Block, heading, paragraph, table, when } from '../blocks.js';
import { resultAmount } from '../decimals.js';
import {
  judgedOf,
  statisticName,
  verdictCells,
  verdictHeadings,
  verdictNotes,
  worstOf,
} from '../results/evaluation.js';
import { isStep, ownShare, plainPeriod, rowsOf } from '../results/rows.js';
import type { Study } from '../study.js';
import { nameWithUnit } from '../uses.js';

export function summaryBlocks({ factors, combined }: Study): Block[] {
  // The similarity model stands beside the manual's, so its values never take the place of those.
  const byModel = [...factors, combined].flatMap(({ name, views }) =>
    [false, true].map((isSecond) => ({
      name: isSecond ? t`${name} (with roads by the similarity model)` : name,
      own: rowsOf(views).filter((row) => !isStep(row) && feelsSimilarity(row.owner, row.result.pollutant) === isSecond),
    })),
  );
  const entries = byModel.flatMap(({ name, own }) =>
    groups(
      own,
      ({ result }) => result.pollutant,
      ({ result }) => isFall(result.pollutant) || plainPeriod(result),
    ).flatMap(([, byPeriod]) =>
      byPeriod.map(([, rows]) => {
        const judged = judgedOf(rows);
        return { name, top: greatest(rows, ownShare)!, worst: judged.length > 0 ? worstOf(judged) : undefined };
      }),
    ),
  );
  const worst = entries.flatMap((each) => each.worst ?? []);
  const exceeded = entries.filter((each) => each.worst?.verdict.met === false).length;
  return [
    { ...heading(t`Summary`, 1), startsPage: true },
    ...when(worst.length, () => [
      paragraph(
        exceeded > 0
          ? t`Of the ${worst.length} predictions that are judged, ${exceeded} exceed a limit.`
          : t`All ${worst.length} predictions that are judged meet their limits.`,
      ),
    ]),
    ...table({
      caption: t`Summary of the results`,
      headings: [
        t`Impact factor`,
        t`Pollutant`,
        t`Period`,
        t`Highest contribution`,
        t`Statistic`,
        ...verdictHeadings(),
      ],
      rows: entries.map(({ name, top, worst: own }) => [
        ...[
          name,
          nameWithUnit(top.result),
          isFall(top.result.pollutant) ? t`by season` : periodName(plainPeriod(top.result)),
        ],
        resultAmount(top.owner, top.result, ownShare(top)),
        ...(own ? [statisticName(own.verdict, own.result), ...verdictCells(own)] : Array<undefined>(5).fill(undefined)),
      ]),
      notes: [
        t`The highest contribution is the factor's own, among the receptors of its tables. The predicted value is that of all the sources of a case, for the limit that it comes nearest or passes furthest.`,
        ...verdictNotes(worst, true),
      ],
    }),
  ];
}
