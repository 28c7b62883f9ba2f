// A year has thousands of hours but few kinds of them. Each kind is a column, computed once at a receptor, and an hour
// is a short sum of columns times factors.
import { cross, groups, range, sum } from 'd3-array';
import { VALID_HOURS } from '../../../data/measurements.js';
import { isDayHour, ROAD } from '../../../data/road.js';
import { type Emitted, emittedFor, type Pollutant, substanceOf } from '../../../data/substances.js';
import type { Footprint } from '../../dispersion/footprint.js';
import { ageingOf, type No2Method } from '../../dispersion/no2.js';
import { type Release, releaseOf } from '../../dispersion/release.js';
import { airsOf } from '../../dispersion/road-climate.js';
import { PUFF_DAY, PUFF_NIGHT } from '../../dispersion/road-line.js';
import { inAir, type RoadShape } from '../../dispersion/road-point.js';
import { type Air, isCalm } from '../../dispersion/surface-layer.js';
import type { Grid } from '../../geometry/grid.js';
import type { Segment } from '../../geometry/plane.js';
import { type Rank, rankOf } from '../../monitoring/statistics.js';
import {
  ageingKindOf,
  type Background,
  type Case,
  HOURLY,
  type Kind,
  type PointSource,
  rateOf,
  weightAt,
} from '../../scenario/model.js';
import { siteOf } from '../../scenario/road-model.js';
import { dayOf, hourOf } from '../../tables/calendar.js';
import { HOURS } from '../../tables/hours.js';
import { remembered } from '../../tables/memo.js';
import type { Observation } from '../../weather/observations.js';
import { windAtHeightMS } from '../../weather/profile.js';
import { type Backend, backendFor } from '../job.js';
import { widthBlend } from '../road/few-widths.js';

/** Some groups' emission of a pollutant: on a working day, or averaged over the year's days. */
export interface EmissionSet {
  pollutant: Emitted;
  groups: readonly string[];
  isAveraged: boolean;
  /** With this it is the NO2 of the exponential model. */
  no2?: No2Method;
}

/** The ways that some sets' emission changes on its way: not at all, and by each exponential model. */
const ageingsOf = (sets: readonly EmissionSet[]): (No2Method | undefined)[] => [...new Set(sets.map(({ no2 }) => no2))];

/** Calm reaches every direction. It is listed after the 16. */
export const EVERY_DIRECTION = 16;

export interface HourlyPlan {
  setCount: number;
  columnCount: number;
  /** Roads of one height, or of one air, share their columns, each of which is one base in one hour of the day. */
  roads: {
    /** Its place among the case's. */
    index: number;
    segments: readonly Segment[];
    shape: RoadShape;
    columns: readonly { column: number; base: number; hour: number }[];
    emissions: number[][];
  }[];
  /** Sources that share an outlet and working hours. Each direction lists its columns' releases. */
  outlets: {
    releases: Release[];
    columns: { column: number; release: number }[][];
    sources: { footprint: Footprint; groundM?: number; rates: number[] }[];
  }[];
  smoothing: boolean;
  /** Hour i has the terms from `starts[i]` to `starts[i + 1]`. */
  starts: Int32Array;
  columns: Int32Array;
  factors: Float64Array;
}

/** A road's wind in one hour. Where it is weak, there is none. */
export function roadWindMS(
  owner: Case,
  { direction, speedMS }: Observation,
  sourceHeightM: number,
): number | undefined {
  const atRoadMS = windAtHeightMS(speedMS, owner.anemometerHeightM!, sourceHeightM, owner.roadExponent!);
  return direction !== 'calm' && atRoadMS > ROAD.weakWindMS + 1e-12 ? atRoadMS : undefined;
}

/** The columns so far, and each hour's pairs of a column and its factor. */
interface Ledger {
  count: number;
  terms: number[][];
  /** Whether each slow wind and each width of the similarity model is kept apart. */
  isExact: boolean;
}

type RoadColumns = HourlyPlan['roads'][number]['columns'];

/** Gives a function that enters one base of an hour, times a factor, in the columns that it keeps in `columns`. */
function baseEntry(
  { hourly }: Case,
  ledger: Ledger,
): { columns: RoadColumns; enter: (i: number, base: number | 'puff', factor: number) => void } {
  const [columns, known] = [[] as RoadColumns[number][], new Map<number, number>()];
  const enter = (i: number, given: number | 'puff', factor: number): void => {
    const hour = hourOf(hourly!.hours[i]!.time);
    const base = given === 'puff' ? (isDayHour(hour) ? PUFF_DAY : PUFF_NIGHT) : given;
    if (!known.has(32 * base + hour)) {
      known.set(32 * base + hour, ledger.count);
      columns.push({ column: ledger.count++, base, hour });
    }
    ledger.terms[i]!.push(known.get(32 * base + hour)!, factor);
  };
  return { columns, enter };
}

/** By the manual, roads of one height share their columns. */
function manualColumns(
  owner: Case,
  ledger: Ledger,
): (shape: RoadShape) => { shape: RoadShape; columns: RoadColumns }[] {
  const atHeight = remembered((heightM: number) => {
    const { columns, enter } = baseEntry(owner, ledger);
    owner.hourly!.hours.forEach((each, i) => {
      const speedMS = roadWindMS(owner, each, heightM);
      enter(i, speedMS ? (each.direction as number) : 'puff', 1 / (speedMS ?? 1));
    });
    return columns;
  });
  return (shape) => [{ shape, columns: atHeight(shape.sourceHeightM) }];
}

/** By the similarity model, all roads share the columns of each air. An hour is its plume and what meanders. */
function airColumns(owner: Case, ledger: Ledger): ReturnType<typeof manualColumns> {
  const { hours } = owner.hourly!;
  const entries = new Map<Air, ReturnType<typeof baseEntry>>();
  airsOf(hours, siteOf(owner), ledger.isExact).forEach((blend, i) => {
    for (const [air, factor] of blend) {
      const { enter } = entries.get(air) ?? entries.set(air, baseEntry(owner, ledger)).get(air)!;
      enter(i, 'puff', factor);
      if (!isCalm(air)) enter(i, hours[i]!.direction as number, factor);
    }
  });
  return (shape) => [...entries].map(([air, { columns }]) => ({ shape: inAir(shape, air), columns }));
}

function planRoads(owner: Case, sets: readonly EmissionSet[], ledger: Ledger): Partial<HourlyPlan> {
  const partsOf = (owner.similarity && owner.roads.length > 0 ? airColumns : manualColumns)(owner, ledger);
  const blend = widthBlend(owner.similarity && !ledger.isExact ? owner.roads : []);
  const roads = cross(ageingsOf(sets), [...owner.roads.entries()]).flatMap(([no2, [index, road]]) =>
    (no2 ? [true, false] : [undefined]).flatMap((isDay) => {
      const emissions = sets.map((set) => {
        const parts = road.emissions.filter(
          (each) => set.no2 === no2 && each.pollutant === set.pollutant && set.groups.includes(each.group),
        );
        return range(24).map((i) =>
          isDayHour(i + 1) === (isDay ?? isDayHour(i + 1)) ? sum(parts, ({ byHour }) => byHour[i]) : 0,
        );
      });
      const shape = no2 ? { ...road.shape, ageing: ageingOf(no2, 'vehicles', isDay!) } : road.shape;
      return blend(shape).flatMap(([each, share]) => {
        const own = { index, segments: road.segments, emissions: emissions.map((day) => day.map((q) => share * q)) };
        return partsOf(each).map((part) => ({ ...part, ...own }));
      });
    }),
  );
  return { roads };
}

function planOutlets(owner: Case, sets: readonly EmissionSet[], ledger: Ledger): Partial<HourlyPlan> {
  const [{ hours }, { terms }] = [owner.hourly!, ledger];
  const rateIn = (source: PointSource, { pollutant, groups: own, isAveraged }: EmissionSet): number =>
    own.includes(source.group)
      ? rateOf(source, pollutant) * (isAveraged ? source.daysPerYear / 365 : Number(source.daysPerYear > 0))
      : 0;
  // A car park's pollutants each have a day of their own, so each is planned apart.
  const emitters = owner.points.flatMap((source) =>
    (source.parking ? owner.emitted : [undefined]).map((only) => ({
      source,
      only,
      weights: HOURS.map((hour) => weightAt(source, only ?? owner.emitted[0]!, hour)),
    })),
  );
  const kinds = ageingsOf(sets).flatMap((no2) =>
    groups(emitters, ({ source, weights }) =>
      JSON.stringify([source.outlet, weights, no2 && ageingKindOf(source)]),
    ).map(([, alike]) => ({ no2, alike })),
  );
  const outlets = kinds.map(({ no2, alike }) => {
    const { source: first, weights } = alike[0]!;
    const releases = new Map<string, [index: number, Release]>();
    const columns = range(EVERY_DIRECTION + 1).map(() => new Map<number, number>());
    hours.forEach(({ time, direction, speedMS, stability, isDay }, i) => {
      const weight = weights[hourOf(time) - 1]!;
      if (weight === 0) return;
      const own = releaseOf(
        first.outlet,
        { speedMS: direction === 'calm' ? 0 : speedMS, stability: stability!, isDay },
        owner.anemometerHeightM!,
        owner.coefficients.recalled,
        { effect: owner.buildingEffect, degrees: direction === 'calm' ? 0 : 22.5 * direction },
      );
      // A plume at a given height only thins as the wind rises, so one column serves every speed.
      const release = {
        ...own,
        speedMS: own.regime === 'wind' ? 1 : own.speedMS,
        ageing: ageingOf(no2, ageingKindOf(first), isDay),
      };
      const key = JSON.stringify(release);
      if (!releases.has(key)) releases.set(key, [releases.size, release]);
      const [index, known] = [releases.get(key)![0], columns[direction === 'calm' ? EVERY_DIRECTION : direction]!];
      if (!known.has(index)) known.set(index, ledger.count++);
      terms[i]!.push(known.get(index)!, own.regime === 'wind' ? weight / own.speedMS : weight);
    });
    return {
      releases: [...releases.values()].map(([, release]) => release),
      columns: columns.map((known) => [...known].map(([release, column]) => ({ release, column }))),
      sources: alike.map(({ source, only }) => ({
        footprint: source.footprint,
        groundM: source.groundM,
        rates: sets.map((set) =>
          set.no2 === no2 && set.pollutant === (only ?? set.pollutant) ? rateIn(source, set) : 0,
        ),
      })),
    };
  });
  return { outlets };
}

const PLANNERS: Record<Kind, typeof planRoads> = { roads: planRoads, points: planOutlets, dust: () => ({}) };

export function planHours(owner: Case, sets: readonly EmissionSet[], backend: Backend): HourlyPlan {
  const ledger = { count: 0, terms: owner.hourly!.hours.map((): number[] => []), isExact: backend === 'direct' };
  const parts = Object.assign({}, ...Object.values(PLANNERS).map((plan) => plan(owner, sets, ledger))) as HourlyPlan;
  const { terms } = ledger;
  const starts = new Int32Array(terms.length + 1);
  terms.forEach((own, i) => (starts[i + 1] = starts[i]! + own.length / 2));
  const flat = terms.flat();
  return {
    ...{ ...parts, setCount: sets.length, columnCount: ledger.count, smoothing: owner.smoothing, starts },
    columns: Int32Array.from({ length: flat.length / 2 }, (_, i) => flat[2 * i]!),
    factors: Float64Array.from({ length: flat.length / 2 }, (_, i) => flat[2 * i + 1]!),
  };
}

/** Whether some source rests on some days, so that the mean needs a series of its own. */
export const hasRestDays = ({ points }: Case): boolean =>
  points.some(({ daysPerYear }) => daysPerYear > 0 && daysPerYear !== 365);

/** Each day with enough hours, as the index of its first and of the one after its last. */
export function validDays(hours: readonly Observation[]): [first: number, end: number][] {
  return groups(hours.keys(), (i) => dayOf(hours[i]!.time)).flatMap(([, own]) =>
    own.length >= VALID_HOURS.day ? [[own[0]!, own.at(-1)! + 1] as [number, number]] : [],
  );
}

function measuredHours(
  { hourly }: Case,
  background: Background,
  pollutant: Pollutant,
): (number | undefined)[] | undefined {
  const measured = background[HOURLY]?.[pollutant];
  const readings = measured && new Map(measured.readings);
  // Growth has changed the mean, and changes every hour alike.
  const growth = measured && (measured.mean > 0 ? background[pollutant]! / measured.mean : 1);
  return readings && hourly!.hours.map(({ time }) => (readings.has(time) ? growth! * readings.get(time)! : undefined));
}

/** The background in each hour. One that is constant, or was not measured in that hour, is the mean. */
export function hourlyBackground(owner: Case, background: Background, pollutant: Pollutant): Float64Array | undefined {
  const [mean, measured] = [background[pollutant], measuredHours(owner, background, pollutant)];
  return mean === undefined ? undefined : Float64Array.from(owner.hourly!.hours, (_, i) => measured?.[i] ?? mean);
}

/** Measured NO2 over NOx in each hour, from 0 to 1. An hour that lacks either takes the ratio of the means. */
export function measuredRatios(owner: Case, background: Background): Float64Array | undefined {
  if (!owner.hourly!.usesRatio) return undefined;
  const [nox, no2] = [measuredHours(owner, background, 'NOx'), measuredHours(owner, background, 'NO2')];
  const ratioOf = (whole: number | undefined, part: number | undefined): number =>
    whole! > 0 && part !== undefined ? Math.min(Math.max(part / whole!, 0), 1) : background.NO2! / background.NOx!;
  return nox && no2 && Float64Array.from(nox, (each, i) => ratioOf(each, no2[i]));
}

/** One pollutant's series: the sum of some sets, each converted to NO2 if it has a method, times each hour's ratio. */
export interface Output {
  parts: { set: number; no2?: No2Method }[];
  /** The same for the mean, if it differs. */
  averaged?: Output['parts'];
  ratios?: Float64Array;
  /** The background's mean on each valid day. Without it there is no daily value. */
  dailyBackground?: number[];
  rank: Rank;
}

/** Its layers are each output's mean, highest hour and ranked daily value. */
export interface HourlyJob extends HourlyPlan {
  kind: 'hourly';
  backend: Backend;
  layerCount: number;
  outputs: Output[];
  days: [first: number, end: number][];
  background: { NOx: number; NO2: number };
  /** With this, tiles are blocks of the grid, and far roads go through its boxes. */
  grid?: Grid;
  /** Roads, and any column that a table cannot hold, are by the formulas as written. */
  isStrict?: boolean;
}

export const STATISTIC_COUNT = 3;

export function dailyMeans(series: Float64Array, days: HourlyJob['days']): number[] {
  return days.map(([first, end]) => sum(series.subarray(first, end)) / (end - first));
}

/** The job for a case's grid, with an output for each of its pollutants. */
export function planHourly(owner: Case, backend: Backend): HourlyJob {
  const { background, conversion, pollutants } = owner;
  const sets = new Map<string, [index: number, EmissionSet]>();
  const setOf = (set: EmissionSet): number => {
    const key = JSON.stringify(set);
    if (!sets.has(key)) sets.set(key, [sets.size, set]);
    return sets.get(key)![0];
  };
  const days = validDays(owner.hourly!.hours);
  const outputs = pollutants.map((pollutant): Output => {
    const isNo2 = pollutant === 'NO2';
    const ratios = isNo2 ? measuredRatios(owner, background) : undefined;
    const apart = owner.groups.filter((group) => conversion.no2ByGroup.has(group));
    const portions: [groups: string[], no2?: No2Method][] =
      isNo2 && !ratios
        ? [
            [owner.groups.filter((group) => !apart.includes(group)), conversion.no2],
            ...apart.map((group): [string[], No2Method] => [[group], conversion.no2ByGroup.get(group)!]),
          ]
        : [[owner.groups]];
    const partsOf = (isAveraged: boolean): Output['parts'] =>
      portions.map(([own, no2]) => ({
        set: setOf({
          pollutant: emittedFor(pollutant),
          groups: own,
          isAveraged,
          no2: no2?.method === 'exponential' ? no2 : undefined,
        }),
        no2,
      }));
    const hourly =
      !substanceOf(pollutant).daily || days.length === 0 ? undefined : hourlyBackground(owner, background, pollutant);
    return {
      parts: partsOf(false),
      averaged: hasRestDays(owner) ? partsOf(true) : undefined,
      ratios,
      dailyBackground: hourly && dailyMeans(hourly, days),
      rank: rankOf(pollutant),
    };
  });
  const plan = planHours(
    owner,
    [...sets.values()].map(([, set]) => set),
    backend,
  );
  return {
    ...{ ...plan, kind: 'hourly', layerCount: STATISTIC_COUNT * outputs.length, outputs, days },
    backend: backendFor(plan.roads, backend),
    background: { NOx: background.NOx!, NO2: background.NO2! },
  };
}
