// The sums of columns that an output needs. Where nothing is converted or ranked, they are far fewer than the hours.
import { cumsum, range } from 'd3-array';
import type { HourlyJob, HourlyPlan, Output } from './plan.js';

/** Sum i has the terms from `starts[i]` to `starts[i + 1]`. */
export type Sums = Pick<HourlyPlan, 'starts' | 'columns' | 'factors'>;

function everyHour({ starts, columns, factors }: Sums, ratios: Output['ratios']): Sums {
  const own = factors.slice();
  ratios?.forEach((ratio, hour) => {
    for (let term = starts[hour]!; term < starts[hour + 1]!; term++) own[term]! *= ratio;
  });
  return { starts, columns, factors: own };
}

/** The mean of the hours, as one sum. */
function meanOf({ starts, columns, factors }: Sums, columnCount: number): Sums {
  const weights = new Float64Array(columnCount);
  columns.forEach((column, term) => (weights[column]! += factors[term]! / (starts.length - 1)));
  return { starts: Int32Array.of(0, columnCount), columns: Int32Array.from(range(columnCount)), factors: weights };
}

/** The hours that can be the highest: those that no hour of the same columns passes in every factor. */
function peaksOf({ starts, columns, factors }: Sums): Sums {
  const termsOf = (hour: number): number[] => range(starts[hour]!, starts[hour + 1]!);
  const covers = (one: number[], other: number[]): boolean =>
    one.every((term, i) => factors[term]! >= factors[other[i]!]!);
  const kept = new Map<string, number[][]>();
  for (let hour = 0; hour < starts.length - 1; hour++) {
    const terms = termsOf(hour);
    const key = terms.map((term) => columns[term]).join();
    const alike = kept.get(key) ?? [];
    if (!alike.some((each) => covers(each, terms)))
      kept.set(key, [...alike.filter((each) => !covers(terms, each)), terms]);
  }
  const hours = [...kept.values()].flat();
  return {
    starts: Int32Array.from([0, ...cumsum(hours, (terms) => terms.length)]),
    columns: Int32Array.from(hours.flat(), (term) => columns[term]!),
    factors: Float64Array.from(hours.flat(), (term) => factors[term]!),
  };
}

/** The sums whose mean is an output's, and those that give its highest hour and its days. */
export function listsOf(
  job: HourlyJob,
  { parts, ratios, dailyBackground }: Output,
): Record<'forMean' | 'forPeaks', Sums> {
  const hours = everyHour(job, ratios);
  if (parts.some(({ no2 }) => no2)) return { forMean: hours, forPeaks: hours };
  return { forMean: meanOf(hours, job.columnCount), forPeaks: dailyBackground ? hours : peaksOf(hours) };
}
