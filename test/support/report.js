// A small site with a bit of everything, and readers for what the report writes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import readExcelFile from 'read-excel-file/node';
import { onTestFinished, vi } from 'vitest';
import { Picture } from '../../src/figures/picture.js';
import { HOURS, road, ROOT, runSite, scenario } from './site.js';
import { square } from './works.js';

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

const unit = { type: 'area', polygon: square(60, -40, 80), group: 'diggers' };

export const SOURCES = {
  main: road({
    traffic: {
      existing: 'traffic.csv',
      haul: { small: HOURS.map(() => 2), large: HOURS.map((hour) => (hour > 8 && hour < 18 ? 90 : 0)) },
    },
  }),
  digging: { ...unit, height: 3, machines: [{ count: 4, power: '100 kW', fuel_rate: '175 g/kWh', tier: 2 }] },
  earth: { ...unit, type: 'dust', units: 2, a: 17_000, c: 2, days_per_month: 20 },
  furnace: {
    ...{ type: 'point', at: [100, 0], height: 20, group: 'plant', emission: { NOx: '150 ppm', SPM: '0.04 g/Nm3' } },
    stack: { wet_gas: '4800 Nm3/h', dry_gas: '3917 Nm3/h', temperature: 170 },
  },
};

/** Works with lorries, machinery and dust in two cases, and then a stack in a third. */
export const project = (changes) =>
  scenario({
    pollutants: ['NO2', 'SPM', 'dust'],
    weather: {
      ...{ wind_by_hour: 'wind.csv', anemometer_height: 10, land_use: 'suburban' },
      joint_frequency: join(ROOT, 'scenarios/incinerator/joint-frequency.csv'),
      seasonal_rose: join(ROOT, 'scenarios/harbour/seasonal-rose.csv'),
    },
    background: { NOx: 0.016, NO2: 0.012, SPM: 0.015 },
    sources: SOURCES,
    receptors: { points: { school: { at: [-30, 10] }, clinic: { at: [130, -90] } } },
    cases: {
      early: { sources: { furnace: null } },
      late: { sources: { furnace: null }, scale: { haul: 3, diggers: 0.4 } },
      open: { pollutants: ['NO2', 'SPM'], sources: { main: null, digging: null, earth: null } },
    },
    ...changes,
  });

/** Rendering PNGs is most of a run's time, so a test that looks at none does without. */
export function runUndrawn(content, files, only = ['results', 'report'], options = {}) {
  const png = vi.spyOn(Picture.prototype, 'png').mockResolvedValue(Buffer.alloc(0));
  onTestFinished(() => png.mockRestore());
  return runSite(content, files, { only, ...options });
}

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

export const wordXml = (out) => zipPart(join(out, 'report.docx'), 'word/document.xml');

const ENTITIES = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const textOf = (xml) =>
  [...xml.matchAll(/<w:t(?: [^>]*)?>([^<]*)/g)]
    .map(([, text]) => text.replace(/&(\w+);/g, (_, name) => ENTITIES[name]))
    .join('');

/** The paragraphs of report.docx, those in tables included. */
export const wordText = (out) => wordXml(out).split('</w:p>').map(textOf);

/** A table's rows. A cell that is merged with the one above has that one's text. */
export function rowsIn(xml) {
  const rows = [];
  for (const row of xml.match(/<w:tr>.*?<\/w:tr>/gs)) {
    const cells = row.match(/<w:tc>.*?<\/w:tc>/gs);
    rows.push(cells.map((cell, i) => (cell.includes('<w:vMerge w:val="continue"') ? rows.at(-1)[i] : textOf(cell))));
  }
  return rows;
}

/**
 * The paragraphs and tables of report.docx in order, each with the `part` and `item` that it stands under. A table has
 * its `caption` and `notes`, unless it is one of symbols.
 */
export function readWord(out) {
  const blocks = [];
  let [part, item] = [];
  for (const xml of wordXml(out).match(/<w:tbl>.*?<\/w:tbl>|<w:p>.*?<\/w:p>/gs)) {
    if (xml.startsWith('<w:tbl>')) {
      const [rows, last] = [rowsIn(xml), blocks.at(-1)];
      const captioned = last.style === 'Caption' && { caption: last.text, headings: rows.shift(), notes: [] };
      blocks.push({ xml, part, item, rows, ...captioned });
      continue;
    }
    const [style, text] = [/<w:pStyle w:val="(\w+)"/.exec(xml)?.[1], textOf(xml)];
    if (style === 'Heading1') [part, item] = [text];
    if (style === 'Heading2') item = text;
    if (style === 'Note') blocks.findLast(({ notes }) => notes).notes.push(text);
    blocks.push({ xml, part, item, style, text });
  }
  return blocks;
}

export const styled = (blocks, name) => blocks.filter(({ style }) => style === name).map(({ text }) => text);

/** A step's arithmetic, done as a reader would. */
export function evaluated(expression) {
  const code = expression.replaceAll('×', '*').replaceAll('−', '-').replaceAll('^', '**');
  return new Function('exp', 'max', 'log10', `return ${code}`)(Math.exp, Math.max, Math.log10);
}
