// PM from the weights of one filter, or of one for each mode.
import { sum } from 'd3-array';
import { EIGHT_MODES, LIMITS } from '../../../data/engine-test.js';
import { t } from '../../language.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { airDensityGL, buoyancyFactor, FILTER_DENSITIES, STEEL_DENSITY } from '../air.js';
import { type AmountEntry, amountOf, kelvinOf, KILOGRAMS, KPA } from '../amounts.js';
import type { Working } from '../working.js';
import type { Stream } from './gases.js';
import { needed, unused } from './keys.js';
import type { Log } from './log.js';
import type { Rows } from './rows.js';
import type { EngineRecord } from './schema.js';

type PmEntry = Entry<NonNullable<EngineRecord['test']>['pm']>;
type Weigh = (beforeMg: number, afterMg: number) => number;

const kilograms = (entry: AmountEntry, min = 1e-4): number => amountOf(entry, KILOGRAMS, { min, max: 1e3 });
const milligrams = (entry: AmountEntry): number => amountOf(entry, { mg: 1, g: 1000 }, { min: 10, max: 5000 });

/** Gives a filter's gain in mg, with each weighing corrected for the buoyancy of its own day. */
function balanceOf(pm: PmEntry, working: Working): Weigh {
  const density = pm.at('weight_density');
  const weightGL = density.given
    ? amountOf(density, { 'kg/m3': 1, 'g/cm3': 1000 }, { min: 2000, max: 23000 })
    : STEEL_DENSITY;
  working.show('weight_density', t`Density of the balance's calibration weight`, weightGL, 'kg/m3');
  const [before, after] = (['room_before', 'room_after'] as const).map((key) => {
    const airGL = airDensityGL(
      amountOf(pm.at(key).at('pressure'), KPA, { min: 60, max: 110 }),
      kelvinOf(pm.at(key).at('temperature'), { min: 273, max: 313 }),
    );
    return working
      .within(key)
      .show(
        'buoyancy',
        t`Weighing's buoyancy factor`,
        buoyancyFactor(airGL, weightGL, FILTER_DENSITIES[pm.at('medium').value!]),
      );
  });
  return (beforeMg, afterMg) => afterMg * after! - beforeMg * before!;
}

/** A partial-flow tunnel's dilution ratio in each row (Attachment 43; read): rd = qdew/(qdew − qdw). */
export function dilutionRatios(log: Log): number[] {
  const air = log.numbers('tunnelAir');
  return log
    .numbers('tunnel')
    .map((flow, i) =>
      flow > air[i]!
        ? flow / (flow - air[i]!)
        : log
            .cell(i, 'tunnel')
            .refuse(t`The tunnel's flow is not above that of its dilution air.`, t`Check the value and its unit.`),
    );
}

/** The whole exhaust as if diluted like the sample (qedf = qew·rd), and the share of that which is dilution air. */
function equivalentFlows(
  pm: PmEntry,
  rows: Rows,
  streams: Stream[],
  working: Working,
): { kgS: number[]; airShares: number[] } {
  const totals = pm.at('partial_flow');
  if (streams[0]!.airShare !== undefined) {
    unused('sampling: dilute', totals);
    return { kgS: streams.map((each) => each.flowKgS), airShares: streams.map((each) => each.airShare!) };
  }
  if (rows.areModes) unused('cycle: 8-mode', totals);
  // The sample ratio rs = mse/mew·msep/msed comes to one dilution ratio, msed/mse.
  const exhaustKg = totals.given ? kilograms(totals.at('exhaust')) : undefined;
  const ratios = exhaustKg
    ? new Array<number>(streams.length).fill(kilograms(totals.at('tunnel'), exhaustKg) / exhaustKg)
    : dilutionRatios(rows.log);
  rows.show(working, 'dilution_ratio', t`Partial-flow dilution ratio`, ratios, '');
  return { kgS: streams.map((each, i) => each.flowKgS * ratios[i]!), airShares: ratios.map((ratio) => 1 - 1 / ratio) };
}

/** The diluted exhaust that passed the filter, in each mode or in all (Attachment 43; read): msep = mset − mssd. */
function samplesKg(pm: PmEntry, { log, areModes }: Rows): number[] {
  const [sample, secondary] = [pm.at('sample'), pm.at('secondary_air')];
  if (areModes) unused('cycle: 8-mode', sample, secondary);
  const air = areModes ? log.optional('secondaryAir') : [secondary.given ? kilograms(secondary, 0) : 0];
  const net = (areModes ? log.numbers('sample') : [kilograms(sample)]).map((kg, i) => kg - (air?.[i] ?? 0));
  if (net.some((kg) => kg <= 0))
    pm.refuse(t`The secondary air is not less than the filter's whole sample.`, t`Check the value and its unit.`);
  return net;
}

/** In grams (Attachment 43; read): (mf/msep − md/mdil·share)·medf/1000, with filters in mg and gases in kg. */
function particulateGrams(sampleMgKg: number, backgroundMgKg: number, airShare: number, equivalentKg: number): number {
  return ((sampleMgKg - backgroundMgKg * airShare) * equivalentKg) / 1000;
}

/** One filter must have sampled each mode by its weight (Attachment 43; read): WFeff = msepi·qedf/(msep·qedfi). */
function checkWeights(samples: number[], kgS: number[], rows: Rows, working: Working): void {
  EIGHT_MODES.forEach(({ weight }, i) => {
    const effective = (samples[i]! * rows.mean(kgS)) / (sum(samples) * kgS[i]!);
    const [min, max] = [-1, 1].map((sign) => Number((weight + sign * LIMITS.effectiveWeight).toFixed(6)));
    working
      .within(`mode${i + 1}`)
      .check('effective_weight', t`Effective weighting factor`, effective, '', { min, max });
  });
}

/** A run's PM in grams. */
export function particulates(pm: PmEntry, rows: Rows, streams: Stream[], working: Working): number {
  const [{ log }, filter, blank, weigh] = [rows, pm.at('filter'), pm.at('background'), balanceOf(pm, working)];
  const { kgS, airShares } = equivalentFlows(pm, rows, streams, working);
  rows.show(working, 'equivalent_flow', t`Equivalent dilute exhaust flow`, kgS, 'kg/s');
  const samples = samplesKg(pm, rows);
  const background = blank.given
    ? working.show(
        'background',
        t`PM in the dilution air`,
        weigh(milligrams(blank.at('before')), milligrams(blank.at('after'))) / kilograms(blank.at('sample')),
        'mg/kg',
      )
    : 0;
  const gainName = t`Filter's gain, corrected for buoyancy`;
  if (rows.areModes && (log.has('before') || log.has('after'))) {
    unused(`${log.table.place.file}: filter before`, filter);
    const gains = log.numbers('before').map((mg, i) => weigh(mg, log.numbers('after')[i]!));
    rows.show(working, 'gain', gainName, gains, 'mg');
    return rows.total(gains.map((mg, i) => particulateGrams(mg / samples[i]!, background, airShares[i]!, kgS[i]!)));
  }
  needed('pm', filter);
  const gainMg = working.show(
    'gain',
    gainName,
    weigh(milligrams(filter.at('before')), milligrams(filter.at('after'))),
    'mg',
  );
  const sampleKg = working.show('sample', t`Dilute exhaust through the filter`, sum(samples), 'kg');
  if (rows.areModes) checkWeights(samples, kgS, rows, working);
  const airShare = rows.areModes
    ? rows.mean(airShares)
    : rows.total(airShares.map((share, i) => share * kgS[i]!)) / rows.total(kgS);
  if (blank.given) working.show('air_share', t`Share of dilution air`, airShare);
  return particulateGrams(gainMg / sampleKg, background, airShare, rows.total(kgS));
}
