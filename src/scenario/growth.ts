// Changes to loaded sources and backgrounds: growth to the scenario's year, and a group's scale.
import { POLLUTANTS } from '../../data/substances.js';
import { listSome } from '../faults.js';
import { t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Context } from './context.js';
import { type Background, type DustSource, HOURLY, type PointSource, type Road } from './model.js';
import type { Sources } from './sources/load.js';
import { itemOf } from './sources/point/strengths.js';

export function scaledRoad(road: Road, factorOf: (group: string) => number): Road {
  return {
    ...road,
    traffic: road.traffic.map(({ group, small, large }) => ({
      group,
      small: small.map((count) => count * factorOf(group)),
      large: large.map((count) => count * factorOf(group)),
    })),
    emissions: road.emissions.map((each) => ({
      ...each,
      byHour: each.byHour.map((value) => value * factorOf(each.group)),
    })),
  };
}

export function scaledPoint(source: PointSource, factor: number): PointSource {
  return {
    ...source,
    items: source.items.map((item) => ({
      ...item,
      ...itemOf(item.name, factor, item.rates),
      count: factor * item.count,
    })),
  };
}

const scaledDust = (source: DustSource, factor: number): DustSource => ({
  ...source,
  strength: source.strength * factor,
  dailyStrength: source.dailyStrength * factor,
});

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

/** `entry` has groups for its keys. */
export function warnOfUnknownGroups(
  entry: Entry<Record<string, unknown> | undefined>,
  groups: readonly string[],
  { inputs }: Context,
): void {
  for (const [name, { place }] of entry.entries().filter(([each]) => !groups.includes(each)))
    inputs.warnings.add(place, t`No source is in the group "${name}".`, t`The groups are ${listSome(groups)}.`);
}

/** Applies traffic growth to roads, and each group's `scale` to all its sources. */
export function adjustSources(sources: Sources, context: Context): Sources {
  const { root } = context;
  const [scales, rates] = [root.at('scale'), root.at('growth').at('traffic')].map((entry) => {
    warnOfUnknownGroups(entry, sources.groups, context);
    return new Map(entry.entries().map(([name, { value }]) => [name, value]));
  }) as [Map<string, number>, Map<string, number>];
  if (scales.size + rates.size === 0) return sources;
  const scaleOf = (group: string): number => scales.get(group) ?? 1;
  const onRoads = new Map(sources.groups.map((group) => [group, scaleOf(group) * grown(rates.get(group), context)]));
  return {
    ...sources,
    roads: sources.roads.map((road) => scaledRoad(road, (group) => onRoads.get(group)!)),
    points: sources.points.map((each) => scaledPoint(each, scaleOf(each.group))),
    dust: sources.dust.map((each) => scaledDust(each, scaleOf(each.group))),
  };
}

export function grownBackground(background: Background, context: Context): Background {
  const rates = context.root.at('growth').at('background').value ?? {};
  const changed = POLLUTANTS.filter((each) => background[each] !== undefined).map(
    (each) => [each, background[each]! * grown(rates[each], context)] as const,
  );
  // A mean that is one of the measured ones keeps its hours.
  const measured = context.measured
    .filter(({ pollutant, mean }) => background[pollutant] === mean)
    .map((each) => [each.pollutant, each] as const);
  return { ...background, ...Object.fromEntries(changed), [HOURLY]: Object.fromEntries(measured) };
}
