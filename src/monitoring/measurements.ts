import { mean } from 'd3-array';
import { MONITORED, type Pollutant, substanceOf, type SubstanceRow, unitsOf } from '../../data/substances.js';
import { refuse } from '../faults.js';
import { later, t } from '../language.js';
import type { Period, Time } from '../tables/calendar.js';
import type { Inputs } from '../tables/files.js';
import { type ElementReader, measured } from '../tables/hourly/readings.js';
import { type HourlySource, periodOf, readSeries } from '../tables/series.js';

/** One station's valid hourly values in a period, in each substance's unit, in time order. */
interface Measurements {
  station: string;
  period: Period;
  byPollutant: Map<Pollutant, [Time, number][]>;
}

function reader(row: SubstanceRow, names: string[]): ElementReader<number> {
  return {
    names,
    units: unitsOf(row),
    read: (text, cell, { unit }) =>
      measured(text, cell, later('concentration'), row.leastReading ?? -0.05, unit ? 10 * row.mostAnnualMean : 990),
  };
}

/** Reads Soramame files or a plain hourly survey. Where NOx is not given, it is NO + NO2. */
export async function readMeasurements(
  source: HourlySource,
  inputs: Inputs,
  rows: ReadonlyMap<Pollutant, SubstanceRow> = new Map(MONITORED.map((each) => [each, substanceOf(each)])),
): Promise<Measurements> {
  const pollutants = [...rows.keys()];
  const readers = Object.fromEntries([
    ['NO', reader(substanceOf('NOx'), ['NO', '一酸化窒素'])],
    ...[...rows].map(([name, row]) => [name, reader(row, [name, row.japanese, ...(row.headings ?? [])])]),
  ]) as Record<string, ElementReader<number>>;
  const series = await readSeries(source, readers, inputs);
  const period = periodOf(series, source);
  const valid = (name: string): [Time, number][] =>
    series.values[name]!.times(period).map((time) => [time, series.values[name]!.get(time)!]);
  for (const { element: name, unit, heading } of series.columns) {
    const element = pollutants.find((each) => each === name);
    // NO with no unit is passed over: a column headed "No" may number the rows.
    if (unit !== '' || !element) continue;
    const units = Object.keys(unitsOf(rows.get(element)!))
      .slice(0, 2)
      .reduce((some, unit) => t`${some} or ${unit}`);
    if (mean(valid(element), ([, value]) => value)! > rows.get(element)!.mostAnnualMean) {
      heading.refuse(
        t`${element} has no unit, and is too high to be in ${rows.get(element)!.unit}.`,
        t`Add ${units} to its heading, in brackets.`,
      );
    }
    inputs.warnings.add(
      heading.place,
      t`${element} has no unit, and is taken to be in ${rows.get(element)!.unit}.`,
      t`Add ${units} to its heading, in brackets.`,
    );
  }
  const byPollutant = new Map(
    pollutants.map((each) => [each, valid(each)] as const).filter(([, values]) => values.length > 0),
  );
  if (!byPollutant.has('NOx') && series.columns.some(({ element, unit }) => element === 'NO' && unit)) {
    const no2 = new Map(valid('NO2'));
    const sums = valid('NO').flatMap(([time, no]): [Time, number][] =>
      no2.has(time) ? [[time, no + no2.get(time)!]] : [],
    );
    if (sums.length > 0) byPollutant.set('NOx', sums);
  }
  const headed = pollutants.filter((each) => series.columns.some(({ element }) => element === each));
  const empty = headed.filter((each) => series.values[each]!.times().length === 0);
  if (empty.length > 0 && headed.every((each) => empty.includes(each) || substanceOf(each).monitored !== 'fitted')) {
    // A station of PM2.5 alone still gives that.
    const said = [
      { file: source.files[0]!.file },
      t`The columns of ${empty.join(', ')} are empty in every hour: this station does not measure them.`,
      t`Use the files of a station that does.`,
    ] as const;
    if (empty.length === headed.length && byPollutant.size === 0) refuse(...said);
    inputs.warnings.add(...said);
  }
  if (byPollutant.size === 0) {
    refuse(
      { file: source.files[0]!.file },
      t`There are 0 valid hours of ${pollutants.join(', ')}.`,
      headed.length > 0
        ? t`Choose a year in which they were measured.`
        : t`If the file has them, head each column with its pollutant and unit, such as "NO2 (ppm)". If not, use a station that measures them.`,
    );
  }
  return { station: series.station, period, byPollutant };
}
