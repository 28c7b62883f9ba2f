import { scaledTraffic } from '../../../emissions/road-emission.js';
import { EXISTING, type PointSource, rateOf } from '../../model.js';
import { inMonths } from '../../weather.js';
import type { SourceKind } from '../kind.js';

type Item = PointSource['items'][number];

export function scaledItem(item: Item, factor: number): Item {
  const rates = Object.entries(item.rates).map(([pollutant, rate]) => [pollutant, factor * rate] as const);
  return { ...item, count: factor * item.count, rates: Object.fromEntries(rates) };
}

export function scaledPoint(source: PointSource, factor: number): PointSource {
  const { items, parking } = source;
  return {
    ...source,
    items: items.map((item) => scaledItem(item, factor)),
    ...(parking && { parking: { ...parking, visits: scaledTraffic(parking.visits, factor) } }),
  };
}

/** A schedule leaves a car park's existing visits alone, as it does a road's traffic. */
const isSteady = ({ parking, group }: PointSource): boolean => parking !== undefined && group === EXISTING;

function pointInMonths(source: PointSource, months: readonly number[]): PointSource {
  const { joint, parking } = source;
  const byHour = Object.entries(parking?.byHour ?? {}).map(
    ([name, each]) => [name, { ...each, joint: inMonths(each.joint, months) }] as const,
  );
  return {
    ...source,
    joint: inMonths(joint, months),
    ...(parking && { parking: { ...parking, byHour: Object.fromEntries(byHour) } }),
  };
}

/** One-hour values take a schedule's highest count, and its working days keep the mean that of the period. */
export const POINT_KIND: SourceKind<PointSource> = {
  givesFall: false,
  groups: ({ group }) => [group],
  outline: ({ footprint, outline, parking }) => ({
    shape: parking ? 'car-park' : footprint.kind,
    paths: footprint.kind === 'point' ? [[footprint.at]] : outline,
  }),
  emits: (source, pollutant) => rateOf(source, pollutant) > 0,
  scaled: (source, scaleOf, growthOf) =>
    scaledPoint(source, scaleOf(source.group) * (source.parking ? growthOf(source.group) : 1)),
  perWorkingDay: (source, pollutant) => (isSteady(source) ? 0 : rateOf(source, pollutant) * 3600 * source.hours.length),
  scheduled: (source, { mostCount, unitDaysAYear }) =>
    isSteady(source)
      ? source
      : { ...scaledPoint(source, mostCount), daysPerYear: mostCount && unitDaysAYear / mostCount },
  inMonths: pointInMonths,
  apart: (source, isScheduled, steady) =>
    isScheduled && !isSteady(source)
      ? { ...source, group: source.source, daysPerYear: 365 }
      : { ...source, group: steady },
};
