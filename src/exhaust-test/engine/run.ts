// One run of a cycle, from its table to its work and its grams.
import { RECALLED_LIMITS } from '../../../data/engine-test.js';
import { t, translate } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import { amountOf } from '../amounts.js';
import type { Working } from '../working.js';
import { readConcentrations } from './analysers.js';
import { DURATION_S, type Targets } from './cycles.js';
import type { FlowMeter } from './flow-meter.js';
import type { Fuel } from './fuel.js';
import { type ByGas, byGas, type Detail, DETAILS, GASES, type Reading, type Setting, type Stream } from './gases.js';
import { needed, notChecked, within } from './keys.js';
import { readLog } from './log.js';
import { diluteByMass, rawByMass } from './mass-method.js';
import { byMoles } from './molar-method.js';
import { particulates } from './particulates.js';
import { readReadings, readSetting } from './readings.js';
import { modeRows, type Rows, timeRows } from './rows.js';
import type { RecordEntry, RunEntry } from './schema.js';
import { fuelAndCarbon } from './verifications.js';
import { checkModes, checkTrace, cycleWorkKWh } from './work.js';

/** What a record's runs share. */
export interface Bench {
  root: RecordEntry;
  inputs: Inputs;
  fuel: Fuel;
  targets?: Targets;
  meter?: FlowMeter;
}

export interface RunTotals {
  workKWh: number;
  fuelG: number;
  grams: Record<string, number>;
}

function streamsOf(root: RecordEntry, rows: Rows, setting: Setting, readings: Reading[]): Stream[] {
  const method = root.at('method').value === 'molar' ? byMoles : setting.dilution ? diluteByMass : rawByMass;
  return readings.map((reading, i) => {
    const stream = method(setting, reading);
    // Sums pass over NaN, so it must stop here.
    if (!(stream.flowKgS > 0) || !GASES.every((gas) => Number.isFinite(stream.gramsS[gas])) || stream.airShare! < 0)
      rows.log
        .cell(i, 'speed')
        .refuse(
          t`This row's flows and concentrations do not make a possible exhaust.`,
          t`Check the value and its unit.`,
        );
    return stream;
  });
}

function showStreams(root: RecordEntry, rows: Rows, streams: Stream[], working: Working): void {
  const show = (key: string, name: string, of: (stream: Stream) => number, unit = '', isRecalled = false): void =>
    rows.show(working, key, name, streams.map(of), unit, isRecalled ? 'recalled' : 'read');
  for (const key of Object.keys(streams[0]!.details) as Detail[])
    show(key, translate(DETAILS[key][0]), (each) => each.details[key]!, DETAILS[key][1]);
  const isRecalled = root.at('method').value === 'mass' && root.at('exhaust_flow').value === 'fuel';
  show('flow', t`Mass flow of the sampled stream`, (each) => each.flowKgS, 'kg/s', isRecalled);
  show('molar_flow', t`Molar flow of the sampled stream`, (each) => each.flowMolS, 'mol/s', isRecalled);
  if (root.at('measured_dry').value.length > 0) show('dry_to_wet', t`Dry-to-wet factor`, (each) => each.dryToWet);
  if (streams[0]!.airShare !== undefined) show('air_share', t`Share of dilution air`, (each) => each.airShare!);
  show('humidity_factor', t`Humidity factor for NOx`, (each) => each.humidityFactor);
  for (const gas of GASES) {
    show(`${gas}.wet`, t`Wet concentration of ${gas}`, (each) => each.wetPpm[gas], gas.endsWith('HC') ? 'ppmC' : 'ppm');
    show(`${gas}.rate`, t`Mass flow of ${gas}`, (each) => 3600 * each.gramsS[gas], 'g/h');
  }
}

/** The correction may move a result by 4% of itself or of its emission standard, whichever is more (recalled). */
function checkDrift(run: RunEntry, corrected: ByGas, uncorrected: ByGas, workKWh: number, working: Working): void {
  for (const gas of GASES) {
    const drift = run.at('drift').at(gas === 'NMHC' ? 'THC' : gas);
    if (!drift.given && !(gas === 'NMHC' && run.at('drift').at('CH4').given)) continue;
    const standard = drift.at('standard').given ? amountOf(drift.at('standard'), { 'g/kWh': 1 }) : 0;
    const before = working.show(
      `${gas}.uncorrected`,
      t`${gas} without the drift correction`,
      uncorrected[gas] / workKWh,
      'g/kWh',
    );
    const limit = (RECALLED_LIMITS.driftPercent / 100) * Math.max(Math.abs(before), standard);
    working.check(
      `${gas}.drift`,
      t`Change in ${gas} by the drift correction`,
      corrected[gas] / workKWh - before,
      'g/kWh',
      within(limit),
    );
  }
}

export async function calculateRun(
  { root, inputs, fuel, targets, meter }: Bench,
  run: RunEntry,
  working: Working,
): Promise<RunTotals> {
  const cycle = root.at('cycle').value;
  const log = await readLog(
    run.at('table').tableRef(),
    [cycle === '8-mode' ? 'mode' : 'time', 'speed', 'torque'],
    inputs,
  );
  const rows = cycle === '8-mode' ? modeRows(log) : timeRows(log, DURATION_S[cycle]);
  const workKWh = cycleWorkKWh(rows, working);
  // Auxiliaries, or motoring with its sign reversed, would pass for work.
  if (workKWh <= 0 || rows.total(log.numbers('torque')) <= 0)
    run.at('table').refuse(t`The engine does no work in this run.`, t`Give the torque that it delivers as positive.`);
  if (targets && cycle === '8-mode') checkModes(rows, targets, working);
  else if (targets && cycle !== '8-mode') checkTrace(cycle, rows, workKWh, targets, working);

  const { corrected, uncorrected, unverified } = readConcentrations(root, run, log, working);
  const setting = readSetting(root, run, fuel, corrected.background);
  const readings = readReadings(root, run, rows, corrected.rows, setting, meter, working);
  const streams = streamsOf(root, rows, setting, readings);
  showStreams(root, rows, streams, working);
  const totals = (all: Stream[]): ByGas => byGas((gas) => rows.total(all.map((each) => each.gramsS[gas])));
  const gases = totals(streams);
  if (run.at('drift').given) {
    const asRead = readings.map((reading, i) => ({ ...reading, ppm: uncorrected.rows[i]! }));
    checkDrift(
      run,
      gases,
      totals(streamsOf(root, rows, readSetting(root, run, fuel, uncorrected.background), asRead)),
      workKWh,
      working,
    );
  }
  if (unverified.length > 0)
    notChecked(inputs, run.at('drift').place, t`the drift of ${unverified.join(', ')}`, 'drift');

  const grams = {
    ...gases,
    ...(run.at('pm').given && { PM: particulates(run.at('pm'), rows, streams, working.within('PM')) }),
  };
  for (const [name, value] of Object.entries(grams))
    working.show(`${name}.mass`, t`Mass of ${name} over that work`, value, 'g');
  const fuelG = fuelAndCarbon(rows, setting, readings, streams, inputs, working);
  if (!run.at('pm').given && (log.has('sample') || log.has('before')))
    needed(`${log.table.place.file}: filter`, run.at('pm'));
  log.warnOfUnread(inputs);
  return { workKWh, fuelG, grams };
}
