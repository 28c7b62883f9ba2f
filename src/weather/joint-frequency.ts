import { rollups, sum } from 'd3-array';
import { SPEED_CLASSES, STABILITIES, type Stability } from '../../data/weather.js';
import { mapAll, refuse } from '../faults.js';
import { later, t } from '../language.js';
import { hourOf } from '../tables/calendar.js';
import type { Cell } from '../tables/cell.js';
import type { Inputs } from '../tables/files.js';
import type { TableRef } from '../tables/sheet.js';
import { keyOf } from '../tables/text.js';
import { hoursOfDay, type Observation, type Observations } from './observations.js';
import { checkPercentTotal, MOST_SPEED_MS } from './shares.js';
import { isDayClass, readStability, STABILITY_COLUMN } from './stability.js';
import { readWindRecords, type WindRecord } from './wind-table.js';

/** One kind of weather, at the anemometer. */
export interface Condition {
  direction: number | 'calm';
  speedMS: number;
  stability: Stability;
  isDay: boolean;
}

/** Conditions with shares that add up to 1, in a fixed order. */
export type JointFrequency = (Condition & { share: number })[];

/** The speeds that the 8 classes stand for. */
export type ClassSpeeds = readonly number[];
export const CLASS_SPEEDS: ClassSpeeds = SPEED_CLASSES.map((each) => each.standsForMS);

export function speedClassOf(speedMS: number): number {
  return SPEED_CLASSES.findLastIndex(({ fromMS }) => speedMS >= fromMS);
}

const keyOfCondition = ({ direction, speedMS, stability, isDay }: Condition): string =>
  [direction, speedMS, stability, isDay].join();

function sorted(entries: JointFrequency): JointFrequency {
  const turn = ({ direction }: Condition): number => (direction === 'calm' ? 16 : direction);
  const rank = ({ stability, isDay }: Condition): number => 2 * STABILITIES.indexOf(stability) - Number(isDay);
  return entries.sort((a, b) => turn(a) - turn(b) || a.speedMS - b.speedMS || rank(a) - rank(b));
}

/**
 * Direction × speed class × stability over working hours (NOx manual; read). Hours with no class are left out. With
 * `weights` for hours 1 to 24, each observation counts by that of its hour (ours).
 */
export function jointFrequencyOf(
  observed: Observations,
  workingHours: readonly number[],
  speeds: ClassSpeeds = CLASS_SPEEDS,
  weights?: readonly number[],
): JointFrequency {
  const { place, counts, minimumHours } = observed;
  if (counts.withStability < minimumHours) {
    refuse(
      place,
      t`Only ${counts.withStability} hours have a stability class, and ${minimumHours} are needed.`,
      t`Stability needs insolation: take it from another station with \`sky\`.`,
    );
  }
  const classed = hoursOfDay({ place, hours: observed.hours.filter((hour) => hour.stability) }, workingHours);
  const conditionOf = ({ direction, speedMS, stability, isDay }: Observation): Condition => ({
    direction,
    speedMS: direction === 'calm' ? 0 : speeds[speedClassOf(speedMS)]!,
    stability: stability!,
    isDay,
  });
  const weightOf = (some: readonly Observation[]): number => sum(some, ({ time }) => weights?.[hourOf(time) - 1] ?? 1);
  const whole = weightOf(classed);
  const counted = rollups(
    classed,
    (alike) => ({ ...conditionOf(alike[0]!), share: weightOf(alike) / whole }),
    (each) => keyOfCondition(conditionOf(each)),
  );
  return sorted(counted.map(([, entry]) => entry));
}

/** A number is the speed itself. A class such as `1.0～1.9` or `8.0以上` gives the speed that it stands for. */
function readSpeed(cell: Cell, speeds: ClassSpeeds): number {
  const text = keyOf(cell.text).replace(/m\/s|[()]|静穏|無風時?|弱風時?|有風時?|calm/g, '');
  if (text === '' && cell.text !== '' && /静穏|無風|calm/i.test(cell.text)) return 0;
  const bounds = text.match(/\d+(\.\d+)?/g)?.map(Number) ?? [];
  if (!/[~<>≤≥≦≧]|以[上下]|未満|\d-/.test(text))
    return cell.number(later('speed'), { min: 0, max: MOST_SPEED_MS }, 'm/s');
  const isUpTo = bounds.length === 1 && /^[~<≤≦]|以下|未満/.test(text);
  const [from, to = Infinity] = isUpTo ? [0, ...bounds] : bounds;
  const index = SPEED_CLASSES.findIndex(({ fromMS }, i) => {
    const next = SPEED_CLASSES[i + 1]?.fromMS ?? Infinity;
    return fromMS === from && (to === next || Math.abs(next - 0.1 - to) < 1e-9);
  });
  const classes = SPEED_CLASSES.map(({ label }) => label).join(', ');
  return (
    speeds[index] ??
    cell.refuse(t`"${cell.written}" is not one of the classes ${classes}.`, t`Write the speed that it stands for.`)
  );
}

const KEYS = {
  speed: { names: ['speed', '風速階級', '風速', '代表風速', 'speed class', 'wind speed'], units: ['m/s'] },
  stability: STABILITY_COLUMN,
  timeOfDay: { names: ['time_of_day', '昼夜', '昼夜の別'], isLabel: true, optional: true },
};

function readCondition({ keys, direction, place }: WindRecord<keyof typeof KEYS>, speeds: ClassSpeeds): Condition {
  const speedMS = direction === 'calm' && keys.speed.blank ? 0 : readSpeed(keys.speed, speeds);
  const isCalm = speedClassOf(speedMS) === 0;
  if (direction === 'weak' || (direction === 'calm' && !isCalm)) {
    refuse(
      place,
      t`Wind of 0.5 m/s or more needs a direction here.`,
      t`Give weak wind by direction, and calm at speed 0.`,
    );
  }
  const { stability, isDay } = readStability(keys.stability);
  const said = keyOf(keys.timeOfDay.text);
  keys.timeOfDay.refuseIfBroken();
  if (!/^(day|night|[昼夜]間?|-?)$/.test(said))
    keys.timeOfDay.refuse(t`"${said}" is not a time of day.`, t`Write day or night.`);
  return {
    direction: isCalm ? 'calm' : direction,
    speedMS: isCalm ? 0 : speedMS,
    stability,
    isDay: isDayClass(stability, isDay || /day|昼/.test(said)),
  };
}

/** Reads a table of `direction,speed,stability,frequency_percent`, or its wide form. */
export async function readJointFrequency(
  ref: TableRef,
  inputs: Inputs,
  speeds: ClassSpeeds = CLASS_SPEEDS,
): Promise<JointFrequency> {
  const records = (await readWindRecords(ref, KEYS, false, inputs)).filter((record) => record.percent > 0);
  const seen = new Map<string, WindRecord<keyof typeof KEYS>>();
  const entries = mapAll(records, (record) => {
    const condition = readCondition(record, speeds);
    const key = `${record.direction} ${keyOfCondition(condition)}`;
    if (seen.has(key)) record.refuseRepeat(seen.get(key)!, later('This direction, speed and stability'));
    seen.set(key, record);
    return { ...condition, share: record.percent };
  });
  const total = sum(sorted(entries), ({ share }) => share);
  checkPercentTotal(total, t`the table`, { file: ref.file });
  return entries.map((entry) => ({ ...entry, share: entry.share / total }));
}
