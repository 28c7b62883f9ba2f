import { groups, sum } from 'd3-array';
import type { Emitted } from '../../data/substances.js';
import { type WorstPeriod, worstPeriods } from '../assessment/worst-period.js';
import { peakSpan, spanName } from '../emissions/schedule.js';
import { csvOf, csvText } from '../exports/csv.js';
import { type Fault, listSome, refuse } from '../faults.js';
import { replaceOutput } from '../folder/output.js';
import { runRecord } from '../folder/record.js';
import { inLanguage, t } from '../language.js';
import { loadScenario } from '../scenario/load.js';
import { checkOptions, ENGINE_OPTIONS, type EngineOptions, engineOptionsOf, inLanguageOf } from './options.js';
import { addPicture } from './pictures.js';
import { outputOf } from './scenario-output.js';

export interface ScheduleOptions extends Omit<EngineOptions, 'onProgress'> {
  /** By default `output/` and the scenario file's name, with `-schedule`. */
  out?: string;
  /** Needed if several cases have a schedule. */
  case?: string;
}

export interface ScheduleResult {
  months: string[];
  /** Each scheduled source's emission in each of those months. */
  emissions: { source: string; pollutant: Emitted; kg: number[] }[];
  /** The month, and the twelve months, of most emission. Twelve months hold the whole of a shorter schedule. */
  peaks: { pollutant: Emitted; months: 1 | 12; period: string; kg: number }[];
  worst: WorstPeriod[];
  /** Whether each worst month took the weather of its own calendar month. */
  hasOwnWeather: boolean;
  warnings: Fault[];
  out: string;
  files: string[];
}

/**
 * Tabulates and plots a schedule's monthly emissions, and finds their peaks and each receptor's worst period.
 *
 * @example
 * const { peaks, worst } = await schedule('site/scenario.yaml');
 */
export async function schedule(file: string, options: ScheduleOptions = {}): Promise<ScheduleResult> {
  return inLanguageOf(options, async () => {
    checkOptions(options, ENGINE_OPTIONS, { file });
    const { out, writerOf } = outputOf(file, options, '-schedule');
    const scenario = await loadScenario(file, options.case);
    const [owner, ...others] = scenario.cases.filter((each) => each.schedule);
    if (!owner) refuse({ file }, t`There is no schedule.`, t`Add schedule: { table: FILE }.`);
    if (others.length > 0)
      refuse(
        { file },
        t`Several cases have a schedule.`,
        t`Choose one with --case: ${listSome([owner, ...others].map(({ name }) => name))}.`,
      );
    const { plan, monthly, hasOwnWeather } = owner.schedule!;
    const engine = engineOptionsOf(options);
    const worst = await worstPeriods(owner, owner.schedule!, engine);
    const totals = groups(monthly, ({ pollutant }) => pollutant).map(([pollutant, some]) => ({
      pollutant,
      some,
      kg: plan.months.map((_, i) => sum(some, ({ kg }) => kg[i])),
    }));
    const peaks = totals.flatMap(({ pollutant, kg }) =>
      ([12, 1] as const).map((months) => {
        const span = peakSpan(kg, months);
        return { pollutant, months, period: spanName(plan, span), kg: sum(kg.slice(span.first, span.first + months)) };
      }),
    );
    const { schedulePlotSvg } = await import('../figures/plots/schedule.js');
    const files = await replaceOutput(out, 'schedule.json', writerOf(scenario), async (folder) => {
      for (const { pollutant, some, kg } of totals) {
        const rows = plan.months.map((month, i) => [month, ...some.map((each) => each.kg[i]), kg[i]]);
        await folder.add(
          `monthly-${pollutant}.csv`,
          csvText([['month', ...some.map(({ source }) => `${source} (kg)`), 'all scheduled (kg)'], ...rows]),
        );
        await addPicture(
          folder,
          `monthly-${pollutant}`,
          inLanguage(owner.language, () => schedulePlotSvg(owner.schedule!, pollutant, peakSpan(kg, 12))),
        );
      }
      await folder.add('worst-periods.csv', csvOf('receptor,pollutant,months,period,contribution', worst));
      return { ...runRecord({ ...scenario, cases: [owner] }, engine, out), peaks };
    });
    const warnings = scenario.inputs.warnings.list();
    return { months: plan.months, emissions: monthly, peaks, worst, hasOwnWeather, warnings, out, files };
  });
}
