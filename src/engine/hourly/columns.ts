// The value of each kind of hour at one receptor. Set s has its columns from s × columnCount on.
import { extent } from 'd3-array';
import { partsOf } from '../../dispersion/footprint.js';
import { longTermAt, NEAREST_M } from '../../dispersion/point-annual.js';
import type { RoadBase } from '../../dispersion/road-line.js';
import { sectorPosition } from '../../dispersion/sectors.js';
import type { XY } from '../../geometry/plane.js';
import { unitValue } from '../annual/points.js';
import { directCurves, type Curves } from '../annual/radial-curves.js';
import { EVERY_DIRECTION, type HourlyPlan } from './plan.js';
import type { Release } from '../../dispersion/release.js';
import { overGround, groundRiseM } from '../../dispersion/terrain.js';

type Outlet = HourlyPlan['outlets'][number];
type Adder = (values: Float64Array, receptor: XY, groundM: number | undefined) => void;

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

/** The formulas as written, integrated over each source for each kind of hour. */
function directAdder(
  { columnCount, smoothing }: HourlyPlan,
  { releases, columns, sources }: Outlet,
  heightM: number,
): Adder {
  const kindsAt = (riseM: number): { column: number; curves: Curves }[] =>
    columns.flatMap((own, direction) => {
      const shares = Array.from({ length: 16 }, (_, i) => Number(i === direction || direction === EVERY_DIRECTION));
      return own.map(({ column, release }) => ({
        column,
        curves: directCurves([{ release: overGround(releases[release]!, riseM), shares }], heightM),
      }));
    });
  const level = kindsAt(0);
  return (values, receptor, groundM) => {
    for (const { footprint, rates, groundM: baseM } of sources) {
      const riseM = groundRiseM(baseM, groundM);
      for (const { column, curves } of riseM > 0 ? kindsAt(riseM) : level) {
        const value = unitValue(footprint, curves, receptor, { smoothing, relativeError: 1e-4 });
        rates.forEach((rate, set) => (values[set * columnCount + column]! += rate * value));
      }
    }
  };
}

const KNOTS_PER_OCTAVE = 64;
/** Beyond any two coordinates of a scenario. */
const KNOTS = 27 * KNOTS_PER_OCTAVE;

/** Over rising ground, plumes that do not rise are tabulated on this many levels, up to their height. */
const LEVELS = 96;

/** Gathers sources' emission by direction on knots of distance, and multiplies that by a table of the releases. */
function tabulatedAdder(
  { columnCount, setCount, smoothing }: HourlyPlan,
  { releases, columns, sources }: Outlet,
  heightM: number,
): Adder {
  const gathered = new Float64Array((EVERY_DIRECTION + 1) * KNOTS * setCount);
  const isUsed = new Uint8Array((EVERY_DIRECTION + 1) * KNOTS);
  const used: number[] = [];
  const gatherAt = (direction: number, knot: number, share: number, rates: readonly number[]): void => {
    const cell = direction * KNOTS + knot;
    if (!isUsed[cell]) used.push(cell);
    isUsed[cell] = 1;
    for (let set = 0; set < setCount; set++) gathered[cell * setCount + set]! += share * rates[set]!;
  };
  const gather = ({ footprint, rates }: Outlet['sources'][number], receptor: XY): void => {
    for (const { dx, dy, share } of partsOf(footprint, receptor)) {
      const at = KNOTS_PER_OCTAVE * Math.log2(Math.max(Math.sqrt(dx * dx + dy * dy) / NEAREST_M, 1));
      const add = (direction: number, part: number): void => {
        gatherAt(direction, at | 0, part * share * (1 - (at % 1)), rates);
        gatherAt(direction, (at | 0) + 1, part * share * (at % 1), rates);
      };
      const position = sectorPosition(dx, dy, smoothing);
      add(EVERY_DIRECTION, 1);
      if (position === undefined) for (let direction = 0; direction < 16; direction++) add(direction, 1 / 16);
      else add(position & 15, 1 - (position % 1));
      if (position && position % 1 > 0) add((position + 1) & 15, position % 1);
    }
  };
  /** Adds what is gathered to the columns, and empties it. */
  const spend = (values: Float64Array, rowAt: (knot: number, own: Outlet['columns'][number]) => Float64Array): void => {
    for (const cell of used.splice(0)) {
      const own = columns[Math.floor(cell / KNOTS)]!;
      const row = rowAt(cell % KNOTS, own);
      for (let set = 0; set < setCount; set++) {
        const amount = gathered[cell * setCount + set]!;
        for (const { column, release } of own) values[set * columnCount + column]! += amount * row[release]!;
        gathered[cell * setCount + set] = 0;
      }
      isUsed[cell] = 0;
    }
  };

  const [bottomM = 0, topM = 0] = extent(releases, ({ sourceHeightM }) => sourceHeightM);
  const valueAt = (release: Release, knot: number, riseM: number): number =>
    longTermAt(overGround(release, riseM), NEAREST_M * 2 ** (knot / KNOTS_PER_OCTAVE), heightM);
  const tables: (Float64Array | undefined)[][] = [];
  const rowOf = (level: number, knot: number): Float64Array =>
    ((tables[level] ??= Array<undefined>(KNOTS).fill(undefined))[knot] ??= Float64Array.from(releases, (each) =>
      valueAt(each, knot, (topM * level) / LEVELS),
    ));
  const scratch = new Float64Array(releases.length);
  // A stack has thousands of releases, of which a receptor needs few, so its own rise is cheaper than a table.
  const overRise = (riseM: number, isSpread: boolean): Parameters<typeof spend>[1] => {
    if (riseM >= topM) return (knot) => rowOf(LEVELS, knot);
    const level = (LEVELS * riseM) / topM;
    return (knot, own) => {
      if (isSpread && bottomM === topM) {
        const [low, high] = [rowOf(level | 0, knot), rowOf((level | 0) + 1, knot)];
        for (const { release: i } of own) scratch[i] = low[i]! + (level % 1) * (high[i]! - low[i]!);
      } else for (const { release: i } of own) scratch[i] = valueAt(releases[i]!, knot, riseM);
      return scratch;
    };
  };
  return (values, receptor, groundM) => {
    for (const source of sources) {
      const riseM = groundRiseM(source.groundM, groundM);
      if (riseM === 0) continue;
      gather(source, receptor);
      spend(values, overRise(riseM, source.footprint.kind !== 'point'));
    }
    for (const source of sources) if (groundRiseM(source.groundM, groundM) === 0) gather(source, receptor);
    spend(values, (knot) => rowOf(0, knot));
  };
}

/** Gives a function that adds machinery, ships and stacks to a receptor's columns. */
export function pointColumns(
  plan: HourlyPlan,
  isDirect: boolean,
): (values: Float64Array, receptor: XY, heightM: number, groundM: number | undefined) => void {
  let kept: { heightM: number; adders: Adder[] } | undefined;
  return (values, receptor, heightM, groundM) => {
    if (kept?.heightM !== heightM)
      kept = {
        heightM,
        adders: plan.outlets.map((outlet) => (isDirect ? directAdder : tabulatedAdder)(plan, outlet, heightM)),
      };
    for (const add of kept.adders) add(values, receptor, groundM);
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
