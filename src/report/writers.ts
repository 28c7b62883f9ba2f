// The chapter and its writers, which are slow to load, so that one import can put them all off.

export { chapterOf } from './chapter/chapter.js';
export { pageHtml } from './page/page.js';
export { docxBytes } from './word/document.js';
export { workbookBytes } from './workbook.js';
export { indexHtml } from './page/index.js';
