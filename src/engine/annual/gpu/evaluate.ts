import { extent, max, range, sum } from 'd3-array';
import type { XY } from '../../../geometry/plane.js';
import type { Audit } from '../../audit.js';
import { evaluatorFor } from '../../backends.js';
import type { AnnualJob } from '../../job.js';
import { receptorCount, type Receptors, tilesOf } from '../../tiles.js';
import { type Batch, batchesOf } from './batches.js';
import { gpuDevice } from './device.js';

/** A launch that runs for seconds is ended by the system, so each has about this many pairs of source and receptor. */
const MOST_PAIRS = 4_000_000;

/** A job's sources by whether the GPU has a kernel for them. Routes and areas have none. */
export function splitForGpu(job: AnnualJob): [onGpu: AnnualJob, onCpu: AnnualJob] {
  const families = (isPoint: boolean): AnnualJob['families'] =>
    job.families
      .map((family) => ({
        ...family,
        sources: family.sources.filter(
          ({ footprint, groundM }) => (footprint.kind === 'point' && groundM === undefined) === isPoint,
        ),
      }))
      .filter(({ sources }) => sources.length > 0);
  return [
    { ...job, families: families(true) },
    { ...job, backend: 'cpu', roads: [], families: families(false) },
  ];
}

/** Computes roads and points on the GPU. A receptor that it is unsure of is computed by `cpu`, and counted. */
export async function onGpu(
  job: AnnualJob,
  receptors: Receptors,
  options: { signal?: AbortSignal; audit?: Audit },
  onShare: (share: number) => void,
): Promise<Float64Array[]> {
  const device = await gpuDevice();
  const tally = { adapter: device.adapter, launches: 0, receptors: 0, receptorsOnCpu: 0, ...options.audit?.gpu };
  const count = receptorCount(receptors);
  const layers = range(job.layerCount).map(() => new Float64Array(count));
  const spots = job.families.flatMap(({ sources }) =>
    sources.flatMap(({ footprint }) => (footprint.kind === 'point' ? [{ start: footprint.at, lengthM: 0 }] : [])),
  );
  const sources = [...job.roads.flatMap(({ segments }) => segments), ...spots];
  const tiles = tilesOf(
    receptors,
    Math.min(Math.ceil(Math.sqrt(MOST_PAIRS / Math.min(sources.length * job.layerCount || 1, 4096))), 256),
  );
  const cpu = evaluatorFor({ ...job, backend: 'cpu' });
  const corners: readonly XY[] =
    'columns' in receptors
      ? [
          [receptors.westM, receptors.southM],
          [
            receptors.westM + receptors.columns * receptors.spacingM,
            receptors.southM + receptors.rows * receptors.spacingM,
          ],
        ]
      : receptors.map(({ at }) => at);
  const spans = [0, 1].map((axis) => extent(corners, (at) => at[axis]) as [number, number]);
  const origin = spans.map((span) => sum(span) / 2) as unknown as XY;
  const reachM =
    Math.hypot(...spans.map(([low, high]) => high - low)) +
    (max(sources, ({ start, lengthM }) => Math.hypot(start[0] - origin[0], start[1] - origin[1]) + lengthM) ?? 0) +
    10;

  let kept: { heightM: number; batches: Batch[] } | undefined;
  for (const makeTile of tiles) {
    options.signal?.throwIfAborted();
    const {
      tile: { xy, heightM },
      indices,
    } = makeTile();
    if (kept?.heightM !== heightM) kept = { heightM, batches: batchesOf(job, origin, heightM, reachM) };
    const moved = Float32Array.from(xy, (value, i) => value - origin[i & 1]!);
    const unsure = new Set<number>();
    for (const { kernel, arrays } of kept.batches) {
      (await device[kernel](moved, ...arrays)).forEach((sums, layer) =>
        sums.forEach((value, r) => (value >= 0 ? (layers[layer]![indices[r]!]! += value) : unsure.add(r))),
      );
      tally.launches++;
    }
    const again = [...unsure];
    const values =
      again.length > 0
        ? cpu({ xy: Float64Array.from(again.flatMap((r) => [xy[2 * r]!, xy[2 * r + 1]!])), heightM })
        : [];
    layers.forEach((layer, l) => again.forEach((r, i) => (layer[indices[r]!] = values[l * again.length + i]!)));
    tally.receptors += indices.length - again.length;
    tally.receptorsOnCpu += again.length;
    onShare(indices.length / count);
  }
  if (options.audit) options.audit.gpu = tally;
  return layers;
}
