// Whether a headroom may be smaller in another period of the schedule than in the one that was computed.
import { maxIndex, range, sum } from 'd3-array';
import { emittedFor, isFall } from '../../data/substances.js';
import { type Span, unitDays, unitDaysAYear } from '../emissions/schedule.js';
import { batchesOf, type Field, gridTasks, receptorTasks, runTasks } from '../engine/fields.js';
import { type Case, isOneHour, type Schedule } from '../scenario/model.js';
import { allSources } from '../scenario/sources/kinds.js';
import type { AssessOptions } from './case-result.js';
import { excludedBy, gridMaximum } from './grid.js';
import type { Headroom } from './headroom.js';
import { bySource } from './worst-period.js';

/** Another period must give this many times as much to count. */
const NOTABLE = 1.001;

/** Dust and one-hour values take each source's heaviest month, so the period must hold it. */
function spanWithHeavierMonth({ plan, span, sources }: Schedule, givesFall: boolean): Span | undefined {
  for (const { source } of allSources(sources, givesFall).filter((each) => plan.work.has(each.source.source))) {
    const monthly = givesFall ? unitDays(plan, source.source) : plan.work.get(source.source)!.count;
    const top = maxIndex(monthly);
    if (!monthly.slice(span.first, span.first + span.length).includes(monthly[top]!))
      return { ...span, first: Math.min(top, plan.months.length - span.length) };
  }
  return undefined;
}

/** For each span, what the scheduled sources give at each named receptor, and last at their maximum on the grid. */
async function meansBySpan(
  owner: Case,
  spans: readonly Span[],
  { pollutant }: Headroom,
  weightOf: (source: string) => number,
  options: AssessOptions,
): Promise<number[][]> {
  const { plan } = owner.schedule!;
  const emitted = owner.emitted.filter((each) => each === emittedFor(pollutant));
  const apart = { ...bySource(owner, owner.schedule!), emitted, seasons: [], oneHours: [] };
  const named: Field[][] = [];
  for (const batch of batchesOf(apart.receptors))
    named.push(await runTasks(receptorTasks(apart, batch, options.backend), options));
  const onGrid = await runTasks(gridTasks([apart], options.backend, true), options);
  return spans.map((span) => {
    const totalOf = (fields: readonly Field[]): Float64Array => {
      const terms = [...plan.work.keys()].map((source) => ({
        values: fields.find((each) => each.group === source)!.values,
        weight: weightOf(source) * unitDaysAYear(plan, source, span),
      }));
      return terms[0]!.values.map((_, i) => sum(terms, ({ values, weight }) => weight * values[i]!));
    };
    return [
      ...named.flatMap((fields) => [...totalOf(fields)]),
      ...(owner.grid ? [gridMaximum(owner.grid, totalOf(onGrid), excludedBy(owner)).value] : []),
    ];
  });
}

/** A period of the same length in which some receptor gets more, with the group grown to its headroom. */
export async function worseSpan(
  owner: Case,
  group: string,
  limit: Headroom,
  options: AssessOptions,
): Promise<Span | undefined> {
  const { plan, span, sources } = owner.schedule!;
  if (span.length >= plan.months.length || limit.status === 'background') return undefined;
  if (isFall(limit.pollutant) || isOneHour(limit.period))
    return spanWithHeavierMonth(owner.schedule!, isFall(limit.pollutant));
  const grown = new Set(
    allSources(sources).flatMap(({ kind, source }) => (kind.groups(source).includes(group) ? source.source : [])),
  );
  const spans = range(plan.months.length - span.length + 1).map((first) => ({ ...span, first }));
  const means = await meansBySpan(owner, spans, limit, (name) => (grown.has(name) && limit.factor) || 1, options);
  const excess = means.map((values) =>
    sum(values, (value, r) => Math.max(value - NOTABLE * means[span.first]![r]!, 0)),
  );
  return excess.some(Boolean) ? spans[maxIndex(excess)] : undefined;
}
