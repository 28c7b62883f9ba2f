import { range, sum } from 'd3-array';
import { type Emitted, substanceOf } from '../../data/substances.js';
import { monthOfYear, peakSpan, spanName, unitDaysAYear } from '../emissions/schedule.js';
import { batchesOf, receptorTasks, runTasks } from '../engine/fields.js';
import type { Case, Schedule } from '../scenario/model.js';
import { changedSources, withSources } from '../scenario/sources/kinds.js';
import { remembered } from '../tables/memo.js';
import type { AssessOptions } from './case-result.js';

/** The months in which a receptor gets the most of a pollutant, and its mean contribution from all sources then. */
export interface WorstPeriod {
  receptor: string;
  pollutant: Emitted;
  unit: string;
  months: 1 | 12;
  period: string;
  contribution: number;
}

/** No source can have this name, so it stands for all that the schedule leaves alone. */
const STEADY = '';

/** The case with one of each scheduled source working all year, in a group of the source's own name. */
export function bySource(owner: Case, { plan, sources }: Schedule, month?: number): Case {
  const apart = changedSources(sources, (each, kind) =>
    kind.apart(month ? kind.inMonths(each, [month]) : each, plan.work.has(each.source), STEADY),
  );
  return { ...withSources(owner, apart), groups: [STEADY, ...plan.work.keys()] };
}

/** Each receptor's mean of each pollutant from `STEADY`, and then from one of each scheduled source. */
async function unitMeans(apart: Case, options: AssessOptions): Promise<Map<string, Map<Emitted, number[]>>> {
  const found = new Map<string, Map<Emitted, number[]>>();
  for (const batch of batchesOf(apart.hasAnnual ? apart.receptors : [])) {
    const fields = await runTasks(receptorTasks(apart, batch, options.backend, 'year'), options);
    const meansAt = (r: number, name: Emitted): number[] =>
      fields.filter(({ pollutant }) => pollutant === name).map(({ values }) => values[r]!);
    batch.forEach(({ name }, r) => found.set(name, new Map(apart.emitted.map((each) => [each, meansAt(r, each)]))));
  }
  return found;
}

/** A month has the year's weather, unless the schedule asks for its own. NO2 is worst when NOx is. */
export async function worstPeriods(owner: Case, schedule: Schedule, options: AssessOptions): Promise<WorstPeriod[]> {
  const { plan, hasOwnWeather } = schedule;
  const meansIn = remembered((month: number | undefined) => unitMeans(bySource(owner, schedule, month), options));
  const [year, byMonth] = [await meansIn(undefined), [] as Awaited<ReturnType<typeof meansIn>>[]];
  for (const name of plan.months) byMonth.push(await meansIn(hasOwnWeather ? monthOfYear(name) : undefined));
  const sources = [...plan.work.keys()];
  return [...year.keys()].flatMap((receptor) =>
    owner.emitted.flatMap((pollutant) =>
      ([12, 1] as const).map((months): WorstPeriod => {
        const meanOver = (first: number): number => {
          const [steady, ...units] = (months === 1 ? byMonth[first]! : year).get(receptor)!.get(pollutant)!;
          const days = (i: number): number => unitDaysAYear(plan, sources[i]!, { first, length: months });
          return steady! + sum(units, (value, i) => (value * days(i)) / 365);
        };
        const means = range(Math.max(plan.months.length - months, 0) + 1).map(meanOver);
        const { first } = peakSpan(means, 1);
        const [{ unit }, period] = [substanceOf(pollutant, owner), spanName(plan, { first, length: months })];
        return { receptor, pollutant, unit, months, period, contribution: means[first]! };
      }),
    ),
  );
}
