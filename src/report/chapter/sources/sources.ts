import { t } from '../../../language.js';
import type { Case } from '../../../scenario/model.js';
import { adjustmentBlocks } from './adjustments.js';
import { asGiven, type Block, inputTable, paragraph, places, when } from '../blocks.js';
import { roadBlocks } from './roads.js';
import { distinct, recordsOf, usesOf } from '../uses.js';
import { dustBlocks, pointBlocks } from './points.js';

function recordNote(cases: readonly Case[]): Block[] {
  const used = distinct(cases, (owner) => recordsOf(owner).map(({ use, name }) => `${use}: ${name}`)).map(
    ({ item }) => item,
  );
  return when(used.length, () => [
    paragraph(t`These factors are computed from exhaust tests' records: ${used.join(t`, `)}.`),
  ]);
}

function vertexTable(cases: readonly Case[]): Block[] {
  const parts = {
    topic: t`Coordinates`,
    caption: t`Vertices of roads, routes and areas`,
    headings: [t`Source`, t`Part`, t`Vertex`, 'x (m)', 'y (m)'],
    mostRows: 0,
  };
  return inputTable(cases, parts, ({ roads, points, dust }) =>
    [
      ...roads.map(({ name, paths }) => ({ name, outline: paths })),
      ...points,
      ...dust.map(({ source, outline }) => ({ name: source, outline })),
    ].flatMap(({ name, outline }) =>
      outline.flatMap((path, part) =>
        path.map(([x, y], i) => [name, asGiven(part + 1), asGiven(i + 1), places(x, 2), places(y, 2)]),
      ),
    ),
  );
}

export function sourceBlocks(cases: readonly Case[]): Block[] {
  const uses = usesOf(cases);
  return [
    ...adjustmentBlocks(cases),
    ...when(uses.roads, () => roadBlocks(cases)),
    ...when(uses.points, () => pointBlocks(cases)),
    ...when(uses.dust, () => dustBlocks(cases)),
    ...recordNote(cases),
    ...vertexTable(cases),
  ];
}
