// Rough costs of every hour on `cpu`. They size tiles, weigh progress and decide on workers, and change no result.
import { max, rollup, sum } from 'd3-array';
import type { Footprint } from '../../dispersion/footprint.js';
import type { Grid } from '../../geometry/grid.js';
import { LEAF_SIDE } from './boxes.js';
import type { HourlyJob } from './plan.js';

export const segmentCount = ({ roads }: HourlyJob): number => sum(roads, ({ segments }) => segments.length);

function footprintSeconds(footprint: Footprint): number {
  if (footprint.kind === 'point') return 3e-7;
  const lines =
    footprint.kind === 'route' ? footprint.segments.length : sum(footprint.regions, ({ edges }) => edges.length);
  return 4e-6 + 5e-7 * lines;
}

/** Through the boxes, a receptor costs as much as the segments within this many leaves' sides of it. */
const FELT_SIDES = 9;

/** What a segment costs at a receptor: by the formulas, by the kernel for near roads, and through the boxes. */
const PAIR_S = { strict: 1e-4, near: 4e-7, boxed: 1e-7 };
/** Crowding is counted in squares of this many receptors a side. */
const CROWD_SIDE = 4 * LEAF_SIDE;

/** The seconds that roads take at a receptor where they are most crowded. */
export function crowdedSeconds({ roads }: HourlyJob, { spacingM }: Grid): number {
  const crowds = rollup(
    roads.flatMap(({ segments }) => segments),
    (some) => some.length,
    ({ start }) => start.map((atM) => Math.floor(atM / (CROWD_SIDE * spacingM))).join(),
  );
  return PAIR_S.near * (max(crowds.values()) ?? 0);
}

/** The seconds that one receptor takes. */
export function cpuSecondsPerReceptor(job: HourlyJob): number {
  const { grid, outlets, outputs, isStrict } = job;
  const felt = grid ? Math.min((Math.PI * (FELT_SIDES * LEAF_SIDE) ** 2) / (grid.columns * grid.rows), 1) : 1;
  const points = sum(outlets, ({ sources, columns }) => {
    const perDirection = sum(columns, (own) => own.length) / columns.length;
    return (
      (1 + perDirection / 20) *
      sum(sources, ({ footprint, groundM }) => footprintSeconds(footprint) * (groundM === undefined ? 1 : 3))
    );
  });
  const hours = (job.columns.length + job.starts.length) * outputs.length * 5e-10;
  return (
    hours +
    (isStrict ? PAIR_S.strict : grid ? PAIR_S.boxed * felt : PAIR_S.near) * segmentCount(job) +
    (isStrict ? 300 : 1) * points
  );
}
