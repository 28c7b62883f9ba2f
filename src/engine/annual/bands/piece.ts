import { max } from 'd3-array';
import { ABREAST_M } from '../../../dispersion/road-point.js';
import type { Grid } from '../../../geometry/grid.js';
import { loadRoadTables } from '../../road/table.js';
import { MOST_TABLE_BYTES } from '../../tabulate.js';
import { kernels } from '../../wasm.js';
import { climateBands, type KindWork, type LoadRoad } from './climate.js';
import { type BandJob, type BandKind, latticeOf, MARGIN, type Piece } from './plan.js';

/** A folded near field is integrated for each term, and the other once for all. */
const MOST_FOLDED_TERMS = 2;

/** A lattice's corner and a road's charges lie no more nodes than this further apart than the grid and the road do. */
const BEYOND_GRID = Math.ceil(Math.SQRT2 * (MARGIN + 6));

/** The nodes of a piece. At level 0 it has a margin of its own, since its spline is undone within the piece. */
function nodesOf(grid: Grid, piece: Piece): Grid & { margin: number } {
  const lattice = latticeOf(grid, piece.level);
  const margin = piece.level === 0 ? MARGIN : 0;
  return {
    ...lattice,
    westM: lattice.westM + (piece.column - margin) * lattice.spacingM,
    southM: lattice.southM + (piece.row - margin) * lattice.spacingM,
    columns: piece.columns + 2 * margin,
    rows: 4 * Math.ceil((piece.rows + 2 * margin) / 4),
    margin,
  };
}

/** The roads of a kind and a piece that come within a distance of its nodes. */
function roadsNear({ boxes }: BandJob, kind: BandKind, piece: Piece, nodes: Grid, distanceM: number): number[] {
  const [east, north] = [nodes.westM + nodes.columns * nodes.spacingM, nodes.southM + nodes.rows * nodes.spacingM];
  const near: number[] = [];
  for (let i = Math.max(kind.firstRoad, piece.firstRoad); i < Math.min(kind.endRoad, piece.endRoad); i++) {
    const dx = Math.max(boxes[4 * i]! - east, nodes.westM - boxes[4 * i + 2]!, 0);
    const dy = Math.max(boxes[4 * i + 1]! - north, nodes.southM - boxes[4 * i + 3]!, 0);
    if (dx * dx + dy * dy < distanceM * distanceM) near.push(i);
  }
  return near;
}

/** Gives a function that computes a piece: its layers one after another, row by row. Level 0 includes the near field. */
export function pieceEvaluator(job: BandJob): (piece: Piece) => Float32Array {
  const wasm = kernels();
  const [patch, slack, segmentDoubles, termFloats] = (
    ['PATCH', 'ROW_SLACK', 'SEGMENT_DOUBLES', 'TERM_FLOATS'] as const
  ).map((name) => wasm.constant(name)) as [number, number, number, number];
  const { segments, terms, segmentStarts, termStarts, layerCount } = job;
  const climates = climateBands(job.reachM);
  const longest = (starts: Int32Array): number => max(starts.subarray(1), (end, i) => end - starts[i]!) ?? 0;
  const [segmentBytes, termBytes] = [8 * longest(segmentStarts), 4 * longest(termStarts)];

  return (piece) => {
    const { level } = piece;
    const nodes = nodesOf(job.grid, piece);
    const stride = nodes.columns + slack;
    const work = job.kinds.flatMap((kind): KindWork[] => {
      const [rise, fall] = [kind.fades[level], kind.fades[level + 1]];
      const roads = fall ? roadsNear(job, kind, piece, nodes, fall[1] + 3 * nodes.spacingM) : [];
      // On a fine grid, the first levels all begin where the plumes become smooth, and so hold nothing.
      const isEmpty = String(rise) === String(fall);
      if (roads.length === 0) return [];
      const needed = kind.climate ? Math.ceil(job.furthestM / nodes.spacingM) + BEYOND_GRID : Infinity;
      return [
        {
          kind,
          rise: rise!,
          fall: fall!,
          roads,
          reach: isEmpty ? 0 : Math.min(Math.ceil(fall![1] / nodes.spacingM), needed),
        },
      ];
    });
    const most = max(work, ({ reach }) => reach) ?? 0;
    const stencilFloats = (reach: number): number => (2 * (reach + patch + 16) + 1) ** 2;
    const listed = max(work, ({ kind, reach }) => (kind.climate ? 0 : reach)) ?? 0;
    const entries = 20 * (2 * listed + 1) * (listed / 2 + 2);
    const at = wasm.scratch({
      ...{ segments: segmentBytes, terms: termBytes, plume: MOST_TABLE_BYTES, puff: MOST_TABLE_BYTES },
      ...{ stencil: 4 * stencilFloats(most), indices: 4 * entries, values: 16 * entries },
      ...climates.sizesFor(work, level),
      near: wasm.constant('NEAR_BYTES'),
      out: 4 * layerCount * stride * nodes.rows,
    });
    const out = wasm.floats(at.out, layerCount * stride * nodes.rows).fill(0);
    const [ownSegments, ownTerms] = [wasm.doubles(at.segments, segmentBytes / 8), wasm.floats(at.terms, termBytes / 4)];
    const load: LoadRoad = (road) => {
      const some = [
        segments.subarray(segmentStarts[road], segmentStarts[road + 1]),
        terms.subarray(termStarts[road], termStarts[road + 1]),
      ] as const;
      ownSegments.set(some[0]);
      ownTerms.set(some[1]);
      return [at.segments, some[0].length / segmentDoubles, at.terms, some[1].length / termFloats];
    };

    wasm.exports.useLattice(nodes.westM, nodes.southM, nodes.spacingM, nodes.columns, nodes.rows, at.out);
    for (const each of work.filter(({ reach }) => reach > 0)) {
      const { kind, rise, fall, roads, reach } = each;
      wasm.floats(at.stencil, stencilFloats(reach)).fill(0);
      if (kind.climate) {
        climates.addBand(each, load, at);
        continue;
      }
      loadRoadTables(kind.setting, at, job.reachM);
      wasm.exports.useBand(...rise, ...fall, reach, at.stencil, at.indices, at.values);
      for (const road of roads) wasm.exports.addBand(...load(road));
    }
    const first = nodes.margin * (stride + 1);
    if (level === 0) {
      for (let layer = 0; layer < layerCount; layer++) wasm.exports.toSpline(layer);
      for (const each of work.filter(({ kind }) => kind.climate)) climates.addNear(each, load, at, nodes.margin);
      for (const { kind, rise, roads } of work.filter((each) => !each.kind.climate)) {
        loadRoadTables(kind.setting, at, job.reachM);
        if (kind.isFolded) wasm.exports.useNear(...rise, at.near);
        for (const road of roads) {
          const loaded = load(road);
          if (kind.isFolded && loaded[3] <= MOST_FOLDED_TERMS)
            wasm.exports.addFoldedNear(...loaded, ABREAST_M, nodes.margin);
          else wasm.exports.addNear(...loaded, ABREAST_M, ...rise, nodes.margin, kind.panelFactor);
        }
      }
    }
    const values = new Float32Array(layerCount * piece.columns * piece.rows);
    for (let line = 0; line < layerCount * piece.rows; line++) {
      const from = first + (Math.floor(line / piece.rows) * nodes.rows + (line % piece.rows)) * stride;
      values.set(out.subarray(from, from + piece.columns), line * piece.columns);
    }
    return values;
  };
}
