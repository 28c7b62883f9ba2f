import type { Emitted } from '../../../data/substances.js';
import type { Path } from '../../geometry/plane.js';

/** How a source's groups work in a schedule's period. */
export interface Work {
  /** The highest count, the highest count × days in a month, and the count × days of a year at the period's pace. */
  mostCount: number;
  mostUnitDays: number;
  unitDaysAYear: number;
}

/** What a scenario does with one kind of source once it is loaded. */
export interface SourceKind<S> {
  /** It gives the substance that falls, and none of those in the air. */
  givesFall: boolean;
  groups(source: S): string[];
  /** In metres. A point is a path of one position. */
  outline(source: S): { shape: 'road' | 'point' | 'route' | 'area' | 'car-park'; paths: readonly Path[] };
  emits(source: S, pollutant: Emitted): boolean;
  /** `growthOf` is that of traffic. */
  scaled(source: S, scaleOf: (group: string) => number, growthOf: (group: string) => number): S;
  /** What one of it emits on a working day, in ml or mg. */
  perWorkingDay(source: S, pollutant: Emitted): number;
  scheduled(source: S, work: Work): S;
  /** With the weather of some months of the year, from 1 to 12. */
  inMonths(source: S, months: readonly number[]): S;
  /** One of it working all year in a group of its own name, or if it is not scheduled, as it is in the group `steady`. */
  apart(source: S, isScheduled: boolean, steady: string): S;
}
