// The dilute exhaust's volume, from a pump or a venturi.
import { sum } from 'd3-array';
import { later, t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import { readTable } from '../../tables/table.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { type AmountEntry, amountOf, kelvinOf, KPA, LITRES } from '../amounts.js';
import type { Working } from '../working.js';
import { atStandardState, criticalFlowLS, subsonicFlowLS, ZERO_K } from './formulas.js';
import type { MeterSpec } from './schema.js';
import { kelvinsIn, numbersIn, secondsIn, TIME } from './tables.js';

export const kelvin = (entry: AmountEntry): number => kelvinOf(entry, { max: 600, zeroK: ZERO_K });
/** Absolute, so that a gauge reading is refused. */
export const absoluteKPa = (entry: AmountEntry): number => amountOf(entry, KPA, { min: 50, max: 120 });

const MILLIMETRES = { mm: 1, cm: 10, m: 1000 };
const VENTURI_COLUMNS = {
  time: TIME,
  pressure: { names: ['pressure', '絶対圧', '入口圧力', '圧力'], units: ['kPa'] },
  temperature: { names: ['temperature', '温度', '入口温度', '絶対温度'], units: ['K', '°C'] },
};
const DROP_COLUMN = { names: ['pressure_drop', '差圧'], units: ['kPa'] };

type Venturi = NonNullable<MeterSpec['subsonic_venturi']>;

async function venturiLitres(
  entry: Entry<Venturi>,
  isSubsonic: boolean,
  cycleS: number,
  inputs: Inputs,
  working: Working,
): Promise<number> {
  const [throatMm, pipeMm] = isSubsonic
    ? [amountOf(entry.at('throat'), MILLIMETRES, { min: 1 }), amountOf(entry.at('pipe'), MILLIMETRES)]
    : [0, 1];
  if (throatMm >= pipeMm) entry.at('throat').refuse(t`The throat is not narrower than the pipe.`, t`Check both.`);
  const unitFlow = (pressureKPa: number, dropKPa: number, inletK: number): number =>
    isSubsonic
      ? subsonicFlowLS(throatMm, pipeMm, pressureKPa, dropKPa, inletK)
      : criticalFlowLS(1, pressureKPa, inletK);
  const [given, test] = [entry.at('coefficient'), entry.at('calibration')];
  if (given.given === test.given)
    entry.refuse(t`A venturi needs either its \`coefficient\` or its \`calibration\`.`, t`Give one of the two.`);
  const calibrated = (): number =>
    atStandardState(
      amountOf(test.at('flow'), { 'L/s': 1, 'L/min': 1 / 60, 'm3/min': 1000 / 60 }),
      absoluteKPa(test.at('pressure')),
      kelvin(test.at('temperature')),
    ) /
    unitFlow(
      absoluteKPa(test.at('inlet_pressure')),
      isSubsonic ? amountOf(test.at('pressure_drop'), KPA, { max: 48 }) : 0,
      kelvin(test.at('inlet_temperature')),
    );
  const coefficient = working.show(
    'venturi_coefficient',
    isSubsonic ? t`Discharge coefficient Cd` : t`Venturi coefficient K2`,
    given.value ?? calibrated(),
    isSubsonic ? '' : 'L·√K/(s·kPa)',
  );
  if (isSubsonic && (coefficient < 0.7 || coefficient > 1.1))
    entry.refuse(
      t`No venturi has a discharge coefficient of ${coefficient.toPrecision(3)}.`,
      t`Check the value and its unit.`,
    );

  const table = await readTable(
    entry.at('series').tableRef(),
    { ...VENTURI_COLUMNS, drop: { ...DROP_COLUMN, optional: !isSubsonic } },
    inputs,
  );
  const [seconds, kelvins] = [secondsIn(table.column('time')), kelvinsIn(table)];
  const drops = isSubsonic ? numbersIn(table, 'drop', later('pressure drop'), 0, 48) : [];
  const flows = numbersIn(table, 'pressure', later('absolute pressure'), 50, 120).map(
    (each, i) => coefficient * unitFlow(each, drops[i] ?? 0, kelvins[i]!),
  );
  const spanS = seconds.at(-1)! - seconds[0]!;
  if (Math.abs(spanS - cycleS) > 2)
    entry
      .at('series')
      .refuse(
        t`The series lasts ${spanS} s, and the cycle ${cycleS} s.`,
        t`Give the rows from the start of sampling to its end.`,
      );
  return sum(flows, (flow, i) => (i > 0 ? ((flow + flows[i - 1]!) / 2) * (seconds[i]! - seconds[i - 1]!) : 0));
}

/** The litres that a meter passed over the cycle, at the standard state. */
export async function meteredLitres(
  entry: Entry<MeterSpec>,
  cycleS: number,
  inputs: Inputs,
  working: Working,
): Promise<number> {
  const meters = entry.entries().map(([name]) => name);
  if (meters.length !== 1)
    entry.refuse(t`One meter is needed here.`, t`Give one of pump, critical_venturi and subsonic_venturi.`);
  if (meters[0] !== 'pump')
    return venturiLitres(
      entry.at(meters[0] as keyof MeterSpec).as(),
      meters[0] === 'subsonic_venturi',
      cycleS,
      inputs,
      working,
    );
  const pump = entry.at('pump');
  const litres =
    amountOf(pump.at('displacement'), { 'L/rev': 1, 'm3/rev': 1000, ...LITRES }) * pump.at('revolutions').value!;
  return atStandardState(litres, absoluteKPa(pump.at('pressure')), kelvin(pump.at('temperature')));
}
