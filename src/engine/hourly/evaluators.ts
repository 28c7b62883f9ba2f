import { max, mean, range } from 'd3-array';
import { no2Contribution } from '../../dispersion/no2.js';
import { alongPath, BASE_LENGTH, baseOf } from '../../dispersion/road-line.js';
import { RANKS } from '../../monitoring/statistics.js';
import { type Evaluator, oneByOne } from '../job.js';
import { packTerm, roadKernel } from '../road/kernel.js';
import { tabulate } from '../tabulate.js';
import { kernels } from '../wasm.js';
import { addRoadColumns, pointColumns, seriesOf } from './columns.js';
import { dailyMeans, type HourlyJob, type Output, STATISTIC_COUNT } from './plan.js';

/** Every hour by the formulas as written, in float64. */
export function directHours(job: HourlyJob): Evaluator {
  const addPoints = pointColumns(job, true);
  return oneByOne(job.layerCount, (receptor, receptorHeightM, groundM) => {
    const values = new Float64Array(job.setCount * job.columnCount);
    for (const road of job.roads)
      addRoadColumns(values, job, road, baseOf(alongPath(road.segments, receptor), { ...road.shape, receptorHeightM }));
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

/** The conversion's table runs over these ppm of NOx. Below them it is a line to 0. */
const [LEAST_NOX, MOST_NOX] = [2 ** -50, 2 ** 30];
/** Each road's bases are found for this many receptors at once. */
const BATCH = 64;

/** Every hour by the WebAssembly kernels, a few receptors at a time, so that no series is kept. */
export function cpuHours(job: HourlyJob): Evaluator {
  const wasm = kernels();
  const lanes = wasm.constant('HOUR_LANES');
  const { columnCount, setCount, starts, days, outputs } = job;
  const hourCount = starts.length - 1;
  const unitTerms = Float32Array.from(
    range(BASE_LENGTH).flatMap((k) =>
      packTerm(
        range(BASE_LENGTH).map((i) => Number(i === k)),
        k,
      ),
    ),
  );
  const basesOf = job.roads.map(({ segments, shape }) =>
    roadKernel([{ segments, shape, terms: unitTerms }], BASE_LENGTH),
  );
  const addPoints = pointColumns(job, false);
  const offsets = job.columns.map((column) => 4 * lanes * column);
  const factors = outputs.map(({ ratios }) => {
    const own = Float32Array.from(job.factors);
    ratios?.forEach((ratio, hour) => {
      for (let term = starts[hour]!; term < starts[hour + 1]!; term++) own[term]! *= ratio;
    });
    return own;
  });
  const methods = [...new Set(outputs.flatMap(({ parts }) => parts.flatMap(({ no2 }) => no2 ?? [])))];
  const tables = methods.map((method) =>
    tabulate(LEAST_NOX, 2 * MOST_NOX, (nox) => [no2Contribution(method, nox, job.background), 0]),
  );
  const tableFloats = tables[0]?.length ?? 0;
  const ranks = outputs.map(({ rank }) => days.length - RANKS[rank](range(days.length)));
  const bounds = Int32Array.from(days.flat());

  return ({ xy, heightM, groundM }) => {
    const count = xy.length / 2;
    const results = new Float64Array(job.layerCount * count);
    const values = range(BATCH).map(() => new Float64Array(setCount * columnCount));
    const base = new Float64Array(BASE_LENGTH);
    for (let first = 0; first < count; first += BATCH) {
      const some = values.slice(0, count - first).map((each) => each.fill(0));
      job.roads.forEach((road, i) => {
        const pairs = basesOf[i]!({ xy: xy.subarray(2 * first, 2 * (first + some.length)), heightM });
        some.forEach((own, r) => {
          for (let k = 0; k < BASE_LENGTH; k++) base[k] = pairs[2 * (k * some.length + r)]!;
          addRoadColumns(own, job, road, base);
        });
      });
      some.forEach((own, r) =>
        addPoints(own, [xy[2 * (first + r)]!, xy[2 * (first + r) + 1]!], heightM, groundM?.[first + r]),
      );

      const at = wasm.scratch({
        ...{
          starts: starts.byteLength,
          offsets: offsets.byteLength,
          factors: offsets.byteLength * outputs.length,
          bounds: bounds.byteLength,
        },
        ...{ tables: 4 * tableFloats * tables.length, backgrounds: 4 * days.length * outputs.length },
        ...{
          columns: 4 * lanes * setCount * columnCount,
          series: 4 * lanes * hourCount,
          out: 4 * lanes * (STATISTIC_COUNT + days.length),
        },
      });
      wasm.integers(at.starts, starts.length).set(starts);
      wasm.integers(at.offsets, offsets.length).set(offsets);
      wasm.integers(at.bounds, bounds.length).set(bounds);
      tables.forEach((table, i) => wasm.floats(at.tables + 4 * tableFloats * i, tableFloats).set(table));
      outputs.forEach(({ dailyBackground = [] }, o) => {
        wasm.floats(at.factors + offsets.byteLength * o, offsets.length).set(factors[o]!);
        wasm.floats(at.backgrounds + 4 * days.length * o, days.length).set(dailyBackground);
      });
      const [columns, out] = [
        wasm.floats(at.columns, lanes * setCount * columnCount),
        wasm.floats(at.out, lanes * STATISTIC_COUNT),
      ];
      const summarise = (parts: Output['parts'], o: number): void => {
        parts.forEach(({ set, no2 }, i) => {
          const table = no2 ? at.tables + 4 * tableFloats * methods.indexOf(no2) : 0;
          wasm.exports.addSeries(
            at.series,
            Number(i > 0),
            hourCount,
            at.starts,
            at.offsets,
            at.factors + offsets.byteLength * o,
            at.columns + 4 * lanes * set * columnCount,
            table,
            LEAST_NOX,
            MOST_NOX,
          );
        });
        wasm.exports.summariseSeries(
          at.series,
          hourCount,
          at.bounds,
          at.backgrounds + 4 * days.length * o,
          outputs[o]!.dailyBackground ? days.length : 0,
          ranks[o]!,
          at.out,
        );
      };
      for (let block = 0; block < some.length; block += lanes) {
        const own = some.slice(block, block + lanes);
        own.forEach((each, lane) => {
          // Denormal floats are slow, and nothing that small matters.
          for (let i = 0; i < each.length; i++) columns[i * lanes + lane] = each[i]! > 1e-30 ? each[i]! : 0;
        });
        outputs.forEach(({ parts, averaged }, o) => {
          const keep = (statistic: number): void =>
            results.set(
              out.subarray(statistic * lanes, statistic * lanes + own.length),
              (o * STATISTIC_COUNT + statistic) * count + first + block,
            );
          summarise(parts, o);
          range(STATISTIC_COUNT).forEach(keep);
          if (!averaged) return;
          summarise(averaged, o);
          keep(0);
        });
      }
    }
    return results;
  };
}
