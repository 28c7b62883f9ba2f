import { sum } from 'd3-array';
import { type Emitted, substanceOf } from '../../data/substances.js';
import { peakSpan, spanName, unitDays, unitDaysAYear } from '../emissions/schedule.js';
import { batchesOf, receptorTasks, runTasks } from '../engine/fields.js';
import type { Case, Road, Schedule } from '../scenario/model.js';
import { changedSources } from '../scenario/sources/kinds.js';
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
function bySource(owner: Case, { plan, sources }: Schedule): Case {
  const apart = changedSources(sources, (each, kind) => kind.apart(each, plan.work.has(each.source), STEADY));
  const twinOf = (road: Road): Road => apart.roads[owner.roads.indexOf(road)]!;
  return {
    ...owner,
    ...apart,
    groups: [STEADY, ...plan.work.keys()],
    receptors: owner.receptors.map(({ section, ...rest }) => ({
      ...rest,
      section: section && { ...section, road: twinOf(section.road), street: section.street.map(twinOf) },
    })),
  };
}

/** Every month is taken to have the year's weather. NO2 is worst when NOx is. */
export async function worstPeriods(owner: Case, schedule: Schedule, options: AssessOptions): Promise<WorstPeriod[]> {
  const { plan } = schedule;
  const apart = bySource(owner, schedule);
  const work = new Map([...plan.work.keys()].map((source) => [source, unitDays(plan, source)]));
  const found: WorstPeriod[] = [];
  for (const batch of batchesOf(owner.hasAnnual ? apart.receptors : [])) {
    const fields = await runTasks(receptorTasks(apart, batch, options.backend, 'year'), options);
    batch.forEach(({ name: receptor }, r) => {
      for (const pollutant of owner.emitted) {
        const [steady, ...planned] = fields.filter((each) => each.pollutant === pollutant);
        const monthly = plan.months.map((_, i) =>
          sum(planned, ({ group, values }) => values[r]! * work.get(group!)![i]!),
        );
        for (const months of [12, 1] as const) {
          const span = peakSpan(monthly, months);
          const contribution =
            steady!.values[r]! +
            sum(planned, ({ group, values }) => (values[r]! * unitDaysAYear(plan, group!, span)) / 365);
          found.push({
            receptor,
            pollutant,
            unit: substanceOf(pollutant, owner).unit,
            months,
            period: spanName(plan, span),
            contribution,
          });
        }
      }
    });
  }
  return found;
}
