// Machinery, ships and stacks from tables: each release's curve of distance is a line within each ring.
import { extent } from 'd3-array';
import { sizeOf } from '../../dispersion/footprint.js';
import { longTermAt } from '../../dispersion/point-annual.js';
import type { Release } from '../../dispersion/release.js';
import { sectorPosition } from '../../dispersion/sectors.js';
import { groundRiseM, overGround } from '../../dispersion/terrain.js';
import type { XY } from '../../geometry/plane.js';
import { EVERY_DIRECTION, type HourlyPlan } from './plan.js';
import { INNER_M2, ringAt, RINGS, Rings } from './rings.js';

export type Outlet = HourlyPlan['outlets'][number];
/** Adds to a receptor's columns, and to `slack` how far off each may be. */
export type TabulatedAdder = (values: Float64Array, slack: Float64Array, receptor: XY, groundM?: number) => void;

/** Over rising ground, plumes that do not rise are tabulated on this many levels, up to their height. */
const LEVELS = 96;

/** Stores a line's value at the ring's inner border, its change across the ring, and how far it may miss the curve. */
function fitLine(lines: Float64Array, at: number, release: Release, ring: number, heightM: number): void {
  const [innerM2, outerM2] = [INNER_M2[ring]!, INNER_M2[ring + 1]!];
  const inner = longTermAt(release, Math.sqrt(innerM2) * (1 + 1e-12), heightM);
  const outer = longTermAt(release, Math.sqrt(outerM2) * (1 - 1e-12), heightM);
  const bulge = longTermAt(release, Math.sqrt((innerM2 + outerM2) / 2), heightM) - (inner + outer) / 2;
  // Lifted by two thirds of the bulge, the line has the curve's mean. A jump within the ring can hide more than that.
  lines[at] = inner + (2 / 3) * bulge;
  lines[at + 1] = outer - inner;
  lines[at + 2] = 1.5 * Math.abs(bulge);
}

/** Gives the lines of every release over one rise of the ground, ring after ring. Those asked for are filled. */
function tableOf(releases: readonly Release[], heightM: number): (first: number, end: number) => Float64Array {
  const isFilled = new Uint8Array(RINGS);
  let lines = new Float64Array(0);
  return (first, end) => {
    if (lines.length < 3 * end * releases.length) {
      const shorter = lines;
      (lines = new Float64Array(3 * (end + 32) * releases.length)).set(shorter);
    }
    for (let ring = first; ring < end; ring++) {
      if (isFilled[ring]) continue;
      for (let i = 0; i < releases.length; i++)
        fitLine(lines, 3 * (ring * releases.length + i), releases[i]!, ring, heightM);
      isFilled[ring] = 1;
    }
    return lines;
  };
}

/** Stores the value and slack of two releases over some rings. Their lines lie `apart`, and `stride` from ring to ring. */
function sumPair(
  out: Float64Array,
  to: number,
  cells: Float64Array,
  cell: number,
  count: number,
  lines: Float64Array,
  at: number,
  apart: number,
  stride: number,
): void {
  let value = 0;
  let miss = 0;
  let otherValue = 0;
  let otherMiss = 0;
  for (let i = 0; i < count; i++, cell += 3, at += stride) {
    const amount = cells[cell]!;
    const moment = cells[cell + 1]!;
    value += amount * lines[at]! + moment * lines[at + 1]!;
    miss += amount * lines[at + 2]!;
    otherValue += amount * lines[at + apart]! + moment * lines[at + apart + 1]!;
    otherMiss += amount * lines[at + apart + 2]!;
  }
  out[to] = value;
  out[to + 1] = Math.abs(miss);
  out[to + 2] = otherValue;
  out[to + 3] = Math.abs(otherMiss);
}

export function tabulatedAdder(
  { columnCount, smoothing }: HourlyPlan,
  { releases, columns, sources }: Outlet,
  heightM: number,
  rings: Rings,
): TabulatedAdder {
  const [bottomM = 0, topM = 0] = extent(releases, ({ sourceHeightM }) => sourceHeightM);
  const sizes = sources.map(({ footprint }) => sizeOf(footprint));
  const stride = 3 * releases.length;
  const tables: ReturnType<typeof tableOf>[] = [];
  const linesOf = (level: number, first: number, end: number): Float64Array =>
    (tables[level] ??= tableOf(
      releases.map((each) => overGround(each, (topM * level) / LEVELS)),
      heightM,
    ))(first, end);
  // One source's value and slack in each column of a direction.
  const found = new Float64Array(2 * Math.max(...columns.map((own) => own.length)) + 2);
  const [other, line] = [new Float64Array(found.length), new Float64Array(3)];

  const sumRings = (out: Float64Array, direction: number, level: number): void => {
    const own = columns[direction]!;
    const first = rings.firsts[direction]!;
    const end = rings.ends[direction]!;
    const lines = linesOf(level, first, end);
    for (let i = 0; i < own.length; i += 2) {
      const [one, other] = [own[i]!.release, (own[i + 1] ?? own[i]!).release];
      sumPair(
        out,
        2 * i,
        rings.cells,
        3 * (direction * RINGS + first),
        end - first,
        lines,
        first * stride + 3 * one,
        3 * (other - one),
        stride,
      );
    }
  };
  const betweenLevels = (direction: number, level: number): void => {
    sumRings(found, direction, level | 0);
    sumRings(other, direction, (level | 0) + 1);
    for (let at = 0; at < 2 * columns[direction]!.length; at += 2) {
      const change = other[at]! - found[at]!;
      // A curve that changes by a steady ratio bends away from its chord by half of this.
      const bend = change === 0 ? 0 : (change * change) / (2 * (Math.abs(other[at]!) + Math.abs(found[at]!)));
      found[at]! += (level % 1) * change;
      found[at + 1] = Math.max(found[at + 1]!, other[at + 1]!) + bend;
    }
  };
  // A stack has thousands of releases, of which a receptor needs few, so its own rise is cheaper than a table.
  const atOwnRise = (direction: number, riseM: number): void =>
    columns[direction]!.forEach(({ release }, i) => {
      const risen = overGround(releases[release]!, riseM);
      found.fill(0, 2 * i, 2 * i + 2);
      for (let ring = rings.firsts[direction]!; ring < rings.ends[direction]!; ring++) {
        const cell = 3 * (direction * RINGS + ring);
        fitLine(line, 0, risen, ring, heightM);
        found[2 * i]! += rings.cells[cell]! * line[0]! + rings.cells[cell + 1]! * line[1]!;
        found[2 * i + 1]! += Math.abs(rings.cells[cell]!) * line[2]!;
      }
    });
  const findSpread = (direction: number, riseM: number): void => {
    if (riseM === 0 || riseM >= topM) sumRings(found, direction, riseM === 0 ? 0 : LEVELS);
    else if (bottomM === topM) betweenLevels(direction, (LEVELS * riseM) / topM);
    else atOwnRise(direction, riseM);
  };
  const findPoint = (direction: number, riseM: number, squareM2: number, ring: number): void => {
    const own = columns[direction]!;
    const lines = riseM === 0 || riseM >= topM ? linesOf(riseM === 0 ? 0 : LEVELS, ring, ring + 1) : undefined;
    const across = (squareM2 - INNER_M2[ring]!) / (INNER_M2[ring + 1]! - INNER_M2[ring]!);
    for (let i = 0; i < own.length; i++) {
      const at = ring * stride + 3 * own[i]!.release;
      found[2 * i] = lines
        ? lines[at]! + across * lines[at + 1]!
        : longTermAt(overGround(releases[own[i]!.release]!, riseM), Math.sqrt(squareM2), heightM);
      found[2 * i + 1] = lines ? lines[at + 2]! : 0;
    }
  };
  const spend = (
    values: Float64Array,
    slack: Float64Array,
    direction: number,
    share: number,
    rates: number[],
  ): void => {
    const own = columns[direction]!;
    for (let set = 0; set < rates.length; set++) {
      const rate = share * rates[set]!;
      for (let i = 0; rate !== 0 && i < own.length; i++) {
        const at = set * columnCount + own[i]!.column;
        values[at]! += rate * Math.max(found[2 * i]!, 0);
        slack[at]! += rate * found[2 * i + 1]!;
      }
    }
  };

  return (values, slack, receptor, groundM) =>
    sources.forEach(({ footprint, rates, groundM: baseM }, s) => {
      const riseM = groundRiseM(baseM, groundM);
      if (footprint.kind !== 'point') {
        rings.gather(footprint, receptor);
        for (let direction = 0; direction <= EVERY_DIRECTION; direction++) {
          if (rings.ends[direction] === 0) continue;
          findSpread(direction, riseM);
          spend(values, slack, direction, 1 / sizes[s]!, rates);
        }
        return;
      }
      const dx = receptor[0] - footprint.at[0];
      const dy = receptor[1] - footprint.at[1];
      const [position, ring] = [sectorPosition(dx, dy, smoothing), ringAt(dx * dx + dy * dy)];
      const add = (direction: number, share: number): void => {
        findPoint(direction, riseM, dx * dx + dy * dy, ring);
        spend(values, slack, direction, share, rates);
      };
      add(EVERY_DIRECTION, 1);
      if (position === undefined) for (let direction = 0; direction < 16; direction++) add(direction, 1 / 16);
      else add(position & 15, 1 - (position % 1));
      if (position && position % 1 > 0) add((position + 1) & 15, position % 1);
    });
}
