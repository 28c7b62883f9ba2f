import { SOURCE_ABOVE_ROAD_M } from '../../data/road.js';

/** One value for each of the two vehicle classes, 小型車類 and 大型車類. */
export interface ByClass<T> {
  small: T;
  large: T;
}

export const CLASSES = ['small', 'large'] as const;

/** Vehicles an hour in both directions together, for hours 1 to 24. */
export type Counts = ByClass<readonly number[]>;

/** The year's mean day, with the weekday and the holiday if it was weighted from them. */
export type Traffic = Counts & { days?: { weekday: Counts; holiday: Counts; holidaysPerYear: number } };

export function scaledTraffic({ days, ...mean }: Traffic, factor: number): Traffic {
  const scaled = ({ small, large }: Counts): Counts => ({
    small: small.map((each) => each * factor),
    large: large.map((each) => each * factor),
  });
  return {
    ...scaled(mean),
    ...(days && { days: { ...days, weekday: scaled(days.weekday), holiday: scaled(days.holiday) } }),
  };
}

/**
 * Emission in each hour, in ml or mg per metre and second (road manual; read):
 * Qₜ = V · Σ vehicles per hour × factor in g/km / 3,600,000, where V is the ml or mg in one gram.
 */
export function roadEmission(traffic: Traffic, factorGKm: ByClass<readonly number[]>, perGram: number): number[] {
  return traffic.small.map(
    (small, i) => (perGram * (small * factorGKm.small[i]! + traffic.large[i]! * factorGKm.large[i]!)) / 3_600_000,
  );
}

export const STRUCTURES = ['at-grade', 'embankment', 'cut', 'viaduct'] as const;
export type Structure = (typeof STRUCTURES)[number];

/**
 * Source height above the ground, in metres (road manual; recalled): 1 m above a road at grade, half an embankment's
 * height + 1 m, and 1 m above the top edge of a cut, a viaduct or a barrier. A cut's top edge is the ground, and a
 * barrier stands on the structure's top edge (ours).
 */
export function roadSourceHeightM(structure: Structure, structureHeightM: number, barrierHeightM: number): number {
  const topEdgeM = structure === 'embankment' || structure === 'viaduct' ? structureHeightM : 0;
  if (structure === 'embankment' && barrierHeightM === 0) return topEdgeM / 2 + SOURCE_ABOVE_ROAD_M;
  return topEdgeM + barrierHeightM + SOURCE_ABOVE_ROAD_M;
}

/** What one visit to a car park emits, in g (ours): km driven × g/km + minutes of idling × g/min. */
export function visitGrams(distanceM: number, factorGKm: number, idlingMinutes: number, idlingGMin: number): number {
  return (distanceM / 1000) * factorGKm + idlingMinutes * idlingGMin;
}
