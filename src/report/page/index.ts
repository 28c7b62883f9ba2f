// index.html: the way into the output folder.
import { escapeXml as escaped } from '../../figures/svg.js';
import { currentLanguage, t } from '../../language.js';

/** The three documents first, and then each other file or folder that a run may write. */
const entries = (formats: string): [name: string, meaning: string][] => [
  ['report.docx', t`The chapter. Add your mitigation where it is marked, and hand it in.`],
  ['tables.xlsx', t`Every table of the chapter, and the working tables for redoing it.`],
  ['report.html', t`A map to explore, and the chapter in a browser.`],
  ['results.csv', t`Every value, unrounded.`],
  ['verdicts.csv', t`Each value against each limit.`],
  ['emissions.csv', t`What each source emits.`],
  ['one-hour.csv', t`The weather behind each one-hour value.`],
  ['hours-over.csv', t`The hours over each threshold.`],
  ['maps/', t`Each map on a whole sheet, as PNG and SVG, and its contours for GIS or CAD as ${formats}.`],
  ['sections/', t`Concentration against distance from each road.`],
  ['axes/', t`Concentration against distance from the stacks.`],
  ['grids/', t`The grids' values as GeoTIFF, for GIS.`],
  ['hourly/', t`Each receptor's hours.`],
  ['fits/', t`The fitted conversions.`],
  ['run.json', t`The record of the inputs, the coefficients and the warnings.`],
];

/** `files` are those of the run, but for its record. */
export function indexHtml(title: string, files: readonly string[]): string {
  const formats = ['GeoJSON', 'KML', 'DXF'].filter((format) =>
    files.some((each) => each.startsWith('maps/') && each.endsWith(`.${format.toLowerCase()}`)),
  );
  const rows = entries(formats.join(', '))
    .filter(([name]) => name === 'run.json' || files.some((each) => each.startsWith(name)))
    .map(([name, meaning]) => `<tr><td><a href="${name}">${name}</a><td>${escaped(meaning)}`);
  const name = escaped(title || t`Air quality`);
  return `<!doctype html>
<html lang="${currentLanguage()}">
<meta charset="utf-8">
<title>${name}</title>
<style>body { font: 15px/1.7 'BIZ UDPGothic', Meiryo, sans-serif; max-width: 52em; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.4em; } h2 { font-size: 1em; margin-top: 2em; } td:first-child { width: 9em; } .first a { font-weight: bold; }</style>
<h1>${name}</h1>
<table class="first">${rows.slice(0, 3).join('\n')}</table>
<h2>${escaped(t`The rest is for checking, and for GIS`)}</h2>
<table>${rows.slice(3).join('\n')}</table>
</html>
`;
}
