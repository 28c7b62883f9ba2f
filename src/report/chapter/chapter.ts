import type { CaseResult } from '../../assessment/case-result.js';
import { Figures } from '../../figures/cache.js';
import { locationPicture } from '../../figures/map/location.js';
import { t } from '../../language.js';
import { assembled, repeatFinder } from './assemble.js';
import { type Chapter, under } from './blocks.js';
import { coefficientBlocks } from './coefficients.js';
import { comparisonBlocks } from './comparison.js';
import { combinedBlocks, factorBlocks } from './parts/factor.js';
import { presentBlocks } from './parts/present.js';
import { summaryBlocks } from './parts/summary.js';
import { allVerdicts } from './results/evaluation.js';
import { vertexTable } from './sources/sources.js';
import { studyOf } from './study.js';
import { sectionWorkings } from './workings/sections.js';

/** The air-quality chapter, in the current language and in the order of published assessments. */
export async function chapterOf(results: readonly CaseResult[], figures: Figures): Promise<Chapter> {
  const cases = results.map(({ scenarioCase }) => scenarioCase);
  const { title, report } = cases[0]!;
  const study = studyOf(results);
  const shared = { figures, location: locationPicture(cases), withoutRepeats: repeatFinder() };
  const parts = presentBlocks(cases);
  for (const factor of study.factors) parts.push(...(await factorBlocks(factor, shared)));
  parts.push(...(await combinedBlocks(study, shared)), ...summaryBlocks(study));
  const extras = [
    ...under(t`Comparison of cases`, await comparisonBlocks(results), 2),
    ...under(t`Coefficients not checked against their manuals`, coefficientBlocks(cases), 2),
    ...[...allVerdicts(results), ...sectionWorkings(results), ...vertexTable(cases)],
  ];
  const name = [report.chapter ?? [], t`Air quality`].flat().join(' ');
  return {
    title: title ? t`${name}: ${title}` : name,
    number: report.chapter,
    blocks: assembled(parts, extras, report.chapter),
  };
}
