import { t } from '../../../language.js';
import type { Case } from '../../../scenario/model.js';
import { allSources } from '../../../scenario/sources/kinds.js';
import { type Block, paragraph, when } from '../blocks.js';
import { inputTable } from '../by-case.js';
import { asGiven, places } from '../cells.js';
import { distinct, recordsOf } from '../uses.js';

export function recordNote(cases: readonly Case[]): Block[] {
  const used = distinct(cases, (owner) => recordsOf(owner).map(({ use, name }) => `${use}: ${name}`)).map(
    ({ item }) => item,
  );
  return when(used.length, () => [
    paragraph(t`These factors are computed from exhaust tests' records: ${used.join(t`, `)}.`),
  ]);
}

export function vertexTable(cases: readonly Case[]): Block[] {
  const parts = {
    topic: t`Coordinates`,
    caption: t`Vertices of roads, routes and areas`,
    headings: [t`Source`, t`Part`, t`Vertex`, 'x (m)', 'y (m)'],
    mostRows: 0,
  };
  return inputTable(cases, parts, (owner) =>
    allSources(owner).flatMap(({ kind, source }) => {
      const { shape, paths } = kind.outline(source);
      return (shape === 'point' ? [] : paths).flatMap((path, part) =>
        path.map(([x, y], i) => [source.name, asGiven(part + 1), asGiven(i + 1), places(x, 2), places(y, 2)]),
      );
    }),
  );
}
