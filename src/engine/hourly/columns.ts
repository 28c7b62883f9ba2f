// The value of each kind of hour at one receptor. Set s has its columns from s × columnCount on.
import type { Footprint } from '../../dispersion/footprint.js';
import type { RoadBase } from '../../dispersion/road-line.js';
import { groundRiseM, overGround } from '../../dispersion/terrain.js';
import { alongAndRight, offsetPoint, type XY } from '../../geometry/plane.js';
import { DOWNWIND, SECTOR_RADIANS } from '../../weather/directions.js';
import { unitValue } from '../annual/points.js';
import { type Curves, directCurves } from '../annual/radial-curves.js';
import { type Outlet, type TabulatedAdder, tabulatedAdder } from './outlets.js';
import { EVERY_DIRECTION, type HourlyPlan } from './plan.js';
import { Rings } from './rings.js';

/** A value whose slack is a greater part of it than this is found again by the formulas as written. */
export const MOST_SLACK = 0.006;

export function addRoadColumns(
  values: Float64Array,
  { columnCount }: HourlyPlan,
  { columns, emissions }: HourlyPlan['roads'][number],
  base: RoadBase,
): void {
  emissions.forEach((byHour, set) => {
    for (const each of columns) values[set * columnCount + each.column]! += byHour[each.hour - 1]! * base[each.base]!;
  });
}

/** The corners of a route or of an area. */
function cornersOf(footprint: Footprint): XY[] {
  if (footprint.kind === 'point') return [footprint.at];
  const segments = footprint.kind === 'route' ? footprint.segments : footprint.regions.flatMap(({ edges }) => edges);
  return segments.flatMap(({ start, direction, lengthM }) => [start, offsetPoint(start, direction, lengthM, 0)]);
}

/** Whether every corner is over a metre beyond one side of the wedge from which a wind reaches the receptor. */
function isAside(corners: readonly XY[], receptor: XY, direction: number, smoothing: boolean): boolean {
  const slope = Math.tan(SECTOR_RADIANS / (smoothing ? 1 : 2));
  const seen = corners.map((corner) => alongAndRight(receptor, corner, DOWNWIND[direction]!));
  return [-1, 1].some((side) => seen.every(([downwindM, rightM]) => side * rightM > slope * downwindM + 1));
}

/** The formulas as written, integrated over each source for each kind of hour that is wanted. */
function directAdder(
  { columnCount, smoothing }: HourlyPlan,
  { releases, columns, sources }: Outlet,
  heightM: number,
): (values: Float64Array, receptor: XY, groundM: number | undefined, wants: (column: number) => boolean) => void {
  const level: Curves[] = [];
  const corners = sources.map(({ footprint }) => cornersOf(footprint));
  return (values, receptor, groundM, wants) =>
    columns.forEach((all, direction) => {
      const own = all.filter(({ column }) => wants(column));
      if (own.length === 0) return;
      const shares = Array.from({ length: 16 }, (_, i) => Number(i === direction || direction === EVERY_DIRECTION));
      sources.forEach(({ footprint, rates, groundM: baseM }, s) => {
        if (direction !== EVERY_DIRECTION && isAside(corners[s]!, receptor, direction, smoothing)) return;
        const riseM = groundRiseM(baseM, groundM);
        for (const { column, release } of own) {
          const make = (): Curves =>
            directCurves([{ release: overGround(releases[release]!, riseM), shares }], heightM);
          const curves = riseM > 0 ? make() : (level[column] ??= make());
          const value = unitValue(footprint, curves, receptor, { smoothing, relativeError: 1e-4 });
          rates.forEach((rate, set) => (values[set * columnCount + column]! += rate * value));
        }
      });
    });
}

/** Keeps what was made for the last height of receptors. */
function forHeight<T>(make: (heightM: number) => T): (heightM: number) => T {
  let kept: { heightM: number; made: T } | undefined;
  return (heightM) => (kept?.heightM === heightM ? kept : (kept = { heightM, made: make(heightM) })).made;
}

/** Gives the functions that add machinery, ships and stacks from tables, for receptors at one height. */
export function tabulatedAdders(plan: HourlyPlan): (heightM: number) => TabulatedAdder[] {
  const rings = new Rings(plan.smoothing);
  return forHeight((heightM) => plan.outlets.map((outlet) => tabulatedAdder(plan, outlet, heightM, rings)));
}

/** Gives a function that adds machinery, ships and stacks to a receptor's columns, each of which then holds by itself. */
export function pointColumns(
  plan: HourlyPlan,
  isDirect: boolean,
): (values: Float64Array, receptor: XY, heightM: number, groundM: number | undefined) => void {
  const { columnCount, outlets } = plan;
  const direct = forHeight((heightM) => outlets.map((outlet) => directAdder(plan, outlet, heightM)));
  const tabulated = tabulatedAdders(plan);
  return (values, receptor, heightM, groundM) => {
    const isLoose = new Uint8Array(columnCount).fill(Number(isDirect));
    if (!isDirect) {
      const [found, slack] = [new Float64Array(values.length), new Float64Array(values.length)];
      for (const add of tabulated(heightM)) add(found, slack, receptor, groundM);
      found.forEach((value, i) => (isLoose[i % columnCount]! |= Number(slack[i]! > MOST_SLACK * value)));
      found.forEach((value, i) => (values[i]! += isLoose[i % columnCount] ? 0 : value));
    }
    for (const add of direct(heightM)) add(values, receptor, groundM, (column) => isLoose[column] === 1);
  };
}

/** One set's value in every hour. */
export function seriesOf(
  { starts, columns, factors, columnCount }: HourlyPlan,
  values: Float64Array,
  set: number,
): Float64Array {
  const series = new Float64Array(starts.length - 1);
  for (let hour = 0; hour < series.length; hour++) {
    for (let term = starts[hour]!; term < starts[hour + 1]!; term++)
      series[hour]! += factors[term]! * values[set * columnCount + columns[term]!]!;
  }
  return series;
}
