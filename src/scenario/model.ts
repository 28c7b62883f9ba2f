import { type EngineSubstance, TIERS } from '../../data/machinery.js';
import type { Recalled, SigmaPieces, WholeClass } from '../../data/point.js';
import type { Standing } from '../../data/standing.js';
import {
  type BySubstance,
  type Emitted,
  type Fall,
  isFall,
  type OwnRows,
  type Pollutant,
  type Substance,
} from '../../data/substances.js';
import type { BuildingEffect } from '../dispersion/buildings.js';
import type { Footprint } from '../dispersion/footprint.js';
import type { No2Method } from '../dispersion/no2.js';
import type { Outlet } from '../dispersion/release.js';
import type { RoadYear } from '../dispersion/road-climate.js';
import type { RoadShape } from '../dispersion/road-point.js';
import type { Oxygen, Rates } from '../emissions/rates.js';
import type { UsedRecord } from '../emissions/recorded.js';
import type { ByClass, Structure, Traffic } from '../emissions/road-emission.js';
import type { Span, WorkPlan } from '../emissions/schedule.js';
import type { Place } from '../faults.js';
import type { Crs } from '../geometry/crs.js';
import type { Elevation } from '../geometry/elevation/elevation.js';
import type { Grid } from '../geometry/grid.js';
import { distanceToM, type Path, type Polygon, type Segment, type XY } from '../geometry/plane.js';
import type { Raster } from '../geometry/raster.js';
import type { Region } from '../geometry/rings.js';
import type { Sheet } from '../geometry/sheet.js';
import type { TileBlock } from '../geometry/tiled-map.js';
import type { Language } from '../language.js';
import type { Fit } from '../monitoring/fit.js';
import type { Season, Time } from '../tables/calendar.js';
import type { ClassSpeeds, Condition, JointFrequency } from '../weather/joint-frequency.js';
import type { Observation, Observations } from '../weather/observations.js';
import type { SeasonalRose } from '../weather/seasonal-rose.js';
import type { WindByHour } from '../weather/wind-by-hour.js';
import type { CaseSpec } from './schema/case.js';

/** A pollutant's emission factors on one road. */
export interface RoadFactors {
  pollutant: Emitted;
  /** For hours 1 to 24. */
  gKm: ByClass<readonly number[]>;
  origin: ByClass<'given' | 'built-in' | 'table' | 'fleet'>;
  /** The test records that it comes from. */
  records: (UsedRecord & { vehicleClass: keyof ByClass<unknown> })[];
  /** Whether a factor was corrected for the gradient. */
  hasGradient: boolean;
  /** What it was looked up by, unless it is given outright, and the year of the table that served. */
  lookedUp?: { year: number; tableYear: number; speedsKmH: number[] };
}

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
  /** As it was stated, with the heights of an embankment or a viaduct, and of a barrier. */
  structure: { kind?: Structure; heightM?: number; barrierM?: number };
  /** The manual's formula takes the first, and the similarity model the second. */
  wind: WindByHour;
  year?: RoadYear;
  factors: RoadFactors[];
  traffic: ({ group: string } & Traffic)[];
  /** In ml or mg per metre and second, for hours 1 to 24. */
  emissions: { group: string; pollutant: Emitted; byHour: readonly number[] }[];
}

/** The settings of the roads' similarity model. */
export interface Similarity {
  roughnessM: number;
  initialSpreadM?: number;
}

/** The figures that one machine's or ship's emission follows from. */
export type Rating =
  | {
      kind: 'machine';
      ratedKW: number;
      tier: (typeof TIERS)[number];
      /** As the estimating tables give it, also where it comes from a weighed rate. */
      fuelRateGKWh: number;
      isWeighed: boolean;
      factorsGKWh: Record<EngineSubstance, number>;
      cycleFuel: number;
      isBuiltIn: boolean;
      records: UsedRecord[];
      sulphurPercent?: number;
    }
  | { kind: 'ship'; ratedPS: number; load: number; fuelKgH?: number; sulphurPercent?: number; spmGKg?: number };

/** One group's visits to one level of a car park. */
export interface Parking {
  /** An hour, on this level. */
  visits: Traffic;
  /** On one visit. */
  distanceM: ByClass<number>;
  idlingMinutes: ByClass<number>;
  factors: RoadFactors[];
  idlingGMin: BySubstance<ByClass<number>, Emitted>;
  /** Each pollutant's emission in hours 1 to 24 over its mean while working, and the weather weighted by that. */
  byHour: BySubstance<{ weights: readonly number[]; joint: JointFrequency }, Emitted>;
}

/** Machinery, a ship, a stack or a car park: whatever follows the NOx manual. */
export interface PointSource {
  /** The source's name. A row or feature adds its own after a slash. */
  name: string;
  source: string;
  footprint: Footprint;
  /** The route's paths or the area's rings, for maps. */
  outline: readonly Path[];
  group: string;
  outlet: Outlet;
  /** With terrain, the ground's height above sea level. */
  groundM?: number;
  /** What its concentrations were stated in: the dry gas, and the oxygen in percent. `stated` is its emission as written. */
  flueGas?: { dryNm3S?: number; oxygen?: Oxygen; stated: BySubstance<string | number, Emitted> };
  /** The hours of the day in which it works, from 1 to 24. */
  hours: readonly number[];
  daysPerYear: number;
  /** Over its working hours. A car park has one for each pollutant, and this is the first's. */
  joint: JointFrequency;
  /** What makes up its emission. Each item's rates are those of all `count` together. */
  items: { name: string; count: number; rates: Rates; rating?: Rating }[];
  parking?: Parking;
}

/** A works area or a haul road. */
export interface DustSource {
  name: string;
  source: string;
  kind: 'area' | 'route';
  regions: readonly Region[];
  outline: readonly Path[];
  group: string;
  /** Units × days a month × a / area, or vehicles a day × days a month × a. */
  strength: number;
  /** The same for one day a month. */
  dailyStrength: number;
  /** The base dust fall of one unit, or one vehicle. */
  a: number;
  /** The exponent of distance. */
  c: number;
  rose: SeasonalRose;
}

/** The kinds of source. Every stage has a table with an entry for each, so the compiler lists what a new one needs. */
export interface SourceOf {
  roads: Road;
  points: PointSource;
  dust: DustSource;
}
export type Kind = keyof SourceOf;
export type Sources = { [K in Kind]: SourceOf[K][] };

/** A construction schedule. The case's own sources are as they work in `span`. */
export interface Schedule {
  plan: WorkPlan;
  span: Span;
  /** The pollutant whose peak the span is, unless it was given. */
  peakOf?: Emitted;
  /** Whether a period under a year takes the weather of its own months, and if this span does, those, from 1 to 12. */
  hasOwnWeather: boolean;
  weatherMonths?: number[];
  /** Each scheduled source's emission in each month. */
  monthly: { source: string; pollutant: Emitted; kg: number[] }[];
  /** The case's sources before the schedule was applied, in the same order. */
  sources: Sources;
}

/** What one-hour values are computed for. The worst of every combination is reported. */
export interface OneHour {
  period: OneHourPeriod;
  /** Set for one of the scenario's `conditions`, which also has a maximum along the axis. */
  name?: string;
  /** In downwash each stack has its own speed, and in fumigation only stacks count. */
  kind?: 'downwash' | 'fumigation' | 'coastal-fumigation';
  /** From the stacks to the shore. */
  shoreM?: number;
  buildingEffect?: BuildingEffect;
  /** Degrees. Without them, every direction is searched. */
  directions?: number[];
  weathers: Omit<Condition, 'direction'>[];
  /** Whether the speeds hold at the anemometer or at each source. */
  speedAt: 'anemometer' | 'source';
  /** The exponent of roads' wind profile. */
  roadExponent: number;
  /** From 1 to 24. Without it, every source works and each road has its busiest hour. */
  hour?: number;
  minutes: number;
  lidM?: number | 'effective-height';
  background: Background;
  no2: No2Method;
  onGrid: boolean;
}

export interface HourByHour {
  /** Those that have what the sources need. */
  hours: readonly Observation[];
  /** Whether NO2 takes each hour's ratio where NOx and NO2 are measured. */
  usesRatio: boolean;
  /** Totals to count the hours over. */
  thresholds: Partial<Record<Pollutant, number[]>>;
  /** The receptors whose series are written. */
  series: string[];
}

/** The coefficients that are recalled, as the scenario leaves or sets them. */
export interface Coefficients {
  recalled: Recalled;
  sigmaY: Record<WholeClass, SigmaPieces>;
  classSpeeds: ClassSpeeds;
  /** The names of those that the scenario sets. */
  given: string[];
}

type OneHourPeriod = 'one-hour' | `one-hour/${string}`;
export type Period = 'year' | Season | OneHourPeriod | 'hour-by-hour';

export const isOneHour = (period: string): period is OneHourPeriod => period.startsWith('one-hour');

/** The name of the condition that a period stands for, if it has one. */
export const conditionOf = (period: string): string | undefined =>
  (isOneHour(period) && period.slice('one-hour/'.length)) || undefined;

export const oneHourOf = ({ oneHours }: Case, period: Period): OneHour | undefined =>
  oneHours.find((each) => each.period === period);

export const isFumigation = ({ kind }: Pick<OneHour, 'kind'>): boolean =>
  kind === 'fumigation' || kind === 'coastal-fumigation';

export interface Building {
  name: string;
  heightM: number;
  polygons: Polygon[];
  /** One of a file's, which may hold a whole town. */
  isFromFile?: boolean;
}

export interface Terrain {
  /** T in the stable classes. */
  stablePath: number;
  kinds: Elevation['kinds'];
  /** What the scenario gives to water and gaps. */
  gapsM?: number;
  /** Metres above sea level, to the centimetre. NaN where it is unknown. */
  at: (point: XY) => number;
  /** The same at each receptor of the case's grid. */
  onGrid?: Float64Array;
}

/** The key of a background's measurements. It is a symbol, so that records and comparisons pass over them. */
export const HOURLY = Symbol('hourly');

/** Without the scenario's sources, in each substance's unit: annual means, and the fall by season. */
export type Background = Partial<Record<Pollutant, number> & Record<Fall, Partial<Record<Season, number>>>> & {
  [HOURLY]?: BySubstance<MeasuredBackground>;
};

/** Where a measured background came from. */
export interface MeasuredBackground {
  key: string;
  pollutant: Pollutant;
  station: string;
  period: string;
  hours: number;
  mean: number;
  readings: readonly (readonly [Time, number])[];
}

export interface Receptor {
  name: string;
  at: XY;
  heightM: number;
  /** The ground's height above sea level, if it is stated. `groundUnder` has it in any case. */
  groundM?: number;
  background: Background;
  /**
   * For a receptor of a section: its road, the road's direction there, and the offset from the centre line. `street`
   * is what the manual's layout stands for: the road, with the links of its network that go straight on.
   */
  section?: { name: string; road: Road; street: readonly Road[]; direction: XY; rightM: number };
}

export type DailyMethod = { standing: Standing; fit?: Fit } & (
  { method: 'road-2013'; a0: number; a1: number; b0: number; b1: number } | { method: 'linear'; a: number; b: number }
);

export interface Conversion {
  no2: No2Method;
  /** Groups whose NOx is converted apart, by a method of their own. */
  no2ByGroup: Map<string, No2Method>;
  daily: BySubstance<DailyMethod>;
}

/** A locality's limits, background included. `monthly` is for dust. */
export type Targets = Partial<
  Record<Substance, { annual?: number; daily?: number; one_hour?: number; monthly?: number }>
>;

export interface TiledMap {
  block: TileBlock;
  /** Where the tiles are, or are kept once fetched. */
  folder: string;
  /** The address to fetch them from. */
  template?: string;
  place: Place;
}

/** A layer of the user's base map: a picture or lines; or tiles, which a command that draws makes into a picture. */
export interface BaseLayer {
  credit: string;
  raster?: Raster;
  paths?: Path[];
  tiles?: TiledMap;
}

export interface MapStyle {
  sheet: Sheet;
  /** Whether the scenario chose the paper or the scale. Then the chapter's maps are whole sheets too. */
  isSheetStated: boolean;
  isFilled: boolean;
  /** What the contours are written as, beside GeoJSON. */
  formats: ('kml' | 'dxf')[];
  /** The scenario's own levels, rising, by names such as `NO2` and `NO2-one-hour`. */
  levels: Partial<Record<string, number[]>>;
  base: BaseLayer[];
}

/** An impact factor as the scenario names it. With no `groups`, the name is that of a group or of an inferred factor. */
export interface StatedFactor {
  name: string;
  place: Place;
  groups?: string[];
  cases?: string[];
  mitigation: string[];
}

interface ReportStyle {
  factors: StatedFactor[];
  /** What the numbers of headings and captions begin with. */
  chapter?: string;
  hasComparison: boolean;
  /** Decimal places, laid out as targets are. */
  decimals: Targets;
}

/** One case of a scenario, checked, with its tables read. */
export interface Case extends Sources {
  name: string;
  place: Place;
  title: string;
  language: Language;
  crs?: Crs;
  /** What is reported. NO2 has brought NOx with it. */
  pollutants: Pollutant[];
  /** What is dispersed. */
  emitted: Emitted[];
  /** The scenario's own. */
  substances: OwnRows;
  /** For those that have a mass. */
  perGram: Partial<Record<Emitted, { value: number; standing: Standing }>>;
  /** `existing` first, then in the scenario's order. */
  groups: string[];
  /** The seasons for which dust fall is reported. */
  seasons: Season[];
  /** Whether annual means are computed. */
  hasAnnual: boolean;
  oneHours: OneHour[];
  /** The conditions that cannot arise, and why. Each reason is in the language that is current when it is asked for. */
  notArising: { name: string; reason: () => string }[];
  buildings: Building[];
  /** For annual means and hour by hour. */
  buildingEffect?: BuildingEffect;
  terrain?: Terrain;
  hourly?: HourByHour;
  schedule?: Schedule;
  /** What has already been applied to the sources and backgrounds. */
  adjustments: Pick<CaseSpec, 'growth' | 'scale'>;
  year?: number;
  /** Whether point sources' sectors are smoothed into each other. */
  smoothing: boolean;
  anemometerHeightM?: number;
  /** The exponent of roads' wind profile. */
  roadExponent?: number;
  /** Without this, roads follow the manual. */
  similarity?: Similarity;
  coefficients: Coefficients;
  observations?: Observations;
  background: Background;
  measured: MeasuredBackground[];
  conversion: Conversion;
  targets: Targets;
  receptors: Receptor[];
  grid?: Grid;
  /** The grid's maximum is sought outside this. */
  siteBoundary?: Polygon[];
  /** Present with a grid. */
  maps?: MapStyle;
  report: ReportStyle;
}

/** The group that is there without the project. Every other group is the project's. */
export const EXISTING = 'existing';

export const GRID_MAXIMUM = 'grid/maximum';
export const PROJECT_MAXIMUM = 'grid/project-maximum';
export const AXIS_MAXIMUM = 'axis/maximum';
/** The receptors whose places a run finds. */
export const MAXIMA: readonly string[] = [GRID_MAXIMUM, PROJECT_MAXIMUM, AXIS_MAXIMUM];

export const isOnGrid = (receptor: string): boolean => receptor === GRID_MAXIMUM || receptor === PROJECT_MAXIMUM;

/** Stands for every group but `existing`, where a group's name could. */
export const PROJECT = Symbol('project');

/** One group, the project's, or if undefined all. */
export type GroupChoice = string | typeof PROJECT | undefined;

export const isChosen = (group: string, choice: GroupChoice): boolean =>
  choice === PROJECT ? group !== EXISTING : group === (choice ?? group);

/** The NO2 method of one group, or of all, over a period. */
export function no2MethodFor(owner: Case, period: Period, group?: string): No2Method {
  const own = group === undefined ? undefined : owner.conversion.no2ByGroup.get(group);
  return own ?? (oneHourOf(owner, period) ?? owner.conversion).no2;
}

/** The same, if it is the exponential model. */
export function ageingFor(owner: Case, period: Period, group?: string): No2Method | undefined {
  const method = no2MethodFor(owner, period, group);
  return method.method === 'exponential' ? method : undefined;
}

/** Whether NO2 needs fields of its own over a period, because it forms on the way. */
export function agesOver(owner: Case, period: Period): boolean {
  return owner.pollutants.includes('NO2') && owner.groups.some((group) => ageingFor(owner, period, group));
}

/** Which of the exponential model's coefficients a source takes. */
export function ageingKindOf({ outlet, items }: PointSource): 'stacks' | 'vehicles' {
  return (outlet.stack ?? items.some(({ rating }) => rating?.kind === 'ship')) ? 'stacks' : 'vehicles';
}

/** A source's emission of a pollutant while it works, in its `amountOf` a second. */
export function rateOf({ items }: PointSource, pollutant: Emitted): number {
  return items.reduce((sum, { rates }) => sum + (rates[pollutant] ?? 0), 0);
}

/** A source's emission in an hour of the day over `rateOf`: 1 or 0, but for a car park. */
export function weightAt({ hours, parking }: PointSource, pollutant: Emitted, hour: number): number {
  return parking?.byHour[pollutant]?.weights[hour - 1] ?? Number(hours.includes(hour));
}

/** A source with the weather that one of its pollutants meets. */
export function asEmitting(source: PointSource, pollutant: Emitted): PointSource {
  const joint = source.parking?.byHour[pollutant]?.joint;
  return joint ? { ...source, joint } : source;
}

/** The roads and car parks, with their vehicles' factors. */
export function drivenOf({ roads, points }: Sources): Pick<Road, 'source' | 'factors'>[] {
  return [...roads, ...points.flatMap(({ source, parking }) => (parking ? { source, factors: parking.factors } : []))];
}

/** Whether any source's plume depends on the class. By the manual, a road's does not. */
export const feelsStability = (owner: Sources & Pick<Case, 'similarity'>): boolean =>
  owner.points.length > 0 || hasSimilarityRoads(owner);

export const hasSimilarityRoads = ({ roads, similarity }: Pick<Case, 'roads' | 'similarity'>): boolean =>
  roads.length > 0 && similarity !== undefined;

/** Whether the similarity model has a part in a case's values of a substance. Roads give no dust fall. */
export const feelsSimilarity = (owner: Case, substance: Substance): boolean =>
  hasSimilarityRoads(owner) && !isFall(substance);

export const DEFAULT_GROUP = 'project';

/** A road whose carriageway a point lies on, or within `marginM` of. */
export function roadUnder(roads: readonly Road[], at: XY, marginM = 0): Road | undefined {
  return roads.find(({ segments, shape }) =>
    segments.some((each) => distanceToM(each, at) < shape.widthM / 2 + marginM),
  );
}

/** A receptor's ground above sea level, if the case has terrain and it is known there. */
export function groundUnder(
  { terrain }: Pick<Case, 'terrain'>,
  { at, groundM }: Pick<Receptor, 'at' | 'groundM'>,
): number | undefined {
  const found = groundM ?? terrain?.at(at);
  return Number.isNaN(found) ? undefined : found;
}
