import type { Emitted } from '../../data/pollutants.js';
import { ROAD } from '../../data/road.js';
import { type ByClass, roadEmission, roadSourceHeightM, type Traffic } from '../emissions/road-emission.js';
import { type Profile, readProfile, readTrafficTable, trafficOf } from '../emissions/traffic-table.js';
import { gather, mapAll, mapAllAsync, type Place, refuse } from '../faults.js';
import { readFeatures } from '../geometry/geojson.js';
import { type Path, segmentsOf } from '../geometry/plane.js';
import { readWindByHour, type WindByHour } from '../weather/wind-by-hour.js';
import type { Context } from './context.js';
import type { Entry, TableSpec } from './entry.js';
import type { Road } from './model.js';
import { emittedOf, perGramOf } from './pollutants.js';
import { crossSection, type CrossSection, type RoadSpec } from './schema-roads.js';

type Shape = Pick<Road, 'shape' | 'heightStanding'>;

/** A cross-section's shape. `onAssumed` hears when nothing was said of the structure or the height. */
export function shapeOf(spec: CrossSection, place: Place, onAssumed: () => void): Shape {
  const { width, height, structure, structure_height: structureHeight, barrier = false } = spec;
  const hasBarrier = typeof barrier === 'number' ? barrier >= ROAD.barrierFromM : barrier;
  const shape = { widthM: width, barrier: hasBarrier };
  if (height !== undefined) return { shape: { ...shape, sourceHeightM: height }, heightStanding: 'given' };
  if (barrier === true) {
    refuse(
      place,
      "The source height depends on the barrier's.",
      'Give `barrier` as a height in metres, or give `height`.',
    );
  }
  const isRaised = structure === 'embankment' || structure === 'viaduct';
  if (isRaised && structureHeight === undefined) {
    refuse(place, `The ${structure} has no height.`, 'Give `structure_height` in metres, or the source `height`.');
  }
  if (structureHeight && !isRaised && structure !== 'cut') {
    refuse(place, '`structure_height` is given for a road at grade.', 'Set `structure` to embankment or viaduct.');
  }
  if (structure === undefined) onAssumed();
  const sourceHeightM = roadSourceHeightM(structure ?? 'at-grade', structureHeight ?? 0, barrier || 0);
  return { shape: { ...shape, sourceHeightM }, heightStanding: 'recalled' };
}

export function warnAssumedAtGrade(place: Place, { inputs }: Context): void {
  inputs.warnings.add(
    place,
    'With no `height` and no `structure`, the road is taken to be at grade.',
    'State `structure: at-grade`, or whichever it is.',
  );
}

/** The cross-section keys that a source gives. */
export function crossSectionOf(entry: Entry<Partial<CrossSection>>): Partial<CrossSection> {
  const pairs = crossSection.keyof().options.map((key) => [key, entry.at(key).value] as const);
  return Object.fromEntries(pairs.filter(([, value]) => value !== undefined));
}

export function geometryOf(paths: readonly Path[], place: Place): Pick<Road, 'paths' | 'segments'> {
  const segments = segmentsOf(paths);
  if (segments.length === 0) refuse(place, 'The path has no length.', 'Give at least two different points.');
  return { paths, segments };
}

/** A source's own wind table, or else the scenario's. */
export function loadRoadWind(own: Entry<TableSpec | undefined>, { root, inputs }: Context): Promise<WindByHour> {
  const entry = own.given ? own : root.at('weather').at('wind_by_hour');
  if (!entry.given)
    entry.refuse('Roads need the wind for each hour of the day.', 'Add weather: { wind_by_hour: FILE }.');
  const ref = entry.tableRef();
  return inputs.once(`wind ${JSON.stringify(ref)}`, () => readWindByHour(ref, inputs));
}

export function loadProfile(entry: Entry<TableSpec | undefined>, { inputs }: Context): Promise<Profile> | undefined {
  return entry.given ? readProfile(entry.tableRef(), inputs) : undefined;
}

/** Hourly counts as they are, or daily totals spread by a profile. */
export function spreadTraffic(counts: ByClass<number | number[]>, profile: Profile | undefined, place: Place): Traffic {
  const hourly = (vehicleClass: keyof Traffic): number[] => {
    const count = counts[vehicleClass];
    if (Array.isArray(count)) return count;
    if (!profile && count > 0) {
      refuse(place, `${count} vehicles is a day's total, with nothing to say when they run.`, 'Add a `profile` table.');
    }
    return profile?.[vehicleClass].map((share) => share * count) ?? Array<number>(24).fill(0);
  };
  return { small: hourly('small'), large: hourly('large') };
}

export function groupsOf<T>(traffic: Entry<Record<string, T>>): [group: string, entry: Entry<T>][] {
  const groups = traffic.entries();
  return groups.length > 0 ? groups : traffic.refuse('There is no traffic.', 'Add a group, or remove the source.');
}

export function refuseMissingFactor(place: Place, pollutant: Emitted): never {
  return refuse(
    place,
    `There are no emission factors for ${pollutant}.`,
    `Add factors: { ${pollutant}: { small: …, large: … } } in g/km, with 0 if nothing is emitted.`,
  );
}

export function emissionsOf(
  traffic: readonly (readonly [group: string, Traffic])[],
  factors: readonly (readonly [Emitted, ByClass<number>])[],
  { root }: Context,
): Road['emissions'] {
  const perGram = perGramOf(root);
  return traffic.flatMap(([group, vehicles]) =>
    factors.map(([pollutant, factor]) => ({
      group,
      pollutant,
      byHour: roadEmission(vehicles, factor, perGram[pollutant].value),
    })),
  );
}

async function loadTraffic(entry: Entry<RoadSpec['traffic'][string]>, context: Context): Promise<Traffic> {
  if (entry.namesFile) return trafficOf(await readTrafficTable(entry.tableRef(), context.inputs), context.inputs);
  const counts = entry.as<Extract<RoadSpec['traffic'][string], { large: unknown }>>();
  return spreadTraffic(counts.value, await loadProfile(counts.at('profile'), context), entry.place);
}

async function loadPaths(entry: Entry<RoadSpec['path']>, context: Context): Promise<Path[]> {
  if (!entry.namesFile) return [entry.as<Path>().value];
  const features = await readFeatures(entry.tableRef(), await context.crs(), context.inputs);
  if (features.length > 1) {
    const cause = `All ${features.length} lines in the file are taken as this one road, each with its whole traffic.`;
    context.inputs.warnings.add(entry.place, cause, 'Choose lines with `where`, or use `type: network`.');
  }
  return mapAll(features, (feature) => feature.lines()).flat();
}

export async function loadRoad(name: string, entry: Entry<RoadSpec>, context: Context): Promise<Road> {
  const { geometry, shape, wind, traffic, factors } = await gather({
    geometry: async () => geometryOf(await loadPaths(entry.at('path'), context), entry.at('path').place),
    shape: () =>
      shapeOf(crossSectionOf(entry) as CrossSection, entry.place, () => warnAssumedAtGrade(entry.place, context)),
    wind: () => loadRoadWind(entry.at('wind_by_hour'), context),
    traffic: () =>
      mapAllAsync(
        groupsOf(entry.at('traffic')),
        async ([group, each]) => [group, await loadTraffic(each, context)] as const,
      ),
    factors: () =>
      mapAll(emittedOf(context.root), (pollutant) => {
        const given = entry.at('factors').at(pollutant);
        return [pollutant, given.value ?? refuseMissingFactor(given.place, pollutant)] as const;
      }),
  });
  return { name, source: name, ...geometry, ...shape, wind, emissions: emissionsOf(traffic, factors, context) };
}
