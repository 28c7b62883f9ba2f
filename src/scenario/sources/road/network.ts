import type { z } from 'zod';
import { LIMITS } from '../../../../data/limits.js';
import { readCensus } from '../../../emissions/census.js';
import type { Traffic } from '../../../emissions/road-emission.js';
import { readTrafficTable, trafficOf } from '../../../emissions/traffic-table.js';
import { gather, listSome, mapAll, mapAllAsync, refuse } from '../../../faults.js';
import type { Feature } from '../../../geometry/features/feature.js';
import { later, t, translate } from '../../../language.js';
import type { SheetRow } from '../../../tables/rows.js';
import { keyOf, parseNumber, plain } from '../../../tables/text.js';
import type { Entry } from '../../../tables/yaml/entry.js';
import type { Context } from '../../context.js';
import { checkCount } from '../../limits.js';
import type { Road, RoadFactors } from '../../model.js';
import { factor, gradient, speed } from '../../schema/factors.js';
import { crossSection, type CrossSection, type NetworkSpec } from '../../schema/roads.js';
import { vehicles } from '../../schema/traffic.js';
import { loadRoadWind } from '../../weather.js';
import { loadFactors, outrightFactors } from './factors.js';
import * as roads from './load.js';
import { groupsOf, isByDay, loadProfile, spreadTraffic, weightedByDay } from './traffic.js';
import { loadFeatures } from '../../features.js';

/** GIS attribute tables often hold numbers, lists and truth values as text. */
function fromText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(fromText);
  if (typeof value !== 'string') return value ?? undefined;
  const text = plain(value);
  const items = text.replace(/^\[|\]$/g, '').split(/\s*[,;\s]\s*/);
  if (items.length > 3) return items.map(fromText);
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  return text === '' ? undefined : (parseNumber(text) ?? text);
}

function optionalProperty<T>(link: Feature, name: string, schema: z.ZodType<T>): T | undefined {
  const written = link.property(name);
  const value = fromText(written);
  if (value === undefined || schema.safeParse(value).success) return value as T | undefined;
  const shown = JSON.stringify(written).slice(0, 60);
  return refuse(link.place, t`The property "${name}" cannot be ${shown}.`, t`Write ${translate(schema.description!)}.`);
}

function property<T>(link: Feature, name: string, schema: z.ZodType<T>): T {
  const value = optionalProperty(link, name, schema);
  if (value !== undefined) return value;
  const others = listSome(Object.keys(link.properties).filter((each) => each !== name));
  return refuse(
    link.place,
    others ? t`The link has no "${name}": it has ${others}.` : t`The link has no "${name}": it has nothing.`,
    t`Add ${translate(schema.description!)}.`,
  );
}

type TrafficSpec = NetworkSpec['traffic'][string];

/** Joins one table of all links' hours to the links, by the property and column `key`. */
async function joinTraffic(
  entry: Entry<Extract<TrafficSpec, { key: string }>>,
  links: Feature[],
  { inputs }: Context,
): Promise<Traffic[]> {
  const key = entry.at('key');
  const { table, counts } = await readTrafficTable(entry.tableRef(), inputs);
  const position = table.positionOf(key.value, key.place);
  const byLink = table.labelledBy(position);
  const rowsOf = (name: string): SheetRow[] => byLink.find(name, key.place, inputs.warnings);
  const used = new Set(links.map((link) => rowsOf(link.label(key.value))));
  const unused = byLink.labels.filter((name) => !used.has(rowsOf(name)));
  if (unused.length > 0) {
    inputs.warnings.add(
      table.place,
      t`No link has ${key.value} = ${listSome(unused)}.`,
      t`Those rows are not counted.`,
    );
  }
  return mapAll(links, (link) => {
    const name = link.label(key.value);
    if (name === '')
      refuse(link.place, t`The link has no "${key.value}".`, t`Add it, so that its traffic can be found.`);
    const rows = rowsOf(name);
    if (rows.length === 0)
      refuse(link.place, t`"${table.place.file}" has no rows with ${key.value} = ${name}.`, t`Add its 24 hours.`);
    return trafficOf({ table: table.subset(rows, position), counts }, inputs, entry.at('motorcycles').value);
  });
}

/** Each link's traffic from the census, by the section's number in a property. `city` is a code, or a property too. */
async function censusTraffic(
  entry: Entry<Extract<TrafficSpec, { section: string }>>,
  links: Feature[],
  context: Context,
): Promise<Traffic[]> {
  const [key, city] = [entry.at('section').value, entry.at('city').value?.toString()];
  const labelOf = (link: Feature, name: string): string =>
    link.label(name) ||
    refuse(
      link.place,
      t`The link has no "${name}".`,
      t`Add it, so that its traffic can be found. Put links that the census does not count in a network of their own.`,
    );
  if (links.every((link) => link.label(key) === ''))
    entry
      .at('section')
      .refuse(t`No link has a property "${key}".`, t`The first has ${listSome(Object.keys(links[0]!.properties))}.`);
  const sections = mapAll(links, (link) => ({
    section: labelOf(link, key),
    city: city === undefined || parseNumber(city) !== undefined ? city : labelOf(link, city),
    place: link.place,
  }));
  const profile = await loadProfile(entry.at('profile'), context);
  return readCensus(entry.at('census').tableRef(), sections, { profile, place: entry.place }, context.inputs);
}

/** One group's traffic on each link. */
async function loadTraffic(entry: Entry<TrafficSpec>, links: Feature[], context: Context): Promise<Traffic[]> {
  if (isByDay(entry)) return weightedByDay(entry, (day) => loadTraffic(day.as(), links, context));
  if (entry.namesFile) return joinTraffic(entry.as(), links, context);
  if (entry.as<{ census?: unknown }>().at('census').given) return censusTraffic(entry.as(), links, context);
  const spec = entry.as<Extract<TrafficSpec, { large: string }>>();
  const { small, large } = spec.value;
  const profile = await loadProfile(spec.at('profile'), context);
  return mapAll(links, (link) => {
    const counts = { small: property(link, small, vehicles), large: property(link, large, vehicles) };
    return spreadTraffic(counts, profile, link.place);
  });
}

function linkShapes(entry: Entry<NetworkSpec>, links: Feature[], context: Context): roads.Shape[] {
  const names = entry.at('properties').value ?? {};
  const defaults = roads.crossSectionOf(entry);
  mapAll(entry.at('properties').entries(), ([, name]) => {
    if (links.some((link) => link.property(name.value!) !== undefined)) return;
    name.refuse(
      t`No link has a property "${name.value!}".`,
      t`The first has ${listSome(Object.keys(links[0]!.properties))}.`,
    );
  });
  const used = [...crossSection.keyof().options, 'speed' as const, 'gradient' as const].map((key) =>
    keyOf(names[key] ?? key),
  );
  const unused = Object.keys(links[0]!.properties).filter(
    (name) => /幅|構造|高さ|遮音|速度|勾配|width|height/i.test(name) && !used.includes(keyOf(name)),
  );
  if (unused.length > 0) {
    context.inputs.warnings.add(
      entry.place,
      t`The links' ${listSome(unused)} is not used.`,
      t`If it describes the road, name it under \`properties\`.`,
    );
  }
  return mapAll(links, (link) => {
    const pairs = crossSection.keyof().options.map((key) => {
      const read = key === 'width' && defaults.width === undefined ? property : optionalProperty;
      return [key, read<unknown>(link, names[key] ?? key, crossSection.shape[key])] as const;
    });
    const own: Partial<CrossSection> = Object.fromEntries(pairs.filter(([, value]) => value !== undefined));
    // The network's height stands for plain links only: one with a structure or a barrier of its own takes that.
    const height =
      own.structure !== undefined || (typeof own.barrier === 'number' && own.barrier > 0) ? undefined : defaults.height;
    const spec = { ...defaults, height, ...own } as CrossSection;
    return roads.shapeOf(spec, link.place, entry.place, context);
  });
}

/** A link's `speed`, `gradient`, `NOx_small` and the like win over the network's factors. */
async function linkFactors(entry: Entry<NetworkSpec>, links: Feature[], context: Context): Promise<RoadFactors[][]> {
  const factorsOf = await loadFactors(entry.at('factors'), context);
  const names = entry.at('properties').value ?? {};
  const ownOf =
    (link: Feature): Parameters<typeof outrightFactors>[0] =>
    (pollutant, vehicleClass) => ({
      value: optionalProperty(link, `${pollutant}_${vehicleClass}`, factor),
      place: link.place,
    });
  return mapAllAsync(links, async (link) =>
    factorsOf({
      place: link.place,
      speed: optionalProperty(link, names.speed ?? 'speed', speed),
      gradient: optionalProperty(link, names.gradient ?? 'gradient', gradient),
      outright: await outrightFactors(ownOf(link), context),
    }),
  );
}

/** One road for each line of a GIS or CAD file. A link's properties win over the network's own keys. */
export async function loadNetwork(source: string, entry: Entry<NetworkSpec>, context: Context): Promise<Road[]> {
  const links = await loadFeatures(entry.at('links'), context);
  checkCount(links.length, LIMITS.sources, later('sources'), entry.place);
  const { geometries, shapes, wind, traffic, factors } = await gather({
    geometries: () => mapAll(links, (link) => roads.geometryOf(link.lines(), link.place)),
    shapes: () => linkShapes(entry, links, context),
    wind: () => loadRoadWind(source, entry.at('wind_by_hour'), context),
    traffic: () =>
      mapAllAsync(groupsOf(entry.at('traffic')), async ([group, each]) => ({
        group,
        byLink: await loadTraffic(each, links, context),
      })),
    factors: () => linkFactors(entry, links, context),
  });
  const nameProperty = entry.at('properties').at('name').value ?? 'name';
  return links.map((link, i) => ({
    name: `${source}/${link.label(nameProperty) || link.label('id') || i + 1}`,
    source,
    ...geometries[i]!,
    ...shapes[i]!,
    ...wind(shapes[i]!.shape.sourceHeightM),
    ...roads.emissionsOf(
      traffic.map(({ group, byLink }) => [group, byLink[i]!] as const),
      factors[i]!,
      context,
    ),
  }));
}
