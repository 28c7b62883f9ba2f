// From what the analysers showed to concentrations: drift, contamination and methane.
import { t } from '../../language.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { type AmountEntry, amountOf, PPM, PPM_CARBON } from '../amounts.js';
import type { Working } from '../working.js';
import type { ByGas } from './gases.js';
import { needed, unused } from './keys.js';
import type { Log } from './log.js';
import type { EngineRecord, RecordEntry, RunEntry } from './schema.js';

const ANALYSERS = ['CO2', 'CO', 'THC', 'CH4', 'NOx'] as const;
type Analyser = (typeof ANALYSERS)[number];

/** In ppm: the two gases, and the analyser's responses to them before and after a run. */
type Drift = Record<'zeroGas' | 'spanGas' | 'zeroBefore' | 'zeroAfter' | 'spanBefore' | 'spanAfter', number>;

/** Attachment 43; read: c = zero + (span − zero)·(2c − (z1 + z2))/((s1 + s2) − (z1 + z2)). */
export function driftCorrected(ppm: number, drift: Drift): number {
  const zeros = drift.zeroBefore + drift.zeroAfter;
  return (
    drift.zeroGas + ((drift.spanGas - drift.zeroGas) * (2 * ppm - zeros)) / (drift.spanBefore + drift.spanAfter - zeros)
  );
}

/** The THC analyser's response to methane, and the shares of methane and ethane that pass the cutter. */
interface Cutter {
  response: number;
  methane: number;
  ethane: number;
}

/**
 * Attachment 43; read: NMHC = (THC·PF − CH4·RF)/(PF − RFPF·RF). Its other forms are this one with PF = 1 (calibrated
 * through the cutter), with RF = 1 (on propane), or with PF = 1 and RFPF = 0 (a chromatograph).
 */
export function nonMethanePpm(thcPpm: number, methanePpm: number, { response, methane, ethane }: Cutter): number {
  return (thcPpm * methane - methanePpm * response) / (methane - ethane * response);
}

function readCutter(entry: Entry<EngineRecord['methane']>): Cutter | undefined {
  const by = entry.at('by').value;
  if (!by) return undefined;
  const read = (key: Entry<number | undefined>, fixed: number | false): number => {
    (fixed === false ? needed : unused)(`by: ${by}`, key);
    return fixed === false ? key.value! : fixed;
  };
  const cutter = {
    response: read(entry.at('response_factor'), by === 'bypass-propane' && 1),
    methane: read(entry.at('methane_penetration'), !by.startsWith('bypass') && 1),
    ethane: read(entry.at('ethane_penetration'), by === 'chromatograph' && 0),
  };
  if (cutter.methane <= cutter.ethane * cutter.response)
    entry.refuse(
      t`This cutter passes as much ethane as methane.`,
      t`Give the shares that pass, and not the shares converted.`,
    );
  return cutter;
}

function ppmOf(entry: AmountEntry, analyser: Analyser, min = -10, max = 2e5): number {
  const units = analyser === 'THC' ? PPM_CARBON : analyser === 'CH4' ? { ...PPM_CARBON, ppm: 1 } : PPM;
  return amountOf(entry, units, { min, max });
}

/** Where there is no response from before the run, the procedure takes the gas's own value. */
function readDrift(run: RunEntry, analyser: Analyser): Drift | undefined {
  const entry = run.at('drift').at(analyser);
  if (!entry.given) return undefined;
  const spanGas = ppmOf(entry.at('span_gas'), analyser, 0.1);
  const read = (key: AmountEntry, near: number): number => ppmOf(key, analyser, near - spanGas / 4, near + spanGas / 4);
  const optional = (key: AmountEntry, near: number): number => (key.given ? read(key, near) : near);
  const zeroGas = optional(entry.at('zero_gas'), 0);
  return {
    zeroGas,
    spanGas,
    zeroBefore: optional(entry.at('zero_before'), zeroGas),
    spanBefore: optional(entry.at('span_before'), spanGas),
    zeroAfter: read(entry.at('zero_after'), zeroGas),
    spanAfter: read(entry.at('span_after'), spanGas),
  };
}

interface Concentrations {
  rows: ByGas[];
  background?: ByGas;
}

/** A run's concentrations with and without the drift correction, and the analysers that have none. */
export function readConcentrations(
  root: RecordEntry,
  run: RunEntry,
  log: Log,
  working: Working,
): { corrected: Concentrations; uncorrected: Concentrations; unverified: Analyser[] } {
  const [cutter, bag, air] = [readCutter(root.at('methane')), run.at('bag'), run.at('dilution_air')];
  if (!cutter && (log.has('CH4') || [bag.at('CH4'), air.at('CH4'), run.at('drift').at('CH4')].some((key) => key.given)))
    needed('CH4', root.at('methane'));
  unused('CH4', run.at('drift').at('CH4').at('standard'));
  const analysers = ANALYSERS.filter((each) => cutter ?? each !== 'CH4');
  const drifts = new Map(analysers.map((each) => [each, readDrift(run, each)]));
  for (const [each, drift] of drifts) {
    if (!drift) continue;
    const [offset, part] = [driftCorrected(0, drift), working.within(each)];
    part.show('drift_offset', t`Drift correction's offset`, offset, 'ppm');
    part.show('drift_gain', t`Drift correction's gain`, driftCorrected(1, drift) - offset);
  }
  const columns = new Map(
    analysers.map((each) => {
      if (!bag.at(each).given) return [each, log.numbers(each)];
      if (log.has(each)) unused(`${log.table.place.file}: ${each}`, bag.at(each));
      const ppm = ppmOf(bag.at(each), each, each === 'CO2' ? 100 : -10);
      return [each, log.rows.map(() => ppm)];
    }),
  );
  const contamination = run.at('thc_contamination');
  const contaminationPpm = contamination.given ? ppmOf(contamination, 'THC', 0, 50) : 0;
  const concentrations = (corrects: boolean): Concentrations => {
    const gases = (shown: (analyser: Analyser) => number): ByGas => {
      const ppm = (each: Analyser): number =>
        corrects && drifts.get(each) ? driftCorrected(shown(each), drifts.get(each)!) : shown(each);
      const THC = ppm('THC') - contaminationPpm;
      return {
        CO: ppm('CO'),
        THC,
        NMHC: cutter ? nonMethanePpm(THC, ppm('CH4'), cutter) : THC,
        NOx: ppm('NOx'),
        CO2: ppm('CO2'),
      };
    };
    return {
      rows: log.rows.map((_, i) => gases((each) => columns.get(each)![i]!)),
      background: air.given ? gases((each) => ppmOf(air.at(each), each, -10, each === 'CO2' ? 5000 : 200)) : undefined,
    };
  };
  return {
    corrected: concentrations(true),
    uncorrected: concentrations(false),
    unverified: analysers.filter((each) => !drifts.get(each)),
  };
}
