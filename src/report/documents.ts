import type { CaseResult } from '../assessment/assess.js';
import { inLanguage } from '../language.js';
import { chapterOf } from './chapter/chapter.js';
import { docxBytes } from './word/document.js';
import type { Figures } from '../figures/cache.js';
import type { OutputFolder } from '../folder/output.js';
import { pageHtml } from './page/page.js';
import { workbookBytes } from './workbook.js';

/** Writes one chapter three times: for Word, for Excel and for a browser. Its language is the first case's. */
export async function writeDocuments(
  folder: OutputFolder,
  cases: readonly CaseResult[],
  figures: Figures,
  signal?: AbortSignal,
): Promise<void> {
  const inIts = <T>(job: () => T): T => inLanguage(cases[0]!.scenarioCase.language, job);
  const chapter = await inIts(() => chapterOf(cases, figures));
  await folder.add('tables.xlsx', await inIts(() => workbookBytes(chapter)));
  signal?.throwIfAborted();
  await folder.add('report.html', await inIts(() => pageHtml(chapter, cases, figures)));
  await folder.add('report.docx', await inIts(() => docxBytes(chapter, signal)));
}
