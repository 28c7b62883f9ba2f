import { range, rollups, sum } from 'd3-array';
import type { Emitted } from '../../../data/substances.js';
import { type Climate, workingFraction } from '../../dispersion/point-annual.js';
import { releaseOf } from '../../dispersion/release.js';
import { type Case, type PointSource, rateOf, type Road } from '../../scenario/model.js';
import { overSources } from '../../scenario/sources/kinds.js';
import type { AnnualJob, Backend, PointFamily, RoadEmitter } from '../job.js';
import { sharing } from '../sharing.js';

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
  layers.forEach(({ owner, without, ...each }, layer) =>
    overSources(owner, {
      roads: (road) => {
        const emission = without?.includes(road) ? undefined : emissionInto(road, each);
        if (emission) roads.of(road, owner).terms.push({ layer, wind: road.wind, emission });
      },
      points: (source) => {
        const weight = rateOf(source, each.pollutant) * workingFraction(source.hours.length, source.daysPerYear);
        if (weight > 0 && source.group === (each.group ?? source.group))
          points.of(source, owner).terms.push({ layer, weight });
      },
      dust: () => undefined,
    }),
  );
  return { kind: 'annual', backend, layerCount: layers.length, roads: roads.all(), families: families.all() };
}
