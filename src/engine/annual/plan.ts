import { greatest, range, rollups, sum } from 'd3-array';
import type { Emitted } from '../../../data/substances.js';
import { averagingFactor } from '../../dispersion/one-hour.js';
import { type Climate, workingFraction } from '../../dispersion/point-annual.js';
import { releaseOf } from '../../dispersion/release.js';
import { offsetPoint } from '../../geometry/plane.js';
import { type Case, type OneHour, type PointSource, rateOf, type Receptor, type Road } from '../../scenario/model.js';
import type { Season } from '../../tables/calendar.js';
import type { AnnualJob, Backend, DustJob, OneHourJob, PointFamily, RoadEmitter } from '../job.js';

/** One annual field to compute: a pollutant from a case's sources, for one group or for all. */
export interface Layer {
  owner: Case;
  pollutant: Emitted;
  group?: string;
  /** Roads to leave out. */
  without?: readonly Road[];
}

/** A road's emission into a layer for hours 1 to 24, if it has any. */
export function emissionInto(road: Road, { pollutant, group }: Omit<Layer, 'owner'>): number[] | undefined {
  const parts = road.emissions.filter((each) => each.pollutant === pollutant && each.group === (group ?? each.group));
  return parts[0]?.byHour.map((_, i) => parts.reduce((total, part) => total + part.byHour[i]!, 0));
}

/** Gives one shared item for all the sources that have the same key. Each source's key is made once. */
function sharing<S, T>(
  keyOf: (source: S, owner: Case) => unknown,
  make: (source: S, owner: Case) => T,
): { of(source: S, owner: Case): T; all(): T[] } {
  const [byKey, bySource] = [new Map<string, T>(), new Map<S, T>()];
  const of = (source: S, owner: Case): T => {
    if (!bySource.has(source)) {
      const key = JSON.stringify(keyOf(source, owner));
      if (!byKey.has(key)) byKey.set(key, make(source, owner));
      bySource.set(source, byKey.get(key)!);
    }
    return bySource.get(source)!;
  };
  return { of, all: () => [...byKey.values()] };
}

/** A joint frequency folded by direction, so that each speed and stability is one release. */
export function climateOf({ outlet, joint }: PointSource, { anemometerHeightM, coefficients }: Case): Climate {
  const folded = rollups(
    joint,
    (alike) => ({
      release: releaseOf(outlet, alike[0]!, anemometerHeightM!, coefficients.recalled),
      shares: range(16).map((i) =>
        sum(alike, ({ direction, share }) => (direction === i || direction === 'calm' ? share : 0)),
      ),
    }),
    ({ speedMS, stability, isDay }) => `${speedMS} ${stability} ${isDay}`,
  );
  return folded.map(([, each]) => each);
}

/** Lays out layers so that each geometry is computed once, however many cases, groups and pollutants share it. */
export function planAnnual(layers: readonly Layer[], backend: Backend): AnnualJob {
  const roads = sharing<Road, RoadEmitter>(
    ({ shape, segments }) => [shape, segments],
    ({ shape, segments }) => ({ shape, segments, terms: [] }),
  );
  const joints = sharing<PointSource['joint'], number>(
    (joint) => joint,
    (): number => joints.all().length,
  );
  const familyKey = (source: PointSource, owner: Case): unknown => [
    source.outlet,
    joints.of(source.joint, owner),
    owner.anemometerHeightM,
    owner.smoothing,
    owner.coefficients.recalled,
  ];
  const families = sharing<PointSource, PointFamily>(familyKey, (source, owner) => ({
    climate: climateOf(source, owner),
    smoothing: owner.smoothing,
    sources: [],
  }));
  const points = sharing<PointSource, PointFamily['sources'][number]>(
    (source, owner) => [familyKey(source, owner), source.footprint],
    (source, owner) => {
      const { sources } = families.of(source, owner);
      return sources[sources.push({ footprint: source.footprint, terms: [] }) - 1]!;
    },
  );
  layers.forEach(({ owner, without, ...each }, layer) => {
    for (const road of owner.roads) {
      const emission = without?.includes(road) ? undefined : emissionInto(road, each);
      if (emission) roads.of(road, owner).terms.push({ layer, wind: road.wind, emission });
    }
    for (const source of owner.points) {
      const weight = rateOf(source, each.pollutant) * workingFraction(source.hours.length, source.daysPerYear);
      if (weight > 0 && source.group === (each.group ?? source.group))
        points.of(source, owner).terms.push({ layer, weight });
    }
  });
  return { kind: 'annual', backend, layerCount: layers.length, roads: roads.all(), families: families.all() };
}

export interface DustLayer {
  owner: Case;
  period: Season;
  group?: string;
}

export function planDust(layers: readonly DustLayer[]): DustJob {
  type Shape = Omit<DustJob['sources'][number], 'terms'>;
  const sources = sharing<Shape, DustJob['sources'][number]>(
    (shape) => shape,
    (shape) => ({ ...shape, terms: [] }),
  );
  layers.forEach(({ owner, period, group }, layer) => {
    for (const { regions, rose, c, strength } of owner.dust.filter((each) => each.group === (group ?? each.group))) {
      sources.of({ regions, rose: rose.get(period)!, c }, owner).terms.push({ layer, weight: strength });
    }
  });
  return { kind: 'dust', layerCount: layers.length, sources: sources.all() };
}

/** `inSection` is one of a section's receptors, if the job is for those. */
export function planOneHour(owner: Case, oneHour: OneHour, pollutant: Emitted, inSection?: Receptor): OneHourJob {
  const { groups, coefficients } = owner;
  const { directions, weathers, roadExponent, hour, lidM } = oneHour;
  const section = inSection?.section;
  const roads = owner.roads.flatMap((road): OneHourJob['roads'] => {
    if (section?.street.includes(road) && road !== section.road) return [];
    const all = emissionInto(road, { pollutant })!;
    const index = hour === undefined ? greatest(all.keys(), (i) => all[i])! : hour - 1;
    const terms = groups.map((group, layer) => ({
      layer,
      weight: emissionInto(road, { pollutant, group })?.[index] ?? 0,
    }));
    const layout =
      road === section?.road
        ? { centre: offsetPoint(inSection!.at, section.direction, 0, -section.rightM), direction: section.direction }
        : undefined;
    return [{ segments: road.segments, shape: road.shape, section: layout, terms }];
  });
  const points = owner.points
    .filter((source) => hour === undefined || source.hours.includes(hour))
    .map((source) => ({
      footprint: source.footprint,
      outlet: source.outlet,
      layer: groups.indexOf(source.group),
      weight: rateOf(source, pollutant),
    }));
  return {
    kind: 'one-hour',
    layerCount: groups.length + 2,
    directions,
    weathers,
    anemometerHeightM: oneHour.speedAt === 'anemometer' ? owner.anemometerHeightM : undefined,
    roadExponent,
    setting: {
      sigmaY: coefficients.sigmaY,
      sigmaYFactor: averagingFactor(oneHour.minutes, coefficients.recalled),
      lidM,
    },
    recalled: coefficients.recalled,
    roads,
    points: points.filter(({ weight }) => weight > 0),
  };
}
