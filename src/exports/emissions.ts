import { mean } from 'd3-array';
import { amountOf, type Emitted, substanceOf } from '../../data/substances.js';
import { lengthOfM } from '../geometry/plane.js';
import type { Case } from '../scenario/model.js';
import { overSources } from '../scenario/sources/kinds.js';
import { csvText, type CsvValue } from './csv.js';

const HEADINGS =
  'case,source,type,item,count,group,height,pollutant,rate,rate_unit,hours_per_day,days_per_year,kg_per_day,kg_per_year,Nm3_per_year';

/** What a rate comes to over so many hours, if the substance has a mass. */
export function kgADay({ perGram }: Case, pollutant: Emitted, rate: number, hours: number): number | undefined {
  return perGram[pollutant] && (rate * 3600 * hours) / perGram[pollutant].value / 1000;
}

/** The columns from the pollutant on, for a rate while working. */
function amounts(owner: Case, pollutant: Emitted, rate: number, hours: number, days: number): CsvValue[] {
  const row = substanceOf(pollutant, owner);
  const [isGas, aDay] = [row.form === 'gas', rate * 3600 * hours];
  const kg = kgADay(owner, pollutant, rate, hours);
  const Nm3 = isGas ? (aDay * days) / 1e6 : undefined;
  return [pollutant, rate, `${amountOf(row)}/s`, hours, days, kg, kg && kg * days, Nm3];
}

function rowsOf(owner: Case): CsvValue[][] {
  const rows = overSources<CsvValue[][]>(owner, {
    roads: ({ name, segments, shape, emissions }) =>
      emissions.map(({ group, pollutant, byHour }) => [
        ...[name, 'road', '', undefined, group, shape.sourceHeightM],
        ...amounts(owner, pollutant, mean(byHour)! * lengthOfM(segments), 24, 365),
      ]),
    points: ({ name, footprint, group, outlet, hours, daysPerYear, items, parking }) =>
      items.flatMap((item) =>
        owner.emitted.map((pollutant) => [
          ...[
            name,
            parking ? 'car-park' : footprint.kind,
            item.name,
            parking ? undefined : item.count,
            group,
            outlet.heightM,
          ],
          ...amounts(owner, pollutant, item.rates[pollutant] ?? 0, hours.length, daysPerYear),
        ]),
      ),
    dust: () => [],
  });
  return rows.flat().map((row) => [owner.name, ...row]);
}

/** emissions.csv: what each source and item emits. A road's rate is its day's mean over its whole length. */
export function emissionsCsv(cases: readonly Case[]): string {
  return csvText([HEADINGS.split(','), ...cases.flatMap(rowsOf)]);
}
