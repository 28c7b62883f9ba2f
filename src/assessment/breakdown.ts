// A receptor's contribution, taken apart by source, wind direction and regime.
import { groups, range, rollup, sum } from 'd3-array';
import { type Emitted, emittedFor, type Fall, isFall, type Substance } from '../../data/substances.js';
import { dustFall } from '../dispersion/dust.js';
import type { Footprint } from '../dispersion/footprint.js';
import type { No2Method } from '../dispersion/no2.js';
import { type Climate, workingFraction } from '../dispersion/point-annual.js';
import { foldRoadWeights } from '../dispersion/road-annual.js';
import { PUFF_DAY, PUFF_NIGHT } from '../dispersion/road-line.js';
import type { RoadShape } from '../dispersion/road-point.js';
import { isCalm } from '../dispersion/surface-layer.js';
import type { Radial } from '../dispersion/sectors.js';
import { climateOf, roadParts } from '../engine/annual/plan.js';
import { unitValue } from '../engine/annual/points.js';
import { type Curves, keptCurves } from '../engine/annual/radial-curves.js';
import { measuredRatios, roadWindMS } from '../engine/hourly/plan.js';
import { fumigatedIn } from '../engine/one-hour/axis.js';
import { worstHourAt } from '../engine/one-hour/worst.js';
import {
  ageingFor,
  asEmitting,
  type Case,
  type DustSource,
  groundUnder,
  isFumigation,
  oneHourOf,
  type PointSource,
  rateOf,
  type Receptor,
  type Road,
  type Sources,
} from '../scenario/model.js';
import { allSources, type ByKind, overSources, sourcesOf } from '../scenario/sources/kinds.js';
import type { Season } from '../tables/calendar.js';
import { remembered, rememberedAlike } from '../tables/memo.js';
import { speedClassOf } from '../weather/joint-frequency.js';
import { hourBehind, jobFor, pinned } from './axis.js';
import { seriesFinder } from './hour-by-hour.js';
import type { Result } from './receptor.js';
import { annualBasesAt, type WeighedBase } from './road-base.js';
import { groundRiseM } from '../dispersion/terrain.js';
import { climateOver } from '../engine/annual/terrain.js';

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

/** A source's mean while working, at unit emission, for each regime and direction. */
function unitParts(
  footprint: Footprint,
  byRegime: Curves[],
  { at }: Receptor,
  smoothing: boolean,
): Omit<Part, 'source' | 'group'>[] {
  return REGIMES.flatMap((regime, i) =>
    (regime === 'calm' ? [undefined] : range(16)).map((direction) => {
      const only =
        (radial: Radial): Radial =>
        (each, distanceM) =>
          each === (direction ?? each) ? radial(each, distanceM) : 0;
      const { value, cumulative } = byRegime[i]!;
      const curves = { value: only(value), cumulative: only(cumulative) };
      return { regime, direction, value: unitValue(footprint, curves, at, { smoothing, relativeError: 1e-4 }) };
    }),
  );
}

type RoadPart = Omit<Part, 'source' | 'group'>;

/** A road's bases are none if a section's layout already stands for it. */
function manualParts(bases: readonly WeighedBase[], emission: readonly number[]): RoadPart[] {
  return bases.flatMap(({ base, wind }) =>
    foldRoadWeights(wind, emission).map((weight, i): RoadPart => ({
      value: weight * base[i]!,
      ...(i < PUFF_DAY ? { direction: i, regime: 'wind' } : { regime: 'weak' }),
    })),
  );
}

/** By the similarity model, what meanders goes with the wind of its hour. */
function yearParts(bases: readonly WeighedBase[], emission: readonly number[]): RoadPart[] {
  const values = Array<number>(17).fill(0);
  for (const { air, wind, base } of bases) {
    const weights = foldRoadWeights(wind, emission);
    if (isCalm(air)) values[16]! += (weights[PUFF_DAY]! + weights[PUFF_NIGHT]!) * base[PUFF_DAY]!;
    else for (const i of range(16)) values[i]! += weights[i]! * (base[i]! + base[PUFF_DAY]!);
  }
  return values.map((value, i) => (i < 16 ? { value, direction: i, regime: 'wind' } : { value, regime: 'calm' }));
}

function dustParts(
  { source, group, regions, rose, c, strength }: DustSource,
  { at }: Receptor,
  season: Season,
): Part[] {
  const { share, ...rest } = rose.get(season)!;
  return range(16).map((direction): Part => {
    const alone = { ...rest, share: share.map((part, i) => (i === direction ? part : 0)) };
    const value = strength * sum(regions, (region) => dustFall(region, at, alone, c));
    return { source, group, direction, regime: 'wind', value };
  });
}

function eachSource(owner: Case): ({ source: string } & Sources)[] {
  return allSources(owner, false).map(({ key, source }) => ({
    source: source.name,
    ...sourcesOf((each) => (each === key ? [source] : [])),
  }));
}

function oneHourParts(owner: Case, receptor: Receptor, result: Result): Part[] {
  const [oneHour, hour] = [oneHourOf(owner, result.period)!, hourBehind(owner, result)];
  const whole = jobFor(owner, result, receptor);
  if (isFumigation(oneHour))
    return fumigatedIn(whole, hour.weather, oneHour.shoreM).map(({ index, weight, value, share }) => {
      const { name, layer } = whole.points[index]!;
      return { source: name, group: owner.groups[layer]!, value: weight * value * share };
    });
  return eachSource(owner).flatMap(({ source, ...alone }) => {
    // The lid stays where all the stacks put it.
    const job = { ...jobFor({ ...owner, ...alone }, result, receptor), stacks: whole.stacks };
    const values = worstHourAt(pinned(job, hour), receptor.at, receptor.heightM, groundUnder(owner, receptor));
    return owner.groups.map((group, i) => ({ source, group, value: values[i]! }));
  });
}

function hourByHourParts(owner: Case, receptor: Receptor, pollutant: Emitted, isNo2: boolean): Part[] {
  const { hours } = owner.hourly!;
  const ratios = isNo2 ? measuredRatios(owner, receptor.background) : undefined;
  const sets = owner.groups.map((group) => ({
    pollutant,
    groups: [group],
    isAveraged: true,
    no2: isNo2 && !ratios ? ageingFor(owner, 'year', group) : undefined,
  }));
  return eachSource(owner).flatMap(({ source, ...alone }) => {
    const [road] = alone.roads;
    const kinds = hours.map((hour): Pick<Part, 'direction' | 'regime'> => {
      if (road && !owner.similarity)
        return roadWindMS(owner, hour, road.shape.sourceHeightM)
          ? { regime: 'wind', direction: hour.direction as number }
          : { regime: 'weak' };
      return hour.direction === 'calm'
        ? { regime: 'calm' }
        : { regime: road || speedClassOf(hour.speedMS) > 1 ? 'wind' : 'weak', direction: hour.direction };
    });
    const alike = groups(hours.keys(), (i) => `${kinds[i]!.regime} ${kinds[i]!.direction}`);
    return seriesFinder(
      { ...owner, ...alone },
      sets,
      'cpu',
    )(receptor).flatMap((series, g) =>
      alike.map(([, own]) => ({
        source,
        group: owner.groups[g]!,
        ...kinds[own[0]!],
        value: sum(own, (i) => series[i]! * (ratios?.[i] ?? 1)),
      })),
    );
  });
}

/**
 * Gives a function that takes a receptor's results apart. The formulas as written, or for an area their table, give each
 * part's fraction of its group, and the group's reported value is divided in those fractions. So the parts add up on any
 * back end, and NO2 is shared within a group as its NOx is (ours).
 */
export function breakdownAt(owner: Case, receptor: Receptor): (result: Result) => Part[] {
  const basesOf = remembered((road: Road) =>
    rememberedAlike(4, (shape: RoadShape) => annualBasesAt(road, receptor, shape)),
  );
  const emitting = remembered((pollutant: Emitted) =>
    remembered((source: PointSource) => asEmitting(source, pollutant)),
  );
  // Machines on one site differ only in what they emit.
  const unitOf = rememberedAlike(16, (footprint: Footprint, climate: Climate) => {
    const curves = REGIMES.map((regime) =>
      keptCurves[footprint.kind === 'area' ? 'tabulated' : 'direct'](
        climate.filter(({ release }) => release.regime === regime),
        receptor.heightM,
      ),
    );
    return unitParts(footprint, curves, receptor, owner.smoothing);
  });
  const unitFor = remembered((no2: No2Method | undefined) =>
    remembered((source: PointSource) =>
      unitOf(
        source.footprint,
        climateOver(climateOf(source, owner, no2), groundRiseM(source.groundM, groundUnder(owner, receptor))),
      ),
    ),
  );
  const no2For = (reported: Substance, group: string): No2Method | undefined =>
    reported === 'NO2' ? ageingFor(owner, 'year', group) : undefined;
  const meanParts = (pollutant: Emitted | Fall, { period, pollutant: reported }: Result): ByKind<Part[]> => ({
    roads: (road) =>
      road.emissions
        .filter((each) => each.pollutant === pollutant)
        .flatMap(({ group, pollutant: emitted }) =>
          roadParts(road, { pollutant: emitted, group, no2: no2For(reported, group) }).flatMap(({ shape, emission }) =>
            (road.year ? yearParts : manualParts)(basesOf(road)(shape), emission).map((part) => ({
              ...part,
              source: road.name,
              group,
            })),
          ),
        ),
    points: (source) => {
      const { name, group, hours, daysPerYear } = source;
      const weight = rateOf(source, pollutant as Emitted) * workingFraction(hours.length, daysPerYear);
      return unitFor(no2For(reported, group))(emitting(pollutant as Emitted)(source)).map((part) => ({
        ...part,
        source: name,
        group,
        value: weight * part.value,
      }));
    },
    dust: (source) => dustParts(source, receptor, period as Season),
  });
  const rawParts = (result: Result): Part[] => {
    const emitted = emittedFor(result.pollutant);
    if (result.hourly) return hourByHourParts(owner, receptor, emitted as Emitted, result.pollutant === 'NO2');
    if (result.condition) return oneHourParts(owner, receptor, result);
    return overSources(owner, meanParts(emitted, result), isFall(emitted)).flat();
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
