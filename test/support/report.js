// A small site with a bit of everything, and readers for what the report writes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { parseHTML } from 'linkedom';
import readExcelFile from 'read-excel-file/node';
import { road, scenario } from './site.js';

export const NAMES = ['</script><b id="x">', '=1+1', '../x', '$& _x0041_ {0}'];

export const town = (changes) =>
  scenario({
    pollutants: ['NO2', 'SPM'],
    background: { NOx: 0.016, NO2: 0.012, SPM: 0.015 },
    sources: { main: road({ traffic: { existing: 'traffic.csv', project: 'traffic.csv' } }) },
    receptors: {
      points: { school: { at: [-30, 10] } },
      sections: { km3: { road: 'main', at: [0, 0], offsets: { west: -6, east: 6 } } },
      grid: { x: [-200, 200], y: [-100, 100], spacing: 10 },
    },
    ...changes,
  });

/** Every kind of name is one that could be run, or could break out. */
export const oddlyNamed = () =>
  town({
    title: NAMES[0],
    crs: 'EPSG:6677',
    sources: { [NAMES[0]]: road({ traffic: { existing: 'traffic.csv', [NAMES[1]]: 'traffic.csv' } }) },
    receptors: {
      points: Object.fromEntries(NAMES.map((name, i) => [name, { at: [-150 + 40 * i, 50] }])),
      sections: { '../x': { road: NAMES[0], at: [0, 0], offsets: { a: -6 } } },
      grid: { x: [-200, 200], y: [-100, 100], spacing: 10 },
    },
    cases: { '=2+2': {}, less: { scale: { existing: 0.5 } } },
  });

/** Each sheet's caption, and its rows as objects by heading. */
export async function readWorkbook(out) {
  const sheets = (await readExcelFile(join(out, 'tables.xlsx'))).slice(1);
  return sheets.map(({ data: [[caption], headings, ...rows] }) => {
    const end = rows.findIndex((row) => row.every((cell) => cell === null));
    return {
      caption,
      rows: (end < 0 ? rows : rows.slice(0, end)).map((row) =>
        Object.fromEntries(headings.map((each, i) => [each, row[i]])),
      ),
    };
  });
}

export const zipPart = (file, name) => strFromU8(unzipSync(readFileSync(file))[name]);

/** The paragraphs of report.docx, those in tables included. */
export function wordText(out) {
  const xml = zipPart(join(out, 'report.docx'), 'word/document.xml');
  const decoded = (text) => parseHTML(`<p>${text}</p>`).document.querySelector('p').textContent;
  return xml
    .split('</w:p>')
    .map((part) =>
      decoded([...part.matchAll(/<w:t[ >][^<]*/g)].map(([run]) => run.slice(run.indexOf('>') + 1)).join('')),
    );
}
