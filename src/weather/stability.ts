import {
  BY_CLOUD,
  BY_RADIATION,
  NIGHT_BY_WIND,
  STABILITIES,
  type Stability,
  STABILITY_ROWS_FROM_MS,
  type StabilityTable,
} from '../../data/weather.js';
import { t } from '../language.js';
import type { Cell } from '../tables/cell.js';
import type { Column } from '../tables/headings.js';

/** How the night is classed: by cloud, by net radiation, or by wind alone with insolation for the day. */
export const SCHEMES = ['cloud', 'net-radiation', 'insolation'] as const;
export type Scheme = (typeof SCHEMES)[number];

/** What was seen of the sky in one hour. Radiation is in MJ/m² over the hour. */
export interface Sky {
  insolationMJ?: number;
  netRadiationMJ?: number;
  cloudTenths?: number;
}

export const MJ_PER_KWH = 3.6;

/** The first of some falling thresholds that a value reaches. The margin keeps a converted unit on its side. */
function band(value: number, thresholds: readonly number[]): number {
  const index = thresholds.findIndex((threshold) => value >= threshold - 1e-9);
  return index < 0 ? thresholds.length : index;
}

function rowOf(speedMS: number): number {
  return STABILITY_ROWS_FROM_MS.findLastIndex((from) => speedMS >= from);
}

/** The classes that any scheme gives at a speed. */
export function stabilitiesAt(speedMS: number): Stability[] {
  const row = rowOf(speedMS);
  return STABILITIES.filter((each) =>
    [...BY_CLOUD.table[row]!, ...BY_RADIATION.table[row]!, NIGHT_BY_WIND[row]].includes(each),
  );
}

/** Pasquill's stability class, if the hour has what its scheme needs. It is day while insolation is above 0 (ours). */
export function stabilityOf(
  scheme: Scheme,
  speedMS: number,
  sky: Sky,
  byRadiation: StabilityTable = BY_RADIATION.table,
): Stability | undefined {
  const { insolationMJ, netRadiationMJ, cloudTenths } = sky;
  if (insolationMJ === undefined) return undefined;
  const row = rowOf(speedMS);
  const isDay = insolationMJ > 0;
  if (scheme === 'cloud') {
    if (cloudTenths === undefined) return undefined;
    const cover = band(cloudTenths, [BY_CLOUD.overcastFromTenths, BY_CLOUD.cloudyFromTenths]);
    return BY_CLOUD.table[row]![isDay && cover > 0 ? band(insolationMJ, BY_CLOUD.insolationFromMJ) : 3 + cover];
  }
  if (isDay) return byRadiation[row]![band(insolationMJ / MJ_PER_KWH, BY_RADIATION.insolationFromKW)];
  if (scheme === 'insolation') return NIGHT_BY_WIND[row];
  if (netRadiationMJ === undefined) return undefined;
  return byRadiation[row]![4 + band(netRadiationMJ / MJ_PER_KWH, BY_RADIATION.netRadiationFromKW)];
}

/** Whether a class is the day's. D is either, and counts as night unless something says otherwise (ours). */
export function isDayClass(stability: Stability, saidToBeDay: boolean): boolean {
  return stability === 'D' ? saidToBeDay : stability < 'D';
}

/** Reads `A-B`, `AB` or `A～B`; and `D(昼)` or `Dd` for D by day. */
export function readStability(cell: Cell, text = cell.text): { stability: Stability; isDay: boolean } {
  const written = text.toUpperCase().replace(/[\s()_~ー-]/g, '');
  const letters = /^D(D|N|DAY|NIGHT|[昼夜]間?)$/.test(written) ? 'D' : written;
  const stability = STABILITIES.find((each) => each.replace('-', '') === letters);
  if (!stability)
    cell.refuse(t`"${cell.written}" is not a stability class.`, t`Write one of ${STABILITIES.join(', ')}.`);
  return { stability, isDay: isDayClass(stability, /^D(D|昼)/.test(written)) };
}

export const STABILITY_COLUMN: Column = {
  names: ['stability', '大気安定度', '安定度', 'stability class'],
  notes: { classes: /^(pasquill.*|パスキル.*|p-?g|a[-~][fg]|階級|class)$/ },
};
