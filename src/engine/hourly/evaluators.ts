import { max, mean, range } from 'd3-array';
import { no2Contribution } from '../../dispersion/no2.js';
import { alongPath, baseOf } from '../../dispersion/road-line.js';
import type { XY } from '../../geometry/plane.js';
import { RANKS } from '../../monitoring/statistics.js';
import { type Evaluator, oneByOne, type Tile } from '../job.js';
import { kernels } from '../wasm.js';
import { boxFiller, LEAF_SIDE } from './boxes.js';
import { addRoadColumns, pointColumns, seriesOf, tabulatedAdders } from './columns.js';
import { dailyMeans, type HourlyJob, type Output } from './plan.js';
import { roadFields } from './road-fields.js';
import { summariser } from './summary.js';

function addRoads(values: Float64Array, job: HourlyJob, receptor: XY, receptorHeightM: number): void {
  for (const road of job.roads)
    addRoadColumns(values, job, road, baseOf(alongPath(road.segments, receptor), { ...road.shape, receptorHeightM }));
}

/** Every hour by the formulas as written, in float64. */
export function directHours(job: HourlyJob): Evaluator {
  const addPoints = pointColumns(job, true);
  return oneByOne(job.layerCount, (receptor, receptorHeightM, groundM) => {
    const values = new Float64Array(job.setCount * job.columnCount);
    addRoads(values, job, receptor, receptorHeightM);
    addPoints(values, receptor, receptorHeightM, groundM);
    return job.outputs.flatMap(({ parts, averaged, ratios, dailyBackground, rank }) => {
      const summed = (own: Output['parts']): Float64Array =>
        own
          .map(({ set, no2 }) =>
            seriesOf(job, values, set).map((value, i) =>
              no2 ? no2Contribution(no2, value, job.background) : value * (ratios?.[i] ?? 1),
            ),
          )
          .reduce((a, b) => a.map((value, i) => value + b[i]!));
      const series = summed(parts);
      const days = dailyBackground && dailyMeans(series, job.days).map((value, i) => value + dailyBackground[i]!);
      return [mean(averaged ? summed(averaged) : series)!, max(series)!, days ? RANKS[rank](days) : 0];
    });
  });
}

/** Gives a function that stores the columns that no kernel finds, and their slack. */
function hostColumns(job: HourlyJob): (values: Float64Array, slack: Float64Array, tile: Tile, r: number) => void {
  const [tabulated, addPoints] = [tabulatedAdders(job), pointColumns(job, false)];
  return (values, slack, { xy, heightM, groundM }, r) => {
    const receptor: XY = [xy[2 * r]!, xy[2 * r + 1]!];
    values.fill(0);
    slack.fill(0);
    if (job.isStrict) {
      addRoads(values, job, receptor, heightM);
      addPoints(values, receptor, heightM, groundM?.[r]);
    } else for (const add of tabulated(heightM)) add(values, slack, receptor, groundM?.[r]);
  };
}

/**
 * Every hour by the WebAssembly kernels, a few receptors at a time, so that no series is kept. A receptor whose slack
 * could change a result too much gets NaN, which a strict job never gives.
 */
export function cpuHours(job: HourlyJob): Evaluator {
  const wasm = kernels();
  const lanes = wasm.constant('HOUR_LANES');
  const [summary, findColumns] = [summariser(job), hostColumns(job)];
  const roads = job.isStrict || job.roads.length === 0 ? undefined : roadFields(job, LEAF_SIDE ** 2);
  const boxes = roads && job.grid && boxFiller(job.grid, roads);
  const [values, slack] = range(2).map(() => new Float64Array(job.setCount * job.columnCount)) as [
    Float64Array,
    Float64Array,
  ];

  return (tile) => {
    const count = tile.xy.length / 2;
    const results = new Float64Array(job.layerCount * count);
    const at = wasm.scratch({ ...summary.sizes, ...roads?.sizes, ...boxes?.sizes });
    const [{ setColumns, summarise }, fields] = [summary.open(at), roads?.open(at, tile.heightM)];
    /** Finishes the receptors whose roads' fields have just been found. */
    const finish = (receptors: readonly number[]): void => {
      for (let first = 0; first < receptors.length; first += lanes) {
        const some = receptors.slice(first, first + lanes);
        some.forEach((r, lane) => {
          if (!fields || job.outlets.length > 0) {
            findColumns(values, slack, tile, r);
            setColumns(lane, values, slack);
          }
          fields?.takeColumns(first + lane, at.columns! + 4 * lane, at.upper! + 4 * lane);
        });
        summarise(some, results);
      }
    };
    if (boxes) boxes.eachLeaf(at, fields!, tile, finish);
    else {
      for (let first = 0; first < count; first += LEAF_SIDE ** 2) {
        const end = Math.min(first + LEAF_SIDE ** 2, count);
        fields?.clear(end - first);
        fields?.add(roads!.pieces, tile.xy.subarray(2 * first, 2 * end));
        finish(range(first, end));
      }
    }
    return results;
  };
}
