// Gathers what a method needs from a run's keys and table.
import { max } from 'd3-array';
import { AIR, LIMITS, MOLAR_MASS, STANDARD_AIR } from '../../../data/engine-test.js';
import { t } from '../../language.js';
import { amountOf, KPA, PPM } from '../amounts.js';
import type { Working } from '../working.js';
import type { FlowMeter } from './flow-meter.js';
import type { Fuel } from './fuel.js';
import type { ByGas, Reading, Setting } from './gases.js';
import { unused } from './keys.js';
import type { Log } from './log.js';
import type { Rows } from './rows.js';
import type { RecordEntry, RunEntry } from './schema.js';
import { STANDARD_MOL_M3 } from './venturi.js';
import { humidAirGMol, humidityOfWater, readWater, waterOfDewPointKey, waterOfHumidity } from './water.js';

function pressureKPa(run: RunEntry): number {
  return amountOf(run.at('intake_air').at('pressure'), KPA, { min: 60, max: 110 });
}

export function readSetting(root: RecordEntry, run: RunEntry, fuel: Fuel, background: ByGas | undefined): Setting {
  const [chiller, co2, tracer] = [root.at('chiller_dew_point'), run.at('intake_air').at('CO2'), root.at('tracer')];
  return {
    fuel,
    dry: root.at('measured_dry').value,
    chillerWater: chiller.given ? waterOfDewPointKey(chiller, pressureKPa(run)) : undefined,
    intakeCo2Ppm: co2.given ? amountOf(co2, PPM, { max: 5000 }) : AIR.co2Ppm,
    calculatesRatios: root.at('density_ratios').value === 'calculated',
    source: root.at('exhaust_flow').value,
    tracer: tracer.given
      ? {
          flowM3S: amountOf(tracer.at('flow'), { 'Nm3/s': 1, 'NL/min': 1e-3 / 60 }, { min: 1e-9, max: 0.01 }),
          backgroundPpm: amountOf(tracer.at('background'), PPM),
        }
      : undefined,
    dilution: background && { water: readWater(run.at('dilution_air'), pressureKPa(run)), ppm: background },
  };
}

function intakeWaters(run: RunEntry, rows: Rows, working: Working): number[] {
  const [air, column] = [run.at('intake_air'), rows.log.optional('humidity')];
  if (column)
    unused(
      `${rows.log.table.place.file}: humidity`,
      air.at('humidity'),
      air.at('dew_point'),
      air.at('relative_humidity'),
      air.at('temperature'),
    );
  const kPa = pressureKPa(run);
  const waters = column?.map(waterOfHumidity) ?? new Array<number>(rows.seconds.length).fill(readWater(air, kPa));
  const humidities = waters.map(humidityOfWater);
  rows.show(working, 'humidity', t`Intake air's humidity`, humidities, 'g/kg');
  working.check('humidity', t`Intake air's humidity`, max(humidities)!, 'g/kg', { max: LIMITS.humidityGKg });
  return waters;
}

/** The mass method takes the metered gas for standard air at 1.293 kg/m³, and the molar method for its dilution air. */
function meteredKgS(meter: FlowMeter, log: Log, isMolar: boolean, water: number, working: Working): number[] {
  const gMol = isMolar ? humidAirGMol(water) : MOLAR_MASS.air;
  const kgMol = isMolar ? gMol / 1000 : STANDARD_AIR.densityKgM3 / STANDARD_MOL_M3;
  return meter(log, gMol, working).map((flowMolS) => flowMolS * kgMol);
}

/** Refuses a row from which its source cannot give a flow. */
function refuseImpossible(reading: Reading, setting: Setting, log: Log, i: number): void {
  const { fuelKgS = 0, airKgS, flowKgS, tracerPpm, ppm } = reading;
  if (fuelKgS > (airKgS ?? flowKgS ?? Infinity) / 8)
    log.cell(i, 'fuel').refuse(t`This is more fuel than the air can burn.`, t`Check the value and its unit.`);
  if (tracerPpm !== undefined && tracerPpm <= setting.tracer!.backgroundPpm)
    log.cell(i, 'tracer').refuse(t`The tracer is not above its background.`, t`Check the value and its unit.`);
  if (setting.source === 'fuel' && (fuelKgS === 0 || ppm.CO2 <= 2 * setting.intakeCo2Ppm))
    log
      .cell(i, 'fuel')
      .refuse(t`Too little fuel burns here for its carbon to give the exhaust flow.`, t`Choose another exhaust_flow.`);
}

export function readReadings(
  root: RecordEntry,
  run: RunEntry,
  rows: Rows,
  ppm: ByGas[],
  setting: Setting,
  meter: FlowMeter | undefined,
  working: Working,
): Reading[] {
  const [{ log }, { source, dilution }, isMolar] = [rows, setting, root.at('method').value === 'molar'];
  const waters = intakeWaters(run, rows, working);
  const fuel = source === 'fuel' || source === 'air-and-fuel' ? log.numbers('fuel') : log.optional('fuel');
  const air = source === 'air' || source === 'air-and-fuel' ? log.numbers('air') : undefined;
  const tracer = source === 'tracer' ? log.numbers('tracer') : undefined;
  const dilute = dilution && (meter ? meteredKgS(meter, log, isMolar, dilution.water, working) : log.numbers('dilute'));
  const flow = source === 'measured' ? log.numbers('exhaust') : dilute;
  return ppm.map((each, i) => {
    const reading = {
      ppm: each,
      intakeWater: waters[i]!,
      fuelKgS: fuel?.[i],
      airKgS: air?.[i],
      flowKgS: flow?.[i],
      tracerPpm: tracer?.[i],
    };
    refuseImpossible(reading, setting, log, i);
    return reading;
  });
}
