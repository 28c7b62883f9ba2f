import type { CaseResult } from '../../assessment/case-result.js';
import type { Figures } from '../../figures/cache.js';
import { t } from '../../language.js';
import { backgroundBlocks } from './background.js';
import { type Block, type Chapter, heading } from './blocks.js';
import { coefficientBlocks } from './coefficients.js';
import { comparisonBlocks } from './comparison.js';
import { mapBlocks } from './maps.js';
import { methodBlocks } from './method.js';
import { resultBlocks } from './results.js';
import { sectionWorkings } from './sections.js';
import { sourceBlocks } from './sources/sources.js';
import { weatherBlocks } from './weather.js';

/** Numbers the headings, figures and tables. Those that only the workbook holds have a series of their own. */
function numbered(blocks: readonly Block[], chapter: string | undefined): Block[] {
  const count = { part: 0, section: 0, figure: 0, table: 0, working: 0 };
  const within = (number: number): string => (chapter ? `${chapter}-${number}` : String(number));
  const labelOf = (block: Block): string | undefined => {
    if (block.kind === 'figure') return t`Figure ${within(++count.figure)}`;
    if (block.kind === 'table')
      return block.mostRows === 0 ? t`Table A${++count.working}` : t`Table ${within(++count.table)}`;
    if (block.kind !== 'heading') return undefined;
    if (block.level === 2) return `(${++count.section})`;
    count.section = 0;
    return [chapter ?? [], ++count.part].flat().join('.');
  };
  return blocks.map((block) => ({ ...block, label: labelOf(block) }));
}

/** The air-quality chapter, in the current language and in the order of published assessments. */
export async function chapterOf(results: readonly CaseResult[], figures: Figures): Promise<Chapter> {
  const cases = results.map(({ scenarioCase }) => scenarioCase);
  const { title, report } = cases[0]!;
  const parts: [string, Block[]][] = [
    [t`Method`, methodBlocks(cases)],
    [t`Weather`, weatherBlocks(cases)],
    [t`Sources and emissions`, sourceBlocks(cases)],
    [t`Background`, backgroundBlocks(cases)],
    [t`Results and evaluation`, [...resultBlocks(results), ...sectionWorkings(results)]],
    [t`Distribution`, await mapBlocks(results, figures)],
    [t`Comparison of cases`, await comparisonBlocks(results)],
    [t`Coefficients not checked against their manuals`, coefficientBlocks(cases)],
  ];
  const blocks = parts.flatMap(([name, own]) => (own.length > 0 ? [heading(name, 1), ...own] : []));
  const name = [report.chapter ?? [], t`Air quality`].flat().join(' ');
  return { title: title ? t`${name}: ${title}` : name, blocks: numbered(blocks, report.chapter) };
}
