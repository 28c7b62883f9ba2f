// Calibrates a dilution tunnel's flow meter, and reads a run's flow from it.
import { deviation, max, mean, min } from 'd3-array';
import { AIR, LIMITS, MOLAR_MASS, PUMP_SPEED_PERCENT } from '../../../data/engine-test.js';
import { refuse } from '../../faults.js';
import { t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import { amountOf } from '../amounts.js';
import type { Working } from '../working.js';
import { unused } from './keys.js';
import { type Log, readLog } from './log.js';
import { fitLine, type Line } from './regression.js';
import type { RecordEntry } from './schema.js';
import { criticalRatio, flowCoefficient, idealFlowMolS, molM3, pumpSlip, reynolds } from './venturi.js';
import { humidAirGMol, waterOfHumidityKey } from './water.js';

/** Gives each row's flow in mol/s, and checks that the calibration covers it. */
export type FlowMeter = (log: Log, gMol: number, working: Working) => number[];

interface Venturi {
  throatM: number;
  beta: number;
  /** The calibration air's molar mass. */
  gMol: number;
}

const { points, fitPercent, scatterPercent, determination } = LIMITS.calibration;

function statesOf(log: Log): { kPa: number; kelvin: number; differenceKPa: number }[] {
  const [kelvins, differences] = [log.numbers('temperature'), log.numbers('drop')];
  return log.numbers('pressure').map((kPa, i) => ({ kPa, kelvin: kelvins[i]!, differenceKPa: differences[i]! }));
}

function pressureRatios(log: Log): number[] {
  return statesOf(log).map(({ kPa, differenceKPa }) => 1 - differenceKPa / kPa);
}

function showLine(line: Line, [intercept, slope]: [string, string], working: Working): void {
  working.show('intercept', t`Calibration line's intercept`, line.intercept, intercept);
  working.show('slope', t`Calibration line's slope`, line.slope, slope);
}

function checkFit(line: Line, x: number[], y: number[], working: Working): void {
  const worst = max(y, (value, i) => 100 * Math.abs(line.at(x[i]!) / value - 1))!;
  working.check('fit', t`Greatest departure from the calibration line`, worst, '%', { max: fitPercent });
}

/** Attachment 43; read: Vrev = a0 + a1·Ks, and n = f·Vrev·p/(R·T). */
function pump(calibration: Log, working: Working): FlowMeter {
  const strokes = (log: Log): { slip: number; molSPerM3: number }[] =>
    statesOf(log).map(({ kPa, kelvin, differenceKPa }, i) => {
      const revS = log.numbers('pump')[i]! / 60;
      return { slip: pumpSlip(revS, kPa, differenceKPa), molSPerM3: revS * molM3(kPa, kelvin) };
    });
  const known = strokes(calibration);
  const [slips, volumes] = [
    known.map(({ slip }) => slip),
    calibration.numbers('reference').map((flow, i) => flow / known[i]!.molSPerM3),
  ];
  const line = fitLine(slips, volumes);
  showLine(line, ['m3/rev', 'm3/s'], working);
  checkFit(line, slips, volumes, working);
  const settingRpm = mean(calibration.numbers('pump'))!;
  return (log, _, run) => {
    const off = max(log.numbers('pump'), (rpm) => 100 * Math.abs(rpm / settingRpm - 1))!;
    run.check('pump_speed', t`Pump speed's departure from that of its calibration`, off, '%', {
      max: PUMP_SPEED_PERCENT,
    });
    return strokes(log).map(({ slip, molSPerM3 }) => line.at(slip) * molSPerM3);
  };
}

/** Attachment 43; read: Cd is the mean of nref/nideal. The mass method's Kv is Cd times a constant. */
function criticalVenturi(calibration: Log, venturi: Venturi, working: Working): FlowMeter {
  const coefficient = flowCoefficient(criticalRatio(venturi.beta, AIR.heatRatio), venturi.beta, AIR.heatRatio);
  working.show('flow_coefficient', t`Venturi's flow coefficient, Cf`, coefficient);
  const ideal = (log: Log, gMol: number): number[] =>
    statesOf(log).map(({ kPa, kelvin }) => idealFlowMolS(coefficient, venturi.throatM, kPa, kelvin, gMol));
  const each = ideal(calibration, venturi.gMol).map((flow, i) => calibration.numbers('reference')[i]! / flow);
  const discharge = working.show('discharge_coefficient', t`Venturi's discharge coefficient, Cd`, mean(each)!);
  working.check(
    'scatter',
    t`Standard deviation of the calibration's coefficients`,
    (100 * deviation(each)!) / discharge,
    '%',
    { max: scatterPercent },
  );
  const choked = max(pressureRatios(calibration));
  return (log, gMol, run) => {
    run.check('pressure_ratio', t`Venturi's highest ratio of outlet to inlet pressure`, max(pressureRatios(log))!, '', {
      max: choked,
    });
    return ideal(log, gMol).map((flow) => discharge * flow);
  };
}

/** Attachment 43; read: Cd = a0 + a1·√(10⁶/Re), solved together with the flow that sets Re. */
function subsonicVenturi(calibration: Log, venturi: Venturi, isMolar: boolean, working: Working): FlowMeter {
  const ideal = (log: Log, gMol: number): number[] => {
    const ratios = pressureRatios(log);
    return statesOf(log).map(({ kPa, kelvin }, i) =>
      idealFlowMolS(flowCoefficient(ratios[i]!, venturi.beta, AIR.heatRatio), venturi.throatM, kPa, kelvin, gMol),
    );
  };
  const numbers = (log: Log, flows: number[], gMol: number): number[] =>
    flows.map((flow, i) => reynolds(flow, venturi.throatM, log.numbers('temperature')[i]!, gMol));
  const abscissa = (re: number): number => Math.sqrt(1e6 / re);
  const [reference, ideals] = [calibration.numbers('reference'), ideal(calibration, venturi.gMol)];
  const known = numbers(calibration, reference, venturi.gMol);
  const [x, discharges] = [known.map(abscissa), reference.map((flow, i) => flow / ideals[i]!)];
  const line = fitLine(x, discharges);
  showLine(line, ['', ''], working);
  if (isMolar) {
    const { error } = fitLine(
      reference,
      x.map((value, i) => line.at(value) * ideals[i]!),
    );
    working.check('error', t`Standard error of the estimate`, error, 'mol/s', {
      max: (fitPercent / 100) * max(reference)!,
    });
    working.check('determination', t`Coefficient of determination, r²`, line.determination, '', { min: determination });
  } else checkFit(line, x, discharges, working);
  return (log, gMol, run) => {
    const most = ideal(log, gMol);
    let flows = most;
    // Cd barely depends on Re, so each pass gains about two digits.
    for (let pass = 0; pass < 8; pass++)
      flows = numbers(log, flows, gMol).map((re, i) => line.at(abscissa(re)) * most[i]!);
    const met = numbers(log, flows, gMol);
    run.check('least_reynolds', t`Lowest Reynolds number`, min(met)!, '', { min: min(known) });
    run.check('most_reynolds', t`Highest Reynolds number`, max(met)!, '', { max: max(known) });
    return flows;
  };
}

export async function readFlowMeter(root: RecordEntry, inputs: Inputs, working: Working): Promise<FlowMeter> {
  const [entry, method] = [root.at('flow_meter'), root.at('method').value];
  const [kind, humidity] = [entry.at('kind').value!, entry.at('calibration_humidity')];
  const log = await readLog(entry.at('calibration').tableRef(), ['reference'], inputs);
  if (log.rows.length < 3)
    refuse(
      log.table.place,
      t`The calibration has too few points to be fitted.`,
      t`Give at least ${points[method][kind]} points.`,
    );
  working.check('points', t`Calibration points`, log.rows.length, '', { min: points[method][kind] });
  if (kind === 'PDP') {
    unused('kind: PDP', humidity, entry.at('throat_diameter'), entry.at('inlet_diameter'));
    return pump(log, working);
  }
  if (method === 'mass') unused('method: mass', humidity);
  const metres = { m: 1, mm: 1e-3 };
  const throatM = amountOf(entry.at('throat_diameter'), metres, { min: 0.002, max: 1 });
  const beta =
    throatM / amountOf(entry.at('inlet_diameter'), metres, { min: Number((throatM / 0.9).toPrecision(3)), max: 3 });
  const venturi = {
    throatM,
    beta,
    gMol: method === 'mass' ? MOLAR_MASS.air : humidAirGMol(waterOfHumidityKey(humidity)),
  };
  return kind === 'CFV'
    ? criticalVenturi(log, venturi, working)
    : subsonicVenturi(log, venturi, method === 'molar', working);
}
