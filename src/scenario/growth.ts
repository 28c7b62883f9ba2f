// Changes to loaded sources and backgrounds: growth to the scenario's year, and a group's scale.
import { type Pollutant, POLLUTANTS } from '../../data/substances.js';
import { listSome } from '../faults.js';
import { t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import { childOf, type Tree } from '../tables/yaml/tree.js';
import type { Context } from './context.js';
import { type Background, HOURLY } from './model.js';
import { andOwn } from './pollutants.js';
import { changedSources } from './sources/kinds.js';
import type { LoadedSources } from './sources/load.js';

/** What so many percent a year come to, from `growth.from` to the scenario's year: (1 + p/100)^years. */
function grown(percent: number | undefined, { root }: Context): number {
  if (percent === undefined) return 1;
  const year =
    root.at('year').value ??
    root
      .at('growth')
      .refuse(t`Growth needs the year to grow to.`, t`Add \`year\` at the top of the scenario, or in each case.`);
  return (1 + percent / 100) ** (year - root.at('growth').at('from').value!);
}

/** `entry` has groups for its keys, and lies at `path`. One that all cases share may name a group of another case. */
export function warnOfUnknownGroups(
  entry: Entry<Record<string, unknown> | undefined>,
  path: readonly string[],
  groups: readonly string[],
  { inputs, patch, namedGroups }: Context,
): void {
  const isForOthers = (name: string): boolean =>
    namedGroups.has(name) && ![...path, name].reduce<Tree | undefined>(childOf, patch);
  for (const [name, { place }] of entry.entries().filter(([each]) => !groups.includes(each) && !isForOthers(each)))
    inputs.warnings.add(place, t`No source is in the group "${name}".`, t`The groups are ${listSome(groups)}.`);
}

/** Applies traffic growth to roads and car parks, and each group's `scale` to all its sources. */
export function adjustSources(sources: LoadedSources, context: Context): LoadedSources {
  const { root } = context;
  const byGroup = (entry: Entry<Record<string, number> | undefined>, ...path: string[]): Map<string, number> => {
    warnOfUnknownGroups(entry, path, sources.groups, context);
    return new Map(entry.entries().map(([name, { value }]) => [name, value]));
  };
  const scales = byGroup(root.at('scale'), 'scale');
  const rates = byGroup(root.at('growth').at('traffic'), 'growth', 'traffic');
  if (scales.size + rates.size === 0) return sources;
  const scaleOf = (group: string): number => scales.get(group) ?? 1;
  const growths = new Map(sources.groups.map((group) => [group, grown(rates.get(group), context)]));
  const growthOf = (group: string): number => growths.get(group)!;
  return { ...sources, ...changedSources(sources, (source, kind) => kind.scaled(source, scaleOf, growthOf)) };
}

export function grownBackground(background: Background, context: Context): Background {
  const rates: Partial<Record<Pollutant, number>> = context.root.at('growth').at('background').value ?? {};
  const changed = andOwn(POLLUTANTS, context.root)
    .filter((each) => background[each] !== undefined)
    .map((each) => [each, background[each]! * grown(rates[each], context)] as const);
  // A mean that is one of the measured ones keeps its hours.
  const measured = context.measured
    .filter(({ pollutant, mean }) => background[pollutant] === mean)
    .map((each) => [each.pollutant, each] as const);
  return { ...background, ...Object.fromEntries(changed), [HOURLY]: Object.fromEntries(measured) };
}
