// report.html: the map and the chapter in one file, which asks nothing of the network.
import { readFile } from 'node:fs/promises';
import type { CaseResult } from '../../assessment/case-result.js';
import type { Figures } from '../../figures/cache.js';
import type { Picture } from '../../figures/picture.js';
import { escapeXml as escaped, UNITS_PER_MM } from '../../figures/svg.js';
import { currentLanguage, t } from '../../language.js';
import { packagedFile } from '../../package.js';
import {
  type Block,
  type Chapter,
  KEPT_ROWS,
  pageOf,
  rowSpans,
  shownBlocks,
  shownPart,
  type Table,
} from '../chapter/blocks.js';
import { type Cell, cellText } from '../chapter/cells.js';
import { mathMarkup, symbolRuns } from '../math.js';
import { pageData } from './data.js';
import { STYLE } from './style.js';

/** The browser itself then refuses every request but that for GSI's tiles. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: https://cyberjapandata.gsi.go.jp";

function tableHtml(table: Table, index: number): string {
  const { rows, notes } = shownPart(table);
  const spans = rowSpans(rows);
  const cell = (each: Cell, span: number): string =>
    span === 0
      ? ''
      : `<td${span > 1 ? ` rowspan="${span}"` : ''}${typeof each === 'string' ? '' : ` class="${each ? 'number' : 'none'}"`}>${escaped(cellText(each))}`;
  return [
    `<div id="part-${index}" class="table${rows.length <= KEPT_ROWS ? ' short' : ''}"><table${table.headings.length > 10 ? ' class="wide"' : ''}>`,
    `<caption>${escaped(`${table.label} ${table.caption}`)}</caption>`,
    `<thead><tr>${table.headings.map((each) => `<th>${escaped(each)}`).join('')}</thead>`,
    `<tbody>${rows.map((row, r) => `<tr>${row.map((each, i) => cell(each, spans[r]![i]!)).join('')}`).join('\n')}</tbody></table>`,
    ...notes.map((note) => `<p class="note">${escaped(t`Note: ${note}`)}</p>`),
    '</div>',
  ].join('\n');
}

/** A picture without its sheet's margins. A base map that the page already holds is not repeated. */
function inlineSvg({ svg, contentMm: { left, top, width, height } }: Picture, held: Set<string>): string {
  const box = [left, top, width, height].map((mm) => mm * UNITS_PER_MM).join(' ');
  return svg
    .replace(
      /width="\S+" height="\S+" viewBox="[^"]*"/,
      `role="img" width="${width}mm" height="${height}mm" viewBox="${box}"`,
    )
    .replace(/<defs><image id="([^"]*)"[^>]*><\/defs>/g, (whole, id: string) =>
      held.has(id) ? '' : (held.add(id), whole),
    );
}

function blockHtml(block: Block, index: number, blocks: readonly Block[], held: Set<string>): string {
  const { paper, orientation } = pageOf(blocks, index);
  const sheet = paper === 'A4' && orientation === 'portrait' ? '' : ` class="${paper}-${orientation}"`;
  switch (block.kind) {
    case 'heading':
      return `<h${block.level + 1} id="part-${index}"${sheet}>${escaped([block.label ?? [], block.text].flat().join(' '))}</h${block.level + 1}>`;
    case 'paragraph': {
      const runs = block.runs.map((each) =>
        typeof each === 'string'
          ? escaped(each)
          : `<a href="#part-${blocks.indexOf(each)}">${escaped(each.label!)}</a>`,
      );
      return `<p${block.role ? ` class="${block.role}"` : ''}>${runs.join('')}</p>`;
    }
    case 'formula':
      return `<div class="formula">${mathMarkup(block.tex)}</div>`;
    case 'symbols': {
      const symbolHtml = (symbol: string): string =>
        symbolRuns(symbol)
          .map(({ text, isLowered }) => (isLowered ? `<sub>${text}</sub>` : escaped(text)))
          .join('');
      return `<dl>${block.rows.map(({ symbol, meaning }) => `<dt>${symbolHtml(symbol)}<dd>${escaped(meaning)}`).join('')}</dl>`;
    }
    case 'figure':
      return `<figure id="part-${index}"${sheet}>${inlineSvg(block.picture, held)}<figcaption>${escaped(`${block.label} ${block.caption}`)}</figcaption></figure>`;
    case 'table':
      return tableHtml(block, index);
  }
}

async function inlined(specifier: string): Promise<string> {
  return (await readFile(packagedFile(specifier), 'utf8')).replace(/^\/\/# sourceMappingURL.*/m, '');
}

export async function pageHtml(
  { title, blocks: all }: Chapter,
  cases: readonly CaseResult[],
  figures: Figures,
): Promise<string> {
  const blocks = shownBlocks(all);
  const { data, notes } = pageData(cases, figures);
  const held = new Set<string>();
  const box = (id: string, label: string): string => `<label>${label} <select id="${id}"></select></label>`;
  const links = blocks.flatMap((block, i) =>
    block.kind === 'heading' && block.level === 1 ? [`<a href="#part-${i}">${escaped(block.text)}</a>`] : [],
  );
  return `<!doctype html>
<html lang="${currentLanguage()}">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
<style>${(await inlined('leaflet/dist/leaflet.css')).replace(/^.*url\(.*$/gm, '')}${STYLE}</style>
<h1>${escaped(title)}</h1>
<section class="screen">
<div class="switches">${box('case', t`Case`)}${box('pollutant', t`Pollutant`)}${box('statistic', t`Statistic`)}</div>
<output id="value"></output>
<div id="map"></div>
<div id="legend"></div>
${notes.map((note) => `<p class="note">${escaped(note)}</p>`).join('')}
<nav>${links.join('')}</nav>
</section>
${blocks.map((block, i) => blockHtml(block, i, blocks, held)).join('\n')}
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${await inlined('leaflet/dist/leaflet.js')}</script>
<script>${data.cases.every(({ crs }) => crs) ? await inlined('proj4/dist/proj4.js') : ''}</script>
<script type="module">${await inlined('#page')}</script>
</html>
`;
}
