// Tables of several cases, in which what they share is written once.
import { groups, max, range } from 'd3-array';
import { t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { type Table, table } from './blocks.js';
import type { Cell } from './cells.js';

type Parts = Omit<Table, 'kind' | 'rows'>;

/** A row, and the cases that have it. */
export interface SharedRow {
  names: string[];
  cells: Cell[];
}

function sharedRows(byCase: readonly (readonly [name: string, rows: Cell[][]])[]): SharedRow[] {
  const all = byCase.flatMap(([name, rows]) => rows.map((cells) => ({ name, cells })));
  return groups(all, ({ cells }) => JSON.stringify(cells)).flatMap(([, same]) => {
    // A case may have the same row twice, and both count.
    const counts = groups(same, ({ name }) => name);
    return range(max(counts, ([, own]) => own.length)!).map((i) => ({
      cells: same[0]!.cells,
      names: counts.filter(([, own]) => own.length > i).map(([name]) => name),
    }));
  });
}

/**
 * `all` are the cases that the table speaks of. Where every row is of the same cases there is no column for them. Several
 * that share a row get a short label, which a note explains. The column follows `keys` others.
 */
export function sharedTable(all: readonly string[], parts: Parts, rows: readonly SharedRow[], keys = 0): Table[] {
  const sets = [...new Map(rows.map(({ names }) => [JSON.stringify(names), names])).values()];
  const several = sets.filter(({ length }) => length > 1 && length < all.length).map((names) => JSON.stringify(names));
  const labelOf = (names: readonly string[]): string =>
    names.length === 1
      ? names[0]!
      : names.length === all.length
        ? t`All cases`
        : t`Shared ${several.indexOf(JSON.stringify(names)) + 1}`;
  const notes =
    sets.length > 1
      ? sets.flatMap((names) =>
          several.includes(JSON.stringify(names)) ? t`${labelOf(names)} is ${names.join(t`, `)}.` : [],
        )
      : sets.flatMap((names) => (names.length < all.length ? t`This table is for ${names.join(t`, `)}.` : []));
  return table({
    ...parts,
    headings: parts.headings.toSpliced(keys, 0, t`Case`),
    rows: rows.map(({ names, cells }) => cells.toSpliced(keys, 0, sets.length > 1 ? labelOf(names) : undefined)),
    notes: [...notes, ...(parts.notes ?? [])],
  });
}

/** A table of every case's inputs, with the rows of the same cases together. */
export function inputTable(cases: readonly Case[], parts: Parts, rowsOf: (owner: Case) => Cell[][]): Table[] {
  const rows = sharedRows(cases.map((owner) => [owner.name, rowsOf(owner)]));
  return sharedTable(
    cases.map(({ name }) => name),
    parts,
    groups(rows, ({ names }) => JSON.stringify(names)).flatMap(([, alike]) => alike),
  );
}

/** Rows that each begin with their source's name. Sources whose rows are the same share them. */
export function alikeSources(bySource: readonly (readonly [name: string, rows: Cell[][]])[]): Cell[][] {
  return groups(bySource, ([, rows]) => JSON.stringify(rows)).flatMap(([, alike]) => {
    const names = alike.map(([name]) => name);
    const parts = names.length > 4 ? names : [names.length > 1 ? t`${names.join(t`, `)} (each)` : names[0]!];
    return parts.flatMap((name) => alike[0]![1].map((row) => [name, ...row]));
  });
}
