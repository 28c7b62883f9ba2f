// The value of each kind of hour at one receptor. Set s has its columns from s × columnCount on.
import { partsOf } from '../../dispersion/footprint.js';
import { longTermAt, NEAREST_M } from '../../dispersion/point-annual.js';
import type { RoadBase } from '../../dispersion/road-line.js';
import { sectorPosition } from '../../dispersion/sectors.js';
import type { XY } from '../../geometry/plane.js';
import { fillField } from '../annual/points.js';
import { directCurves } from '../annual/radial-curves.js';
import { EVERY_DIRECTION, type HourlyPlan } from './plan.js';

type Outlet = HourlyPlan['outlets'][number];
type Adder = (values: Float64Array, receptor: XY) => void;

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
  const kinds = columns.flatMap((own, direction) => {
    const shares = Array.from({ length: 16 }, (_, i) => Number(i === direction || direction === EVERY_DIRECTION));
    return own.map(({ column, release }) => ({
      column,
      curves: directCurves([{ release: releases[release]!, shares }], heightM),
    }));
  });
  const field = new Float64Array(1);
  return (values, receptor) => {
    const xy = Float64Array.from(receptor);
    for (const { footprint, rates } of sources) {
      for (const { column, curves } of kinds) {
        fillField(field, xy, footprint, curves, { smoothing, relativeError: 1e-4 });
        rates.forEach((rate, set) => (values[set * columnCount + column]! += rate * field[0]!));
      }
    }
  };
}

const KNOTS_PER_OCTAVE = 64;
/** Beyond any two coordinates of a scenario. */
const KNOTS = 27 * KNOTS_PER_OCTAVE;

/** Gathers all sources' emission by direction on knots of distance, and multiplies that by a table of the releases. */
function tabulatedAdder(
  { columnCount, setCount, smoothing }: HourlyPlan,
  { releases, columns, sources }: Outlet,
  heightM: number,
): Adder {
  const table: (Float64Array | undefined)[] = Array<undefined>(KNOTS).fill(undefined);
  const gathered = new Float64Array((EVERY_DIRECTION + 1) * KNOTS * setCount);
  const isUsed = new Uint8Array((EVERY_DIRECTION + 1) * KNOTS);
  const used: number[] = [];
  const gather = (direction: number, knot: number, share: number, rates: readonly number[]): void => {
    const cell = direction * KNOTS + knot;
    if (!isUsed[cell]) used.push(cell);
    isUsed[cell] = 1;
    for (let set = 0; set < setCount; set++) gathered[cell * setCount + set]! += share * rates[set]!;
  };
  return (values, receptor) => {
    for (const { footprint, rates } of sources) {
      for (const { dx, dy, share } of partsOf(footprint, receptor)) {
        const at = KNOTS_PER_OCTAVE * Math.log2(Math.max(Math.sqrt(dx * dx + dy * dy) / NEAREST_M, 1));
        const add = (direction: number, part: number): void => {
          gather(direction, at | 0, part * share * (1 - (at % 1)), rates);
          gather(direction, (at | 0) + 1, part * share * (at % 1), rates);
        };
        const position = sectorPosition(dx, dy, smoothing);
        add(EVERY_DIRECTION, 1);
        if (position === undefined) for (let direction = 0; direction < 16; direction++) add(direction, 1 / 16);
        else add(position & 15, 1 - (position % 1));
        if (position && position % 1 > 0) add((position + 1) & 15, position % 1);
      }
    }
    for (const cell of used.splice(0)) {
      const knot = cell % KNOTS;
      const row = (table[knot] ??= Float64Array.from(releases, (each) =>
        longTermAt(each, NEAREST_M * 2 ** (knot / KNOTS_PER_OCTAVE), heightM),
      ));
      for (let set = 0; set < setCount; set++) {
        const amount = gathered[cell * setCount + set]!;
        for (const { column, release } of columns[Math.floor(cell / KNOTS)]!)
          values[set * columnCount + column]! += amount * row[release]!;
        gathered[cell * setCount + set] = 0;
      }
      isUsed[cell] = 0;
    }
  };
}

/** Gives a function that adds machinery, ships and stacks to a receptor's columns. */
export function pointColumns(
  plan: HourlyPlan,
  isDirect: boolean,
): (values: Float64Array, receptor: XY, heightM: number) => void {
  let kept: { heightM: number; adders: Adder[] } | undefined;
  return (values, receptor, heightM) => {
    if (kept?.heightM !== heightM)
      kept = {
        heightM,
        adders: plan.outlets.map((outlet) => (isDirect ? directAdder : tabulatedAdder)(plan, outlet, heightM)),
      };
    for (const add of kept.adders) add(values, receptor);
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
