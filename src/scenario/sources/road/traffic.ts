import { profileOf, readCensus } from '../../../emissions/census.js';
import { type Profile, readProfile } from '../../../emissions/profile.js';
import type { ByClass, Counts, Traffic } from '../../../emissions/road-emission.js';
import { readTrafficTable, trafficOf } from '../../../emissions/traffic-table.js';
import { gather, mapAllAsync, type Place, refuse } from '../../../faults.js';
import { t } from '../../../language.js';
import { Inputs } from '../../../tables/files.js';
import type { Entry } from '../../../tables/yaml/entry.js';
import type { Context } from '../../context.js';
import type { CensusSpec, ProfileSpec, TrafficSpec } from '../../schema/traffic.js';

async function loadSection(entry: Entry<CensusSpec>, profile: Profile | undefined, inputs: Inputs): Promise<Traffic> {
  const { place } = entry;
  const chosen = { city: entry.at('city').value?.toString(), section: String(entry.at('section').value), place };
  return (await readCensus(entry.at('census').tableRef(), [chosen], { profile, place }, inputs))[0]!;
}

export async function loadProfile(
  entry: Entry<ProfileSpec | undefined>,
  { inputs }: Context,
): Promise<Profile | undefined> {
  if (!entry.given) return undefined;
  if (entry.namesFile) return readProfile(entry.tableRef(), inputs);
  return profileOf(await loadSection(entry.as(), undefined, inputs), entry.place);
}

/** Hourly counts as they are, or daily totals spread by a profile. */
export function spreadTraffic(counts: ByClass<number | number[]>, profile: Profile | undefined, place: Place): Traffic {
  const hourly = (vehicleClass: keyof Counts): number[] => {
    const count = counts[vehicleClass];
    if (Array.isArray(count)) return count;
    if (!profile && count > 0) {
      refuse(
        place,
        t`${count} vehicles is a day's total, with nothing to say when they run.`,
        t`Add a \`profile\` table.`,
      );
    }
    return profile?.[vehicleClass].map((share) => share * count) ?? Array<number>(24).fill(0);
  };
  return { small: hourly('small'), large: hourly('large') };
}

export function groupsOf<T>(traffic: Entry<Record<string, T>>): [group: string, entry: Entry<T>][] {
  const groups = traffic.entries();
  return groups.length > 0 ? groups : traffic.refuse(t`There is no traffic.`, t`Add a group, or remove the source.`);
}

type ByDay = { weekday: unknown; holiday: unknown; holidays_per_year: number };

export function isByDay(entry: Entry<unknown>): boolean {
  return !entry.namesFile && entry.as<ByDay>().at('holidays_per_year').given;
}

/** The year's mean day on each link, from its weekday and its holiday. */
export async function weightedByDay(
  entry: Entry<unknown>,
  load: (day: Entry<unknown>) => Promise<Traffic[]>,
): Promise<Traffic[]> {
  const days = entry.as<ByDay>();
  const part = days.value.holidays_per_year / 365;
  const { weekday, holiday } = await gather({
    weekday: () => load(days.at('weekday')),
    holiday: () => load(days.at('holiday')),
  });
  return weekday.map((traffic, link) => {
    const mixed = (key: keyof Counts): number[] =>
      traffic[key].map((count, i) => (1 - part) * count + part * holiday[link]![key][i]!);
    const both = { weekday: traffic, holiday: holiday[link]!, holidaysPerYear: days.value.holidays_per_year };
    return { small: mixed('small'), large: mixed('large'), days: both };
  });
}

/** One group's traffic on one road, in any of its forms. */
async function loadTraffic(entry: Entry<TrafficSpec>, context: Context): Promise<Traffic> {
  const { inputs } = context;
  if (isByDay(entry)) return (await weightedByDay(entry, async (day) => [await loadTraffic(day.as(), context)]))[0]!;
  const spec = entry.value;
  if (typeof spec === 'string' || 'file' in spec) {
    return trafficOf(
      await readTrafficTable(entry.tableRef(), inputs),
      inputs,
      typeof spec === 'string' ? undefined : spec.motorcycles,
    );
  }
  const profile = await loadProfile(entry.as<{ profile?: ProfileSpec }>().at('profile'), context);
  if ('census' in spec) return loadSection(entry.as(), profile, inputs);
  if ('small' in spec) return spreadTraffic(spec, profile, entry.place);
  if (spec.large_percent > 0 && spec.large_percent < 1) {
    inputs.warnings.add(
      entry.place,
      t`Large vehicles are ${spec.large_percent}% of the traffic, which looks like a fraction.`,
      t`Write 15 for 15%.`,
    );
  }
  const large = (spec.daily * spec.large_percent) / 100;
  return spreadTraffic({ small: spec.daily - large, large }, profile, entry.place);
}

export function loadGroups(
  entry: Entry<Record<string, TrafficSpec>>,
  context: Context,
): Promise<(readonly [group: string, Traffic])[]> {
  return mapAllAsync(groupsOf(entry), async ([group, each]) => [group, await loadTraffic(each, context)] as const);
}
