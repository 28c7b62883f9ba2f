import { groups, range, sum } from 'd3-array';
import { isDayHour } from '../../../data/road.js';
import type { Emitted } from '../../../data/substances.js';
import { ageingOf, type No2Method } from '../../dispersion/no2.js';
import { type Climate, workingFraction } from '../../dispersion/point-annual.js';
import { type Release, releaseOf } from '../../dispersion/release.js';
import type { RoadShape } from '../../dispersion/road-point.js';
import {
  ageingKindOf,
  asEmitting,
  type Case,
  type GroupChoice,
  isChosen,
  type PointSource,
  rateOf,
  type Road,
} from '../../scenario/model.js';
import { overSources } from '../../scenario/sources/kinds.js';
import { remembered } from '../../tables/memo.js';
import { type AnnualJob, type Backend, backendFor, type PointFamily, type RoadEmitter } from '../job.js';
import { sharing } from '../sharing.js';

/** One annual field to compute: a pollutant from a case's sources, for one group, for the project's or for all. */
export interface Layer {
  owner: Case;
  pollutant: Emitted;
  group?: GroupChoice;
  /** With this it is the NO2 of the exponential model. */
  no2?: No2Method;
  /** Roads to leave out. */
  without?: readonly Road[];
}

/** A road's emission into a layer for hours 1 to 24, if it has any. */
export function emissionInto(road: Road, { pollutant, group }: Omit<Layer, 'owner'>): number[] | undefined {
  const parts = road.emissions.filter((each) => each.pollutant === pollutant && isChosen(each.group, group));
  return parts[0]?.byHour.map((_, i) => parts.reduce((total, part) => total + part.byHour[i]!, 0));
}

/** A road's shape and emission for a layer. NO2 forms differently by day and by night, which makes two. */
export function roadParts(road: Road, layer: Omit<Layer, 'owner'>): { shape: RoadShape; emission: number[] }[] {
  const emission = emissionInto(road, layer);
  if (!emission || !layer.no2) return emission ? [{ shape: road.shape, emission }] : [];
  return [true, false].map((isDay) => ({
    shape: { ...road.shape, ageing: ageingOf(layer.no2, 'vehicles', isDay) },
    emission: emission.map((value, i) => (isDayHour(i + 1) === isDay ? value : 0)),
  }));
}

/** A joint frequency folded by direction, so that each speed and stability is one release, or one for each building. */
export function climateOf(
  source: PointSource,
  { anemometerHeightM, coefficients, buildingEffect: effect }: Case,
  no2?: No2Method,
): Climate {
  const { outlet, joint } = source;
  return groups(joint, ({ speedMS, stability, isDay }) => `${speedMS} ${stability} ${isDay}`).flatMap(([, alike]) => {
    const ageing = ageingOf(no2, ageingKindOf(source), alike[0]!.isDay);
    const releaseFrom = (direction: number): Release => ({
      ...releaseOf(outlet, alike[0]!, anemometerHeightM!, coefficients.recalled, { effect, degrees: 22.5 * direction }),
      ...(ageing && { ageing }),
    });
    const keyOf = (direction: number): string =>
      effect && outlet.neighbours ? JSON.stringify(releaseFrom(direction)) : '';
    return groups(range(16), keyOf).map(([, own]) => ({
      release: releaseFrom(own[0]!),
      shares: range(16).map((i) =>
        sum(own.includes(i) ? alike : [], ({ direction, share }) =>
          direction === i || direction === 'calm' ? share : 0,
        ),
      ),
    }));
  });
}

/** Lays out layers so that each geometry is computed once, however many cases, groups and pollutants share it. */
export function planAnnual(layers: readonly Layer[], backend: Backend): AnnualJob {
  const years: Road['year'][] = [];
  const numberOf = remembered((year: Road['year']) => years.push(year));
  const roads = sharing<Pick<Road, 'shape' | 'segments' | 'year'>, RoadEmitter>(
    ({ shape, segments, year }) => [shape, segments, numberOf(year)],
    ({ shape, segments, year }) => ({ shape, segments, ...(year && { year }), terms: [] }),
  );
  const joints = sharing<PointSource['joint'], number>(
    (joint) => joint,
    (): number => joints.all().length,
  );
  const allFamilies: PointFamily[] = [];
  const pointsFor = remembered((no2: No2Method | undefined) => {
    const familyKey = (source: PointSource, owner: Case): unknown => [
      ...[source.outlet, joints.of(source.joint, owner), no2 && ageingKindOf(source)],
      ...[owner.anemometerHeightM, owner.smoothing, owner.coefficients.recalled, owner.buildingEffect],
    ];
    const families = sharing<PointSource, PointFamily>(familyKey, (source, owner) => {
      allFamilies.push({ climate: climateOf(source, owner, no2), smoothing: owner.smoothing, sources: [] });
      return allFamilies.at(-1)!;
    });
    return sharing<PointSource, PointFamily['sources'][number]>(
      (source, owner) => [familyKey(source, owner), source.footprint, source.groundM],
      (source, owner) => {
        const { sources } = families.of(source, owner);
        return sources[sources.push({ footprint: source.footprint, groundM: source.groundM, terms: [] }) - 1]!;
      },
    );
  });
  layers.forEach(({ owner, without, ...each }, layer) =>
    overSources(owner, {
      roads: (road) => {
        for (const { shape, emission } of without?.includes(road) ? [] : roadParts(road, each))
          roads.of(each.no2 ? { ...road, shape } : road, owner).terms.push({ layer, wind: road.wind, emission });
      },
      points: (source) => {
        const weight = rateOf(source, each.pollutant) * workingFraction(source.hours.length, source.daysPerYear);
        if (weight > 0 && isChosen(source.group, each.group))
          pointsFor(each.no2).of(asEmitting(source, each.pollutant), owner).terms.push({ layer, weight });
      },
      dust: () => undefined,
    }),
  );
  const emitters = roads.all();
  return {
    kind: 'annual',
    // The GPU's road kernel is the manual's formula alone, and without roads too little is left for it.
    backend: backend === 'gpu' && (backendFor(emitters, backend) === 'direct' || years.some(Boolean)) ? 'cpu' : backend,
    layerCount: layers.length,
    roads: emitters,
    families: allFamilies,
  };
}
