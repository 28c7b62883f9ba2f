import { MARGIN_MM, PAPERS } from '../../../data/paper.js';

const sheets = Object.keys(PAPERS).flatMap((paper) =>
  ['portrait', 'landscape'].map(
    (way) => `@page ${paper}-${way} { size: ${paper} ${way}; }\n.${paper}-${way} { page: ${paper}-${way}; }`,
  ),
);

export const STYLE = `
body { font: 15px/1.65 'BIZ UDPGothic', Meiryo, 'Hiragino Sans', 'Noto Sans CJK JP', sans-serif; color: #1a1a1a;
  max-width: 1040px; margin: 0 auto; padding: 0 16px 48px; overflow-wrap: break-word; }
h1 { font-size: 1.5em; }
h2 { font-size: 1.25em; border-bottom: 1px solid #999; margin-top: 2em; }
h3 { font-size: 1.05em; }
h4 { font-size: 1em; margin: 1em 0 0.3em; }
h2, h3, h4, caption { break-after: avoid; }
.switches, #legend, nav { display: flex; flex-wrap: wrap; gap: 4px 18px; margin: 8px 0; }
select { font: inherit; max-width: 22em; }
#map { height: min(68vh, 640px); min-height: 380px; border: 1px solid #999; background: #f4f4f4; cursor: crosshair; }
#value { display: block; min-height: 1.65em; font-weight: bold; white-space: pre-wrap; }
#legend { font-size: 13px; }
#legend i { display: inline-block; width: 18px; height: 12px; margin-right: 4px; border: 1px solid #555; opacity: 0.75; }
.receptor { background: #fff; border: 3px solid #0b3d91; border-radius: 50%; box-sizing: border-box; }
.exceeded { background: #000; border-color: #d55e00; border-radius: 0; }
.leaflet-popup-content h3, .leaflet-popup-content p { margin: 2px 0; }
.leaflet-popup-content table { width: 96%; margin-top: 8px; table-layout: fixed; }
.leaflet-popup-content td + td, .number { text-align: right; white-space: nowrap; }
.table { overflow-x: auto; margin: 1.2em 0; }
table { border-collapse: collapse; margin: 0 auto; font-size: 0.87em; line-height: 1.35; }
.table table { min-width: 55%; }
table.wide { font-size: 0.72em; }
th, td { border: 1px solid #888; padding: 0.2em 0.5em; }
.wide th, .wide td { padding: 0.15em 0.25em; }
th { background: #eee; font-weight: normal; }
.none { text-align: center; }
tr, figure, .short { break-inside: avoid; }
caption, figcaption { font-weight: bold; text-align: center; padding: 4px; font-size: 0.95rem; }
figure { margin: 1.2em 0; }
figure svg { display: block; margin: auto; max-width: 100%; height: auto; }
.formula { margin: 0.6em 0 0.6em 2.5em; overflow: auto hidden; }
math { width: fit-content; font-family: 'Cambria Math', 'STIX Two Math', math; font-size: 1.1em; }
dl { display: grid; grid-template-columns: 7em auto; margin: 0.5em 0 0.5em 3.5em; font-size: 0.87em; }
dt { font-family: Cambria, 'Times New Roman', serif; font-style: italic; }
dd { margin: 0; }
.item { display: list-item; margin: 0.2em 0 0.2em 2em; }
.blank { background: #fff200; }
.note { font-size: 0.8em; margin: 2px 0; }
@page { size: A4; margin: ${MARGIN_MM}mm; }
${sheets.join('\n')}
@media print {
  body { font-size: 9.5pt; max-width: none; padding: 0; }
  .screen { display: none; }
  h2 { margin: 4mm 0 1mm; }
  .table { overflow: visible; }
  caption, figcaption { font-size: 9pt; }
  figure { margin: 2mm 0; }
  figure svg { max-width: none; }
}
`;
