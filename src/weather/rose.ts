import { mean, sum } from 'd3-array';
import { t } from '../language.js';
import { DIRECTIONS } from './directions.js';
import { checkPercentTotal } from './shares.js';
import type { WindRecord } from './wind-table.js';

/** How often the wind comes from each direction, and how fast. The 17 shares add up to 1. */
export interface Rose {
  share: readonly number[];
  /** The mean speed by direction. It means nothing where the share is 0. */
  speedMS: readonly number[];
  /** The share with no direction: weak wind in a road's table, and calm elsewhere. */
  weakShare: number;
}

/** The rose of some hours, of which there must be at least one. */
export function roseOf(hours: readonly { direction: number | 'calm'; speedMS: number }[]): Rose {
  const speeds = DIRECTIONS.map((): number[] => []);
  for (const { direction, speedMS } of hours) if (direction !== 'calm') speeds[direction]!.push(speedMS);
  return {
    share: speeds.map((each) => each.length / hours.length),
    speedMS: speeds.map((each) => mean(each) ?? 0),
    weakShare: (hours.length - sum(speeds, (each) => each.length)) / hours.length,
  };
}

function directionText(direction: WindRecord<string>['direction']): string {
  if (typeof direction === 'number') return DIRECTIONS[direction]!;
  return direction === 'calm' ? t`calm` : t`weak`;
}

/** The rose in the records of one hour or season, which `what` names. A direction that is left out has no wind. */
export function roseFromRecords(
  records: readonly WindRecord<string>[],
  what: string,
  readSpeed: (record: WindRecord<string>) => number,
): Rose {
  const byDirection = new Map<WindRecord<string>['direction'], WindRecord<string>>();
  for (const record of records) {
    const earlier = byDirection.get(record.direction);
    if (earlier) record.refuseRepeat(earlier, t`${directionText(record.direction)} of ${what}`);
    byDirection.set(record.direction, record);
  }
  const percents = [...DIRECTIONS.keys(), 'weak' as const, 'calm' as const].map(
    (key) => byDirection.get(key)?.percent ?? 0,
  );
  const total = sum(percents);
  checkPercentTotal(total, what, records[0]!.place);
  return {
    share: percents.slice(0, 16).map((percent) => percent / total),
    speedMS: DIRECTIONS.map((_, i) => (percents[i]! > 0 ? readSpeed(byDirection.get(i)!) : 0)),
    weakShare: sum(percents.slice(16)) / total,
  };
}
