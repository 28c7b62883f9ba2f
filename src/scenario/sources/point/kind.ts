import { type PointSource, rateOf } from '../../model.js';
import type { SourceKind } from '../kind.js';

type Item = PointSource['items'][number];

export function scaledItem(item: Item, factor: number): Item {
  const rates = Object.entries(item.rates).map(([pollutant, rate]) => [pollutant, factor * rate] as const);
  return { ...item, count: factor * item.count, rates: Object.fromEntries(rates) };
}

export function scaledPoint(source: PointSource, factor: number): PointSource {
  return { ...source, items: source.items.map((item) => scaledItem(item, factor)) };
}

/** One-hour values take a schedule's highest count, and its working days keep the mean that of the period. */
export const POINT_KIND: SourceKind<PointSource> = {
  givesFall: false,
  groups: ({ group }) => [group],
  outline: ({ footprint, outline }) => ({
    shape: footprint.kind,
    paths: footprint.kind === 'point' ? [[footprint.at]] : outline,
  }),
  emits: (source, pollutant) => rateOf(source, pollutant) > 0,
  scaled: (source, scaleOf) => scaledPoint(source, scaleOf(source.group)),
  perWorkingDay: (source, pollutant) => rateOf(source, pollutant) * 3600 * source.hours.length,
  scheduled: (source, { mostCount, unitDaysAYear }) => ({
    ...scaledPoint(source, mostCount),
    daysPerYear: mostCount && unitDaysAYear / mostCount,
  }),
  apart: (source, isScheduled, steady) =>
    isScheduled ? { ...source, group: source.source, daysPerYear: 365 } : { ...source, group: steady },
};
