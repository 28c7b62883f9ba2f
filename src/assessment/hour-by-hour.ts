// Results from every hour of the year: at named receptors, with their series, and over the grid.
import { greatestIndex, max, mean, sum } from 'd3-array';
import { emittedFor, type Pollutant, substanceOf } from '../../data/substances.js';
import { dispersedIn, type Field } from '../engine/fields.js';
import { addRoadColumns, pointColumns, seriesOf } from '../engine/hourly/columns.js';
import {
  dailyMeans,
  type EmissionSet,
  hasRestDays,
  hourlyBackground,
  measuredRatios,
  planHours,
  validDays,
} from '../engine/hourly/plan.js';
import type { Backend } from '../engine/job.js';
import { RANKS } from '../monitoring/statistics.js';
import { ageingFor, agesOver, type Case, groundUnder, HOURLY, type Receptor } from '../scenario/model.js';
import { formatTime } from '../tables/calendar.js';
import { type Quantity, quantityOf, sharesOf } from './quantities.js';
import { type Result, resultOf } from './receptor.js';
import { roadBaseAt } from './road-base.js';
import { judge } from './verdicts.js';

/** One pollutant in every hour, at one receptor. */
export interface Series {
  pollutant: Pollutant;
  /** With every day a working day. */
  contribution: Float64Array;
  /** With emission spread over the year's days, if some source has days of rest. Its mean is the result's. */
  averaged?: Float64Array;
  background?: Float64Array;
}

export function hourlyQuantities(owner: Case): (Quantity & { pollutant: Pollutant })[] {
  return owner.hourly
    ? owner.pollutants.map((pollutant) => ({ ...quantityOf(owner, pollutant, 'hour-by-hour'), pollutant }))
    : [];
}

/** Gives a function for a receptor's series of each set. Its roads are by the formulas as written on every back end. */
export function seriesFinder(
  owner: Case,
  sets: readonly EmissionSet[],
  backend: Backend,
): (receptor: Receptor) => Float64Array[] {
  const plan = planHours(owner, sets, backend);
  const addPoints = pointColumns(plan, backend === 'direct');
  return (receptor) => {
    const values = new Float64Array(plan.setCount * plan.columnCount);
    for (const road of plan.roads) {
      const base = roadBaseAt(owner.roads[road.index]!, receptor, road.shape);
      if (base) addRoadColumns(values, plan, road, base);
    }
    addPoints(values, receptor.at, receptor.heightM, groundUnder(owner, receptor));
    return sets.map((_, set) => seriesOf(plan, values, set));
  };
}

/** Each group's series of a quantity, from those of what is emitted. */
function convertedSeries(
  owner: Case,
  { background }: Receptor,
  quantity: Quantity,
  emitted: Float64Array[],
): Float64Array[] {
  if (quantity.pollutant !== 'NO2') return emitted;
  const ratios = measuredRatios(owner, background);
  if (ratios) return emitted.map((series) => series.map((value, i) => value * ratios[i]!));
  const fields = emitted.map((values, i): Field => ({
    owner,
    pollutant: 'NOx',
    period: quantity.period,
    group: owner.groups[i],
    values,
  }));
  const sharesAt = sharesOf(quantity, owner, fields, background);
  const shares = Array.from(emitted[0]!, (_, hour) => sharesAt(hour));
  return emitted.map((_, i) => Float64Array.from(shares, (own) => own[i]!));
}

const added = (all: readonly Float64Array[]): Float64Array => all.reduce((a, b) => a.map((value, i) => value + b[i]!));

/** Gives a function for a receptor's results and series. `annual` are its results from the tables, to stand beside them. */
export function hourlyAssessor(
  owner: Case,
  backend: Backend,
): (receptor: Receptor, annual: readonly Result[]) => { results: Result[]; series: Series[] } {
  const { hours, thresholds } = owner.hourly!;
  const sets = (hasRestDays(owner) ? [false, true] : [false]).flatMap((isAveraged) =>
    dispersedIn(owner, 'year').flatMap((name) =>
      owner.groups.map((group) => ({
        ...{ name, pollutant: emittedFor(name), groups: [group], isAveraged },
        no2: name === 'NO2' ? ageingFor(owner, 'year', group) : undefined,
      })),
    ),
  );
  const [find, days] = [seriesFinder(owner, sets, backend), validDays(hours)];
  return (receptor, annual) => {
    const found = find(receptor);
    const all = hourlyQuantities(owner).map((quantity) => {
      const { pollutant } = quantity;
      const isAged = pollutant === 'NO2' && agesOver(owner, 'year') && !measuredRatios(owner, receptor.background);
      const from = isAged ? pollutant : emittedFor(pollutant);
      const byGroup = (isAveraged: boolean): Float64Array[] =>
        convertedSeries(
          owner,
          receptor,
          quantity,
          found.filter((_, i) => sets[i]!.name === from && sets[i]!.isAveraged === isAveraged),
        );
      const [working, averaged] = [byGroup(false), hasRestDays(owner) ? byGroup(true) : undefined];
      const [contribution, background] = [added(working), hourlyBackground(owner, receptor.background, pollutant)];
      const total = background && added([contribution, background]);
      const rank = substanceOf(pollutant).daily?.rank;
      const top = greatestIndex(contribution)!;
      const result: Result = {
        ...resultOf(owner, receptor, quantity, {
          groups: (averaged ?? working).map((series, i) => ({ group: owner.groups[i]!, value: mean(series)! })),
          background: background && Number(mean(background)!.toPrecision(12)),
          daily: total && rank && days.length > 0 ? RANKS[rank](dailyMeans(total, days)) : undefined,
        }),
        maximum: contribution[top]!,
        hourly: {
          ...{ hours: hours.length, days: days.length, maximumAt: formatTime(hours[top]!.time) },
          estimate: annual.find((each) => each.pollutant === pollutant && each.period === 'year')?.daily,
          over: total
            ? thresholds[pollutant]!.map((threshold) => ({
                threshold,
                hours: sum(total, (value) => Number(value > threshold)),
              }))
            : [],
        },
      };
      const highest = judge(quantity, { 'highest-hour': total && max(total) }, owner.targets);
      // A constant background lacks its bad days and hours, so it can show a limit to be passed, but not to be met.
      const isMeasured = receptor.background[HOURLY]?.[pollutant] !== undefined;
      result.verdicts = [...result.verdicts, ...highest].filter(
        ({ met, statistic }) => isMeasured || !met || statistic === 'total',
      );
      return { result, series: { pollutant, contribution, averaged: averaged && added(averaged), background } };
    });
    return { results: all.map(({ result }) => result), series: all.map(({ series }) => series) };
  };
}
