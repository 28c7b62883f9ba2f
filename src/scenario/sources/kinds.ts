// The kinds of source, and the ways to walk them.
import { type Case, EXISTING, type Kind, type SourceOf, type Sources } from '../model.js';
import { DUST_KIND } from './dust/kind.js';
import type { SourceKind } from './kind.js';
import { POINT_KIND } from './point/kind.js';
import { ROAD_KIND } from './road/kind.js';

export const KINDS: { [K in Kind]: SourceKind<SourceOf[K]> } = {
  roads: ROAD_KIND,
  points: POINT_KIND,
  dust: DUST_KIND,
};

type Source = SourceOf[Kind];

/** All the kinds, or those that do or do not give the fall. */
export function kindsOf(givesFall?: boolean): Kind[] {
  return (Object.keys(KINDS) as Kind[]).filter((key) => KINDS[key].givesFall === (givesFall ?? KINDS[key].givesFall));
}

export function allSources(
  sources: Sources,
  givesFall?: boolean,
): { key: Kind; kind: SourceKind<Source>; source: Source }[] {
  return kindsOf(givesFall).flatMap((key) => sources[key].map((source) => ({ key, kind: KINDS[key], source })));
}

/** A stage's table: what it does with one source of each kind. */
export type ByKind<R> = { [K in Kind]: (source: SourceOf[K]) => R };

export function overSources<R>(sources: Sources, table: ByKind<R>, givesFall?: boolean): R[] {
  return allSources(sources, givesFall).map(({ key, source }) => (table[key] as (source: Source) => R)(source));
}

/** Sources from a list for each kind. */
export function sourcesOf(listOf: (key: Kind) => Source[]): Sources {
  return Object.fromEntries(kindsOf().map((key) => [key, listOf(key)])) as Sources;
}

export function changedSources(
  sources: Sources,
  change: (source: Source, kind: SourceKind<Source>) => Source,
): Sources {
  return sourcesOf((key) => sources[key].map((source) => change(source, KINDS[key])));
}

/** A case with its sources changed one for one, and its sections on the changed roads. */
export function withSources(owner: Case, sources: Sources): Case {
  const twins = new Map(owner.roads.map((road, i) => [road, sources.roads[i]!]));
  return {
    ...owner,
    ...sources,
    receptors: owner.receptors.map(({ section, ...rest }) => ({
      ...rest,
      section: section && {
        ...section,
        road: twins.get(section.road)!,
        street: section.street.map((road) => twins.get(road)!),
      },
    })),
  };
}

/** The groups that give the fall, or those that give what is in the air. */
export const groupsGiving = (sources: Sources, givesFall: boolean): Set<string> =>
  new Set(allSources(sources, givesFall).flatMap(({ kind, source }) => kind.groups(source)));

/** Whether the project is a part, and not the whole, of what gives the fall or of what is in the air. */
export function hasOwnShare(sources: Sources, givesFall: boolean): boolean {
  const groups = groupsGiving(sources, givesFall);
  return groups.has(EXISTING) && groups.size > 1;
}
