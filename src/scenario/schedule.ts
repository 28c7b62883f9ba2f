import { group, max, sum } from 'd3-array';
import { monthOfYear, peakSpan, unitDays, unitDaysAYear, type WorkPlan } from '../emissions/schedule.js';
import { readWorkPlan } from '../emissions/schedule-table/read.js';
import { listSome, mapAll, refuse } from '../faults.js';
import { t } from '../language.js';
import { codeKey } from '../tables/text.js';
import { nearest } from '../tables/yaml/nearest.js';
import type { Context } from './context.js';
import { type Case, EXISTING, type Schedule } from './model.js';
import { emittedOf, hasAnnual, perGramOf } from './pollutants.js';
import type { Work } from './sources/kind.js';
import { allSources, changedSources } from './sources/kinds.js';
import type { LoadedSources } from './sources/load.js';
import { isObserved } from './weather.js';

function chosenSpan(
  plan: WorkPlan,
  monthly: Schedule['monthly'],
  { root }: Context,
): Pick<Schedule, 'span' | 'peakOf'> {
  const entry = root.at('schedule').at('period');
  const period = entry.value ?? 'peak-year';
  if (typeof period !== 'string') {
    const [first, last] = mapAll(period, (name) => {
      const index = plan.months.indexOf(codeKey(String(name)));
      return index >= 0
        ? index
        : entry.refuse(
            t`The schedule has no month ${name}.`,
            t`It runs from ${plan.months[0]!} to ${plan.months.at(-1)!}.`,
          );
    }) as [number, number];
    return last >= first
      ? { span: { first, length: last - first + 1 } }
      : entry.refuse(t`The period ends before it begins.`, t`Put the earlier month first.`);
  }
  const by = root.at('schedule').at('by').value ?? monthly[0]?.pollutant;
  const kg = monthly.filter(({ pollutant }) => pollutant === by).map((each) => each.kg);
  if (!kg.flat().some(Boolean))
    entry.refuse(
      by ? t`The schedule emits no ${by} to find a peak by.` : t`The schedule emits no exhaust to find a peak by.`,
      t`Choose one of \`pollutants\` with \`by\`, or give the period as [first, last].`,
    );
  const span = peakSpan(
    plan.months.map((_, i) => sum(kg, (each) => each[i])),
    period === 'peak-year' ? 12 : 1,
  );
  return { span, peakOf: by };
}

/** A month's own weather is there only for months of the calendar, and only in hourly observations. */
function asksOwnWeather({ months }: WorkPlan, { roads, points }: LoadedSources, { root }: Context): boolean {
  const entry = root.at('schedule').at('weather');
  if (entry.value !== 'own-months' || !hasAnnual(root)) return false;
  if (monthOfYear(months[0]!) === undefined)
    entry.refuse(
      t`The schedule's months are counted from its start, so their weather is not known.`,
      t`Write them as 2027-04 or under their years, or remove this.`,
    );
  const tabled = [
    ...roads.filter(({ wind, year }) => !isObserved(year ?? wind)),
    ...points.filter(({ joint }) => !isObserved(joint)),
  ];
  if (tabled.length > 0)
    entry.refuse(
      t`${listSome([...new Set(tabled.map(({ source }) => source))])} takes its weather from a table, which has no months.`,
      t`Use \`hourly\` weather in place of the table, or remove this.`,
    );
  return true;
}

/**
 * The sources as they work in the schedule's period. A mean is that of the period. One-hour values take its highest
 * count, and dust its heaviest month.
 */
export async function applySchedule(
  sources: LoadedSources,
  context: Context,
): Promise<LoadedSources & Pick<Case, 'schedule'>> {
  const { root, inputs } = context;
  const entry = root.at('schedule');
  if (!entry.given) return sources;
  const names = root
    .at('sources')
    .entries()
    .map(([name]) => name);
  const plan = await readWorkPlan(
    entry.at('table').tableRef(),
    { sources: names, counts: entry.at('counts').value },
    inputs,
  );
  mapAll([...plan.work], ([name, { place }]) => {
    if (!names.includes(name))
      refuse(
        place,
        t`There is no source "${name}".`,
        names.length > 0
          ? t`Did you mean "${nearest(name, names)}"? A case that removes it needs its own schedule, or schedule: null.`
          : t`Add it, or remove the schedule.`,
      );
  });
  const isPlanned = ({ source }: { source: string }): boolean => plan.work.has(source);
  const always = [...sources.points, ...sources.dust]
    .filter((each) => !isPlanned(each) && each.group !== EXISTING)
    .map(({ source }) => source);
  if (always.length > 0)
    inputs.warnings.add(
      entry.place,
      t`What the schedule does not name works in every month, and is not in its monthly emissions: ${listSome([...new Set(always)])}.`,
      t`Add their months, if they have any.`,
    );
  if (root.at('one_hour').given && sources.roads.some(isPlanned)) {
    entry.refuse(
      t`A scheduled road's traffic is spread over the period, so it has no one-hour value.`,
      t`Compute one-hour values in a case with no schedule.`,
    );
  }
  const emitters = group(allSources(sources, false), ({ source }) => source.source);
  const falling = new Set(allSources(sources, true).map(({ source }) => source.source));
  const perGram = perGramOf(root);
  // What has no mass has no kilograms to find a peak by.
  const monthly = emittedOf(root)
    .filter((each) => perGram[each])
    .flatMap((pollutant) =>
      [...plan.work.keys()]
        .filter((source) => !falling.has(source))
        .map((source) => {
          const aDay = sum(emitters.get(source) ?? [], (each) => each.kind.perWorkingDay(each.source, pollutant));
          const kgADay = aDay / perGram[pollutant]!.value / 1000;
          return { source, pollutant, kg: unitDays(plan, source).map((each) => each * kgADay) };
        }),
    );
  const { span, peakOf } = chosenSpan(plan, monthly, context);
  const hasOwnWeather = asksOwnWeather(plan, sources, context);
  const weatherMonths =
    hasOwnWeather && span.length < 12
      ? plan.months.slice(span.first, span.first + span.length).map((name) => monthOfYear(name)!)
      : undefined;
  const highest = (values: number[]): number => max(values.slice(span.first, span.first + span.length))!;
  const workOf = (name: string): Work => ({
    mostCount: highest(plan.work.get(name)!.count),
    mostUnitDays: highest(unitDays(plan, name)),
    unitDaysAYear: unitDaysAYear(plan, name, span),
  });
  return {
    ...sources,
    ...changedSources(sources, (each, kind) => {
      const own = weatherMonths ? kind.inMonths(each, weatherMonths) : each;
      return isPlanned(each) ? kind.scheduled(own, workOf(each.source)) : own;
    }),
    schedule: { plan, span, peakOf, hasOwnWeather, weatherMonths, monthly, sources },
  };
}
