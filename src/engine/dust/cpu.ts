// Dust fall by a walk along each area's edges. Seasons and cases differ only in how the 16 directions are weighed.
import { groups, sum } from 'd3-array';
import { dustFall, thinning, windWeights } from '../../dispersion/dust.js';
import { remembered } from '../../tables/memo.js';
import { integrateOutline } from '../annual/edge-walk.js';
import { lookUps, regionOutline } from '../annual/outlines.js';
import { RingTable } from '../annual/ring-table.js';
import type { DustJob, Evaluator } from '../job.js';

type Sources = DustJob['sources'];

/** The sources in groups that have one shape and one exponent. */
function alikeIn({ sources }: DustJob): Sources[] {
  const keyOf = remembered((regions: Sources[number]['regions']) => JSON.stringify(regions));
  return groups(
    sources,
    ({ regions }) => keyOf(regions),
    ({ c }) => c,
  ).flatMap(([, byExponent]) => byExponent.map(([, alike]) => alike));
}

/** A rough cost of one receptor. */
export function dustSeconds(job: DustJob): number {
  return (
    1e-7 + 3e-8 * sum(alikeIn(job), (alike) => alike.length + lookUps({ kind: 'area', regions: alike[0]!.regions }))
  );
}

function adderOf(alike: Sources, table: RingTable): (xy: Float64Array, values: Float64Array) => void {
  const { regions, c } = alike[0]!;
  const outlines = regions.map(regionOutline);
  const weights = Float64Array.from(alike.flatMap(({ rose }) => windWeights(rose)));
  return (xy, values) => {
    const count = xy.length / 2;
    outlines.forEach((outline, i) => {
      const found = integrateOutline(outline, table, xy, false, weights);
      alike.forEach(({ rose, terms }, k) => {
        for (let r = 0, at = k; r < count; r++, at += alike.length)
          if (Number.isNaN(found[at])) found[at] = dustFall(regions[i]!, [xy[2 * r]!, xy[2 * r + 1]!], rose, c);
        for (const { layer, weight } of terms) {
          for (let r = 0; r < count; r++) values[layer * count + r]! += weight * found[r * alike.length + k]!;
        }
      });
    });
  };
}

export function cpuDust(job: DustJob): Evaluator {
  const tableFor = remembered(
    (c: number) => new RingTable((distanceM) => new Float64Array(16).fill(thinning(distanceM, c))),
  );
  const adders = alikeIn(job).map((alike) => adderOf(alike, tableFor(alike[0]!.c)));
  return ({ xy }) => {
    const values = new Float64Array((job.layerCount * xy.length) / 2);
    for (const add of adders) add(xy, values);
    return values;
  };
}
