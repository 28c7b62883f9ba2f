// A receptor's contribution, taken apart by source, wind direction and regime.
import { range, rollup, sum } from 'd3-array';
import { dustFall } from '../dispersion/dust.js';
import { workingFraction } from '../dispersion/point-annual.js';
import { foldRoadWeights } from '../dispersion/road-annual.js';
import { alongPath, baseOf, inSection, PUFF_DAY, type RoadBase } from '../dispersion/road-line.js';
import type { Radial } from '../dispersion/sectors.js';
import { climateOf, planOneHour } from '../engine/plan.js';
import { fillField } from '../engine/points.js';
import { type Curves, directCurves } from '../engine/radial-curves.js';
import { worstHourAt } from '../engine/worst-hour.js';
import type { Emitted } from '../../data/pollutants.js';
import { type Case, type PointSource, rateOf, type Receptor, type Road } from '../scenario/model.js';
import type { Season } from '../tables/calendar.js';
import type { Result } from './receptor.js';

export const REGIMES = ['wind', 'weak', 'calm'] as const;

/** What one source gives in one kind of wind. A one-hour value has one kind, so its parts name none. */
export interface Part {
  source: string;
  group: string;
  /** Absent in calm, and in a road's weak wind. */
  direction?: number;
  regime?: (typeof REGIMES)[number];
  value: number;
}

/** A road's base concentrations at a receptor, or nothing if a section's layout already stands for that road. */
export function roadBaseAt(road: Road, { at, heightM, section }: Receptor): RoadBase | undefined {
  const setting = { ...road.shape, receptorHeightM: heightM };
  if (road === section?.road) return baseOf(inSection(section.direction, section.rightM), setting);
  return section?.street.includes(road) ? undefined : baseOf(alongPath(road.segments, at), setting);
}

function remembered<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}

/** A source's mean while working, at unit emission, for each regime and direction. */
function unitParts(
  { footprint }: PointSource,
  byRegime: Curves[],
  { at }: Receptor,
  smoothing: boolean,
): Omit<Part, 'source' | 'group'>[] {
  const field = new Float64Array(1);
  return REGIMES.flatMap((regime, i) =>
    (regime === 'calm' ? [undefined] : range(16)).map((direction) => {
      const only =
        (radial: Radial): Radial =>
        (each, distanceM) =>
          each === (direction ?? each) ? radial(each, distanceM) : 0;
      const { value, cumulative } = byRegime[i]!;
      fillField(
        field,
        Float64Array.from(at),
        footprint,
        { value: only(value), cumulative: only(cumulative) },
        { smoothing, relativeError: 1e-4 },
      );
      return { regime, direction, value: field[0]! };
    }),
  );
}

function dustParts({ dust }: Case, { at }: Receptor, season: Season): Part[] {
  return dust.flatMap(({ source, group, regions, rose, c, strength }) => {
    const { share, ...rest } = rose.get(season)!;
    return range(16).map((direction): Part => {
      const alone = { ...rest, share: share.map((part, i) => (i === direction ? part : 0)) };
      return {
        source,
        group,
        direction,
        regime: 'wind',
        value: strength * sum(regions, (region) => dustFall(region, at, alone, c)),
      };
    });
  });
}

function oneHourParts(owner: Case, receptor: Receptor, pollutant: Emitted, { condition }: Result): Part[] {
  const { direction = 0, speed, stability, timeOfDay } = condition!;
  const weather = owner.oneHour!.weathers.find(
    (each) =>
      each.speedMS === speed &&
      each.stability === (stability ?? each.stability) &&
      each.isDay === (timeOfDay === 'day'),
  )!;
  const thatHour = { ...owner.oneHour!, directions: [direction], weathers: [weather] };
  return [
    ...owner.roads.map((road) => ({ source: road.name, roads: [road], points: [] })),
    ...owner.points.map((point) => ({ source: point.name, roads: [], points: [point] })),
  ].flatMap(({ source, ...alone }) => {
    const values = worstHourAt(
      planOneHour({ ...owner, ...alone }, thatHour, pollutant, receptor),
      receptor.at,
      receptor.heightM,
    );
    return owner.groups.map((group, i) => ({ source, group, value: values[i]! }));
  });
}

/**
 * Gives a function that takes a receptor's results apart. The formulas as written give each part's fraction of its
 * group, and the group's reported value is divided in those fractions. So the parts add up on any back end, and NO2 is
 * shared within a group as its NOx is (ours).
 */
export function breakdownAt(owner: Case, receptor: Receptor): (result: Result) => Part[] {
  const baseFor = remembered((road: Road) => roadBaseAt(road, receptor));
  const unitFor = remembered((source: PointSource) => {
    const climate = climateOf(source, owner);
    const curves = REGIMES.map((regime) =>
      directCurves(
        climate.filter(({ release }) => release.regime === regime),
        receptor.heightM,
      ),
    );
    return unitParts(source, curves, receptor, owner.smoothing);
  });
  const annualParts = (pollutant: Emitted): Part[] => [
    ...owner.roads.flatMap((road) => {
      const base = baseFor(road);
      return road.emissions
        .filter((each) => base && each.pollutant === pollutant)
        .flatMap(({ group, byHour }) =>
          foldRoadWeights(road.wind, byHour).map((weight, i): Part => ({
            ...{ source: road.name, group, value: weight * base![i]! },
            ...(i < PUFF_DAY ? { direction: i, regime: 'wind' } : { regime: 'weak' }),
          })),
        );
    }),
    ...owner.points.flatMap((source) => {
      const weight = rateOf(source, pollutant) * workingFraction(source.hours.length, source.daysPerYear);
      return unitFor(source).map((part) => ({
        ...part,
        source: source.name,
        group: source.group,
        value: weight * part.value,
      }));
    }),
  ];
  const rawParts = (result: Result): Part[] => {
    if (result.pollutant === 'dust') return dustParts(owner, receptor, result.period as Season);
    const emitted = result.pollutant === 'NO2' ? 'NOx' : result.pollutant;
    return result.period === 'year' ? annualParts(emitted) : oneHourParts(owner, receptor, emitted, result);
  };
  return (result) => {
    const parts = rawParts(result).filter(({ value }) => value > 0);
    const sums = rollup(
      parts,
      (some) => sum(some, ({ value }) => value),
      ({ group }) => group,
    );
    const reported = new Map(result.groups.map(({ group, value }) => [group, value]));
    return parts.map((part) => ({ ...part, value: (part.value / sums.get(part.group)!) * reported.get(part.group)! }));
  };
}
