import { mean, sum } from 'd3-array';
import { scaledTraffic } from '../../../emissions/road-emission.js';
import { lengthOfM } from '../../../geometry/plane.js';
import { EXISTING, type Road } from '../../model.js';
import { inMonths } from '../../weather.js';
import type { SourceKind } from '../kind.js';

function scaledRoad(road: Road, factorOf: (group: string) => number): Road {
  const times = (values: readonly number[], group: string): number[] => values.map((each) => each * factorOf(group));
  return {
    ...road,
    traffic: road.traffic.map(({ group, ...own }) => ({ group, ...scaledTraffic(own, factorOf(group)) })),
    emissions: road.emissions.map((each) => ({ ...each, byHour: times(each.byHour, each.group) })),
  };
}

/** A schedule leaves the existing traffic alone. */
export const ROAD_KIND: SourceKind<Road> = {
  givesFall: false,
  groups: ({ emissions }) => emissions.map(({ group }) => group),
  outline: ({ paths }) => ({ shape: 'road', paths }),
  emits: ({ emissions }, name) => emissions.some(({ pollutant, byHour }) => pollutant === name && byHour.some(Boolean)),
  scaled: (road, scaleOf, growthOf) => scaledRoad(road, (group) => scaleOf(group) * growthOf(group)),
  perWorkingDay: ({ emissions, segments }, name) =>
    86_400 *
    (sum(emissions, ({ pollutant, group, byHour }) => (pollutant === name && group !== EXISTING ? mean(byHour)! : 0)) *
      lengthOfM(segments)),
  scheduled: (road, { unitDaysAYear }) => scaledRoad(road, (group) => (group === EXISTING ? 1 : unitDaysAYear / 365)),
  inMonths: (road, months) => ({
    ...road,
    wind: inMonths(road.wind, months),
    year: road.year && inMonths(road.year, months),
  }),
  apart: (road, isScheduled, steady) => ({
    ...road,
    emissions: road.emissions.map((each) => ({
      ...each,
      group: isScheduled && each.group !== EXISTING ? road.source : steady,
    })),
  }),
};
