// Roads' fields at some places, by kernels/road-hours.ts. A place has a field for each list of columns and each set.
import { groups, max, range } from 'd3-array';
import { BASE_LENGTH } from '../../dispersion/road-line.js';
import { ABREAST_M, type RoadShape } from '../../dispersion/road-point.js';
import type { Segment } from '../../geometry/plane.js';
import { remembered } from '../../tables/memo.js';
import { packSegment, packTerm } from '../road/kernel.js';
import { loadRoadTables } from '../road/table.js';
import { MOST_TABLE_BYTES } from '../tabulate.js';
import { kernels } from '../wasm.js';
import type { HourlyPlan } from './plan.js';

/**
 * Quadrature and interpolation miss a plume by a part of the plumes beside it, which shows only in its far tail. These
 * are the parts of those up to two directions away, and of those up to four away.
 */
const SLACK_PARTS = [4e-4, 4e-6];

/** A segment of a road. Those of one road follow each other, and so do roads of one shape, which is one object. */
export interface Piece {
  segment: Segment;
  packed: Float64Array;
  shape: RoadShape;
  road: { firstField: number; emissions: Float32Array };
}

export interface Fields {
  clear: (count: number) => void;
  /** Adds some pieces to the fields of places, whose x and y are listed. */
  add: (pieces: readonly Piece[], xy: Float64Array) => void;
  /** The same for a lattice that is well clear of the pieces. Blocks of 4 or 8 places a side share their quadrature. */
  addFar: (pieces: readonly Piece[], xs: readonly number[], ys: readonly number[], blockSide: number) => void;
  /** Stores a place's columns, and the same with their slack, in one lane at each of two addresses. */
  takeColumns: (place: number, columns: number, upper: number) => void;
}

export interface RoadFields {
  pieces: Piece[];
  /** The size of one place's fields. */
  placeBytes: number;
  sizes: Record<string, number>;
  /** Lays the roads out in scratch space. The places' fields follow each other from `at.fields` on. */
  open: (at: Record<string, number>, heightM: number) => Fields;
}

export function roadFields({ roads, setCount, columnCount }: HourlyPlan, mostPlaces: number): RoadFields {
  const wasm = kernels();
  const [fieldBytes, lanes] = [4 * wasm.constant('FIELD_FLOATS'), wasm.constant('HOUR_LANES')];
  const floatsOf = remembered((emissions: number[][]) => Float32Array.from(emissions.flat()));
  const packedOf = remembered((segment: Segment) => Float64Array.from(packSegment(segment)));
  const byColumns = groups(roads, ({ columns }) => columns).map(([, some]) => some);
  const pieces = byColumns.flatMap((some, h) =>
    groups(some, ({ shape }) => `${shape.widthM} ${shape.sourceHeightM} ${shape.barrier}`).flatMap(([, alike]) =>
      alike.flatMap(({ segments, emissions }) => {
        const road = { firstField: h * setCount, emissions: floatsOf(emissions) };
        const { shape } = alike[0]!;
        return segments.map((segment) => ({ segment, packed: packedOf(segment), shape, road }));
      }),
    ),
  );
  const moves = Int32Array.from(
    byColumns.flatMap((some, h) =>
      range(setCount).flatMap((set) =>
        some[0]!.columns.flatMap(({ column, base, hour }) => [
          (h * setCount + set) * fieldBytes + 4 * (24 * base + hour - 1),
          4 * lanes * (set * columnCount + column),
        ]),
      ),
    ),
  );
  const unitTerms = Float32Array.from(
    range(BASE_LENGTH).flatMap((k) =>
      packTerm(
        range(BASE_LENGTH).map((i) => Number(i === k)),
        k,
      ),
    ),
  );
  const placeBytes = byColumns.length * setCount * fieldBytes;
  const sizes = {
    ...{ places: 16 * mostPlaces, bases: 16 * BASE_LENGTH * mostPlaces, terms: unitTerms.byteLength },
    segments: 8 * wasm.constant('SEGMENT_DOUBLES') * max(roads, ({ segments }) => segments.length)!,
    ...{ plume: MOST_TABLE_BYTES, puff: MOST_TABLE_BYTES, emissions: 4 * 24 * setCount, moves: moves.byteLength },
    ...{ fields: placeBytes * mostPlaces, slack: placeBytes },
  };

  const open = (at: Record<keyof typeof sizes, number>, receptorHeightM: number): Fields => {
    wasm.floats(at.terms, unitTerms.length).set(unitTerms);
    wasm.integers(at.moves, moves.length).set(moves);
    wasm.floats(at.slack, placeBytes / 4).fill(0);
    const [segments, emissions] = [
      wasm.doubles(at.segments, sizes.segments / 8),
      wasm.floats(at.emissions, 24 * setCount),
    ];
    let loaded: RoadShape | undefined;
    /** Loads each road's pieces in turn, and gives their count and the address of the road's first field. */
    const eachRoad = (some: readonly Piece[], add: (count: number, to: number) => void): void => {
      for (let first = 0, end = 0; first < some.length; first = end) {
        const { road, shape, packed } = some[first]!;
        for (; some[end]?.road === road; end++) segments.set(some[end]!.packed, (end - first) * packed.length);
        if (shape !== loaded) loadRoadTables({ ...(loaded = shape), receptorHeightM }, at);
        emissions.set(road.emissions);
        add(end - first, at.fields + road.firstField * fieldBytes);
      }
    };
    return {
      clear: (count) => void wasm.floats(at.fields, (count * placeBytes) / 4).fill(0),
      add: (some, xy) => {
        const count = xy.length / 2;
        const bases = wasm.doubles(at.bases, 2 * BASE_LENGTH * count);
        wasm.doubles(at.places, xy.length).set(xy);
        eachRoad(some, (segmentCount, to) => {
          bases.fill(0);
          wasm.exports.addRoad(at.places, count, at.segments, segmentCount, at.terms, BASE_LENGTH, ABREAST_M, at.bases);
          wasm.exports.addRoadHours(at.bases, count, at.emissions, setCount, to, placeBytes);
        });
      },
      addFar: (some, xs, ys, blockSide) => {
        wasm.doubles(at.places, xs.length + ys.length).set([...xs, ...ys]);
        const lattice = [at.places, xs.length, at.places + 8 * xs.length, ys.length, blockSide];
        eachRoad(some, (segmentCount, to) =>
          wasm.exports.addFarRoad(
            ...lattice,
            at.segments,
            segmentCount,
            at.puff,
            at.emissions,
            setCount,
            to,
            placeBytes,
          ),
        );
      },
      takeColumns: (place, columns, upper) => {
        const from = at.fields + place * placeBytes;
        wasm.exports.findSlack(from, placeBytes / fieldBytes, ...SLACK_PARTS, at.slack);
        wasm.exports.takeColumns(from, at.slack, at.moves, moves.length / 2, columns, upper);
      },
    };
  };
  return { pieces, placeBytes, sizes, open };
}
