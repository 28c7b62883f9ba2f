// A year's hours, gathered by the air that gives a road's plume its shape.
import { extent, groups, range } from 'd3-array';
import { SIMILARITY } from '../../data/similarity.js';
import { hourOf } from '../tables/calendar.js';
import { HOURS } from '../tables/hours.js';
import { remembered } from '../tables/memo.js';
import { hoursOfDay, type Observation, type Observations, speedOfMS } from '../weather/observations.js';
import type { WindByHour } from '../weather/wind-by-hour.js';
import { type Air, airOf, sharedAir, type Site } from './surface-layer.js';

/**
 * Each air's part of the year, in the form of the manual's table, so that the manual's sum serves it too. A direction's
 * share holds its hours' factors, and its speed is 1. What meanders in all those hours stands for the weak wind.
 */
export type RoadClimate = readonly { air: Air; wind: WindByHour }[];

/** Some airs, each with the factor on its values. */
type Blend = (readonly [Air, factor: number])[];

/** Speeds that are recorded to 0.1 m/s give a class no more airs than this. */
const RUNGS = 32;

/** Gives a function for an air among some. Where a class has many slow ones, it is a line between two rungs of a ladder. */
function ladderOf(airs: readonly Air[]): (air: Air) => Blend {
  const isSlow = ({ steadiness, sigmaVMS }: Air): boolean => steadiness === 1 && sigmaVMS === SIMILARITY.sigmaV.leastMS;
  const blends = new Map<Air, Blend>();
  for (const [, alike] of groups(airs.filter(isSlow), ({ perObukhovM }) => perObukhovM)) {
    if (alike.length <= RUNGS) continue;
    const [low, high] = extent(alike, ({ frictionMS }) => frictionMS) as [number, number];
    const step = Math.log(high / low) / (RUNGS - 1);
    const rungs = range(RUNGS).map((i) => ({ ...alike[0]!, frictionMS: low * Math.exp(i * step) }));
    for (const air of alike) {
      const place = Math.log(air.frictionMS / low) / step;
      const i = Math.min(Math.floor(place), RUNGS - 2);
      blends.set(air, [
        [rungs[i]!, Math.max(i + 1 - place, 0)],
        [rungs[i + 1]!, place - i],
      ]);
    }
  }
  return (air) => blends.get(air) ?? [[air, 1]];
}

/** Each hour as airs that the hours share. `isExact` keeps every slow wind apart, however many there are. */
export function airsOf(hours: readonly Observation[], site: Site, isExact: boolean): Blend[] {
  const known = remembered((text: string) => JSON.parse(text) as Air);
  const shared = remembered((key: string) => {
    const [speed, stability] = key.split(' ') as [string, NonNullable<Observation['stability']>];
    const [air, factor] = sharedAir(airOf(Number(speed), stability, site));
    return [known(JSON.stringify(air)), factor] as const;
  });
  const own = hours.map((hour) => shared(`${speedOfMS(hour)} ${hour.stability}`));
  const blendOf = ladderOf(isExact ? [] : [...new Set(own.map(([air]) => air))]);
  return own.map(([air, factor]) => blendOf(air).map(([each, part]) => [each, part * factor]));
}

/** Each hour of the day has the mean of its own hours, as in the manual's sum. Hours with no class are left out. */
function climateOf(observed: Observations, site: Site, isExact: boolean): RoadClimate {
  const classed = { ...observed, hours: observed.hours.filter(({ stability }) => stability) };
  const counts = HOURS.map((hour) => hoursOfDay(classed, [hour]).length);
  const speedMS = Array<number>(16).fill(1);
  const winds = new Map<Air, { share: number[]; speedMS: number[]; weakShare: number }[]>();
  airsOf(classed.hours, site, isExact).forEach((blend, i) => {
    const { time, direction } = classed.hours[i]!;
    for (const [air, factor] of blend) {
      if (!winds.has(air))
        winds.set(
          air,
          HOURS.map(() => ({ share: Array<number>(16).fill(0), speedMS, weakShare: 0 })),
        );
      const [rose, part] = [winds.get(air)![hourOf(time) - 1]!, factor / counts[hourOf(time) - 1]!];
      rose.weakShare += part;
      if (direction !== 'calm') rose.share[direction]! += part;
    }
  });
  return [...winds].map(([air, wind]) => ({ air, wind }));
}

/** A year for `direct`, and for the tuned paths. They are the same unless its speeds are finer than is usual. */
export interface RoadYear {
  exact: RoadClimate;
  tuned: RoadClimate;
}

export function roadYearOf(observed: Observations, site: Site): RoadYear {
  const [exact, tuned] = [climateOf(observed, site, true), climateOf(observed, site, false)];
  return { exact, tuned: tuned.length < exact.length ? tuned : exact };
}

/** An air's hours that have a weight, for each direction and then for what meanders. */
export const weighedHours = (wind: WindByHour): { hour: number; weight: number }[][] =>
  range(17).map((i) =>
    wind
      .map(({ share, weakShare }, hour) => ({ hour, weight: (share[i] ?? weakShare) / 24 }))
      .filter(({ weight }) => weight > 0),
  );
