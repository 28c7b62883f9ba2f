import type { Emitted, Pollutant } from '../../data/pollutants.js';
import type { Standing } from '../../data/standing.js';
import type { RoadShape } from '../dispersion/road-point.js';
import type { Place } from '../faults.js';
import type { Crs } from '../geometry/crs.js';
import type { Grid } from '../geometry/grid.js';
import type { Path, Polygon, Segment, XY } from '../geometry/plane.js';
import type { Fit } from '../monitoring/fit.js';
import type { Observations } from '../weather/observations.js';
import type { WindByHour } from '../weather/wind-by-hour.js';

export type Language = 'en' | 'ja';

/** One road, or one link of a network. */
export interface Road {
  /** The source's name. A link adds its own after a slash. */
  name: string;
  source: string;
  paths: readonly Path[];
  segments: readonly Segment[];
  shape: RoadShape;
  /** Whether the source height was given or follows from the structure. */
  heightStanding: Standing;
  wind: WindByHour;
  /** In ml or mg per metre and second, for hours 1 to 24. */
  emissions: { group: string; pollutant: Emitted; byHour: readonly number[] }[];
}

/** Annual means without the scenario's sources, in ppm or mg/m³. */
export type Background = Partial<Record<Pollutant, number>>;

/** Where a measured background came from. */
export interface MeasuredBackground {
  key: string;
  pollutant: Pollutant;
  station: string;
  period: string;
  hours: number;
  mean: number;
}

export interface Receptor {
  name: string;
  at: XY;
  heightM: number;
  background: Background;
  /**
   * For a receptor of a section: its road, the road's direction there, and the offset from the centre line. `street`
   * is what the manual's layout stands for: the road, with the links of its network that go straight on.
   */
  section?: { road: Road; street: readonly Road[]; direction: XY; rightM: number };
}

export type No2Method = { standing: Standing; fit?: Fit } & (
  | { method: 'road-2013' | 'road-2000'; a: number; b: number; c: number }
  | { method: 'ratio' }
  | { method: 'power'; a: number; b: number }
);

export type DailyMethod = { standing: Standing; fit?: Fit } & (
  { method: 'road-2013'; a0: number; a1: number; b0: number; b1: number } | { method: 'linear'; a: number; b: number }
);

export interface Conversion {
  no2: No2Method;
  daily: Partial<Record<Pollutant, DailyMethod>>;
}

/** A locality's limits on the annual mean and on the daily value, background included. */
export type Targets = Partial<Record<Pollutant, { annual?: number; daily?: number }>>;

/** One case of a scenario, checked, with its tables read. */
export interface Case {
  name: string;
  place: Place;
  title: string;
  language: Language;
  crs?: Crs;
  /** What is reported. NO2 has brought NOx with it. */
  pollutants: Pollutant[];
  /** What is dispersed. */
  emitted: Emitted[];
  perGram: Record<Emitted, { value: number; standing: Standing }>;
  /** `existing` first, then in the scenario's order. */
  groups: string[];
  roads: Road[];
  observations?: Observations;
  background: Background;
  measured: MeasuredBackground[];
  conversion: Conversion;
  targets: Targets;
  receptors: Receptor[];
  grid?: Grid;
  /** The grid's maximum is sought outside this. */
  siteBoundary?: Polygon[];
}

/** The group that is there without the project. Every other group is the project's. */
export const EXISTING = 'existing';

export const GRID_MAXIMUM = 'grid/maximum';
