// From a few receptors' columns to their mean, highest hour and daily value, by kernels/hours.ts.
import { cumsum, range } from 'd3-array';
import { no2Contribution } from '../../dispersion/no2.js';
import { RANKS } from '../../monitoring/statistics.js';
import { tabulate } from '../tabulate.js';
import { kernels } from '../wasm.js';
import { MOST_SLACK } from './columns.js';
import { listsOf, type Sums } from './sums.js';
import { type HourlyJob, type Output, STATISTIC_COUNT } from './plan.js';

/** The conversion's table runs over these ppm of NOx. Below them it is a line to 0. */
const [LEAST_NOX, MOST_NOX] = [2 ** -50, 2 ** 30];
/** Denormal floats are slow, and nothing this small matters. */
const LEAST_COLUMN = 1e-30;
/** A result that may be off by less than this is not worth finding again. */
const LEAST_DOUBT = 1e-20;

interface Summary {
  setColumns: (lane: number, values: Float64Array, slack: Float64Array) => void;
  /** Stores the lanes' layers as those of some of a tile's receptors. Where their slack shows, the first is NaN. */
  summarise: (receptors: readonly number[], results: Float64Array) => void;
}

/** The scratch space that it needs, and a function that lays a job out there. `upper` is the columns plus their slack. */
export function summariser(job: HourlyJob): {
  sizes: Record<string, number>;
  open: (at: Record<string, number>) => Summary;
} {
  const wasm = kernels();
  const lanes = wasm.constant('HOUR_LANES');
  const { columnCount, setCount, layerCount, days, outputs } = job;
  const lists = outputs.map((output) => listsOf(job, output));
  const all = lists.flatMap((each) => [...new Set(Object.values(each))]);
  const offsets = all.map(({ columns }) => columns.map((column) => 4 * lanes * column));
  // Each list's starts, offsets and factors follow each other.
  const places = [0, ...cumsum(all, (list) => 4 * (list.starts.length + 2 * list.columns.length))];
  const methods = [...new Set(outputs.flatMap(({ parts }) => parts.flatMap(({ no2 }) => no2 ?? [])))];
  const tables = methods.map((method) =>
    tabulate(LEAST_NOX, 2 * MOST_NOX, (nox) => [no2Contribution(method, nox, job.background), 0]),
  );
  const tableBytes = tables[0]?.byteLength ?? 0;
  const ranks = outputs.map(({ rank }) => days.length - RANKS[rank](range(days.length)));
  const bounds = Int32Array.from(days.flat());
  const columnFloats = lanes * setCount * columnCount;
  const sizes = {
    lists: places.at(-1)!,
    ...{ bounds: bounds.byteLength, tables: tableBytes * tables.length, backgrounds: 4 * days.length * outputs.length },
    ...{ columns: 4 * columnFloats, upper: 4 * columnFloats, series: 4 * lanes * job.starts.length },
    statistics: 4 * lanes * (STATISTIC_COUNT + days.length),
  };
  const [found, highest] = [new Float32Array(lanes * layerCount), new Float32Array(lanes * layerCount)];

  const open = (at: Record<keyof typeof sizes, number>): Summary => {
    const addresses = new Map(
      all.map((list, i) => {
        const [starts, count] = [at.lists + places[i]!, list.columns.length];
        const own = [starts, starts + list.starts.byteLength, starts + list.starts.byteLength + 4 * count] as const;
        wasm.integers(own[0], list.starts.length).set(list.starts);
        wasm.integers(own[1], count).set(offsets[i]!);
        wasm.floats(own[2], count).set(list.factors);
        return [list, own];
      }),
    );
    wasm.integers(at.bounds, bounds.length).set(bounds);
    tables.forEach((table, i) => wasm.floats(at.tables + tableBytes * i, table.length).set(table));
    outputs.forEach(({ dailyBackground = [] }, o) => {
      wasm.floats(at.backgrounds + 4 * days.length * o, days.length).set(dailyBackground);
    });
    const [columns, upper] = [
      wasm.floats(at.columns, columnFloats).fill(0),
      wasm.floats(at.upper, columnFloats).fill(0),
    ];
    const statistics = wasm.floats(at.statistics, lanes * STATISTIC_COUNT);
    const run = (from: number, list: Sums, parts: Output['parts'], o: number, dayCount: number): void => {
      const hourCount = list.starts.length - 1;
      parts.forEach(({ set, no2 }, i) =>
        wasm.exports.addSeries(
          ...[at.series, Number(i > 0), hourCount, ...addresses.get(list)!],
          from + 4 * lanes * set * columnCount,
          ...[no2 ? at.tables + tableBytes * methods.indexOf(no2) : 0, LEAST_NOX, MOST_NOX],
        ),
      );
      const backgrounds = at.backgrounds + 4 * days.length * o;
      wasm.exports.summariseSeries(at.series, hourCount, at.bounds, backgrounds, dayCount, ranks[o]!, at.statistics);
    };
    const findLayers = (from: number, layers: Float32Array): void =>
      outputs.forEach(({ parts, averaged, dailyBackground }, o) => {
        const { forMean, forPeaks } = lists[o]!;
        run(from, forPeaks, parts, o, dailyBackground ? days.length : 0);
        layers.set(statistics, o * statistics.length);
        if (!averaged && forMean === forPeaks) return;
        run(from, forMean, averaged ?? parts, o, 0);
        layers.set(statistics.subarray(0, lanes), o * statistics.length);
      });
    return {
      setColumns: (lane, values, slack) => {
        for (let i = 0, to = lane; i < values.length; i++, to += lanes) {
          const most = values[i]! + slack[i]!;
          columns[to] = values[i]! > LEAST_COLUMN ? values[i]! : 0;
          upper[to] = most > LEAST_COLUMN ? most : 0;
        }
      },
      summarise: (receptors, results) => {
        const count = results.length / layerCount;
        findLayers(at.columns, found);
        findLayers(at.upper, highest);
        receptors.forEach((r, lane) => {
          for (let layer = 0, i = lane; layer < layerCount; layer++, i += lanes) {
            results[layer * count + r] = found[i]!;
            if (highest[i]! - found[i]! > MOST_SLACK * Math.abs(found[i]!) + LEAST_DOUBT) results[r] = NaN;
          }
        });
      },
    };
  };
  return { sizes, open };
}
