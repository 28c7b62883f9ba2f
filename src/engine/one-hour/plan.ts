import { greatest, group as groupBy, sum } from 'd3-array';
import { emittedFor, type Pollutant, substanceOf } from '../../../data/substances.js';
import { ageingOf, type No2Method } from '../../dispersion/no2.js';
import { averagingFactor } from '../../dispersion/one-hour.js';
import type { Outlet } from '../../dispersion/release.js';
import { offsetPoint } from '../../geometry/plane.js';
import {
  ageingFor,
  ageingKindOf,
  type Case,
  type OneHour,
  rateOf,
  type Receptor,
  weightAt,
} from '../../scenario/model.js';
import { overSources } from '../../scenario/sources/kinds.js';
import { HOURS } from '../../tables/hours.js';
import { remembered } from '../../tables/memo.js';
import { emissionInto } from '../annual/plan.js';
import type { OneHourJob } from '../job.js';

/** NO2 is asked for only where it forms on the way. `inSection` is one of a section's receptors, if the job is for those. */
export function planOneHour(owner: Case, oneHour: OneHour, wanted: Pollutant, inSection?: Receptor): OneHourJob {
  const pollutant = emittedFor(wanted);
  const no2Of = (group: string): No2Method | undefined =>
    wanted === 'NO2' ? ageingFor(owner, oneHour.period, group) : undefined;
  const { groups, coefficients } = owner;
  const { directions, weathers, roadExponent, hour, lidM } = oneHour;
  const section = inSection?.section;
  const busiestHour = remembered((carPark: string): number => {
    const parts = owner.points.filter(({ source }) => source === carPark);
    return greatest(HOURS, (each) => sum(parts, (part) => rateOf(part, pollutant) * weightAt(part, pollutant, each)))!;
  });
  const stacks: Outlet[] = [];
  const [roads, points]: [OneHourJob['roads'], OneHourJob['points']] = [[], []];
  overSources(owner, {
    roads: (road) => {
      if (section?.street.includes(road) && road !== section.road) return;
      const all = emissionInto(road, { pollutant })!;
      const index = hour === undefined ? greatest(all.keys(), (i) => all[i])! : hour - 1;
      const terms = groups.map((group, layer) => ({
        layer,
        weight: emissionInto(road, { pollutant, group })?.[index] ?? 0,
      }));
      const layout =
        road === section?.road
          ? { centre: offsetPoint(inSection!.at, section.direction, 0, -section.rightM), direction: section.direction }
          : undefined;
      for (const [no2, own] of groupBy(terms, ({ layer }) => no2Of(groups[layer]!)))
        roads.push({ segments: road.segments, shape: road.shape, section: layout, terms: own, no2 });
    },
    points: (source) => {
      const { name, footprint, outlet, groundM, group, hours, parking } = source;
      const part = parking ? weightAt(source, pollutant, hour ?? busiestHour(source.source)) : 1;
      const weight = part * rateOf(source, pollutant);
      if (hour !== undefined && !hours.includes(hour)) return;
      if (outlet.stack) stacks.push(outlet);
      const no2 = no2Of(group);
      const ageing = no2 && [false, true].map((isDay) => ageingOf(no2, ageingKindOf(source), isDay)!);
      if (weight > 0) points.push({ name, footprint, outlet, groundM, layer: groups.indexOf(group), weight, ageing });
    },
    dust: () => undefined,
  });
  return {
    kind: 'one-hour',
    backend: 'cpu',
    layerCount: groups.length + 2,
    directions,
    weathers,
    anemometerHeightM: oneHour.speedAt === 'anemometer' ? owner.anemometerHeightM : undefined,
    roadExponent,
    roughnessM: owner.similarity?.roughnessM,
    setting: {
      sigmaY: coefficients.sigmaY,
      sigmaYFactor: substanceOf(pollutant).sigmaYFactor ?? averagingFactor(oneHour.minutes, coefficients.recalled),
      lidM: typeof lidM === 'number' ? lidM : undefined,
    },
    hasMovingLid: lidM === 'effective-height',
    isDownwash: oneHour.kind === 'downwash',
    buildingEffect: oneHour.buildingEffect,
    stacks,
    recalled: coefficients.recalled,
    roads,
    points,
  };
}
