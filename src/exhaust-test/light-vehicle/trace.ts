// A driven trace against its target.
import { sum } from 'd3-array';
import { JC08, TRACE } from '../../../data/light-vehicle-test.js';
import { WLTC } from '../../../data/wltc.js';
import { mapAll } from '../../faults.js';
import { later, t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import { readTable } from '../../tables/table.js';
import { keyOf } from '../../tables/text.js';
import type { Entry } from '../../tables/yaml/entry.js';
import type { Working } from '../working.js';
import type { LightVehicleSpec } from './schema.js';
import { numbersIn, secondsIn, SPEED, TIME } from './tables.js';

/** A speed for each second from `firstS` on. */
export interface Target {
  firstS: number;
  speedsKmH: readonly number[];
}

/** Class 1 has no high phase, and drives its low one again (recalled). */
export function wltcTarget(name: string): Target {
  const { low, medium, high = low.slice(1) } = WLTC[name.replace('WLTC-', '') as keyof typeof WLTC];
  return { firstS: 0, speedsKmH: [...low, ...medium, ...high] };
}

export async function readTarget(entry: Entry<LightVehicleSpec['target']>, inputs: Inputs): Promise<Target> {
  const table = await readTable(entry.tableRef(), { time: TIME, speed: SPEED }, inputs);
  const seconds = secondsIn(table.column('time'));
  if (seconds.some((each, i) => each !== seconds[0]! + i))
    entry.refuse(t`A target has one row for each second.`, t`Remove the rows between.`);
  const speedsKmH = numbersIn(table, 'speed', later('speed'), 0, 200);
  const km = sum(speedsKmH) / 3600;
  if (Math.abs(km / JC08.distanceKm - 1) > 0.005 || Math.abs(seconds.at(-1)! - JC08.seconds) > 1)
    inputs.warnings.add(
      entry.place,
      t`The target runs ${km.toFixed(3)} km to ${seconds.at(-1)!} s, where JC08 runs ${JC08.distanceKm} km to ${JC08.seconds} s.`,
      t`Check that it is the whole cycle.`,
    );
  return { firstS: seconds[0]!, speedsKmH };
}

/** How far a speed is outside the band at a time: above it if positive. The band spans the target's speeds within ±1 s. */
function outsideBandKmH({ firstS, speedsKmH }: Target, timeS: number, speedKmH: number): number {
  const at = (seconds: number): number => {
    const place = Math.min(Math.max(seconds - firstS, 0), speedsKmH.length - 1);
    return speedsKmH[Math.floor(place)]! + (place % 1) * (speedsKmH[Math.ceil(place)]! - speedsKmH[Math.floor(place)]!);
  };
  const whole = firstS + Math.floor(timeS - firstS);
  const near = [timeS - TRACE.timeS, whole, whole + 1, timeS + TRACE.timeS].map(at);
  const [above, below] = [speedKmH - Math.max(...near) - TRACE.speedKmH, Math.min(...near) - TRACE.speedKmH - speedKmH];
  return above > 1e-9 ? above : below > 1e-9 ? -below : 0;
}

const EVENTS: [RegExp, 'none' | 'uncounted' | 'full-throttle'][] = [
  [/^-?$/, 'none'],
  [/^(start|shift|発進|変速)$/, 'uncounted'],
  [/^(full-?throttle|全開)$/, 'full-throttle'],
];

/** Each row stands for the time to the next. Starts and shifts are left out of the total, and full throttle excuses lagging. */
export async function checkTrace(
  entry: Entry<unknown>,
  target: Target,
  inputs: Inputs,
  working: Working,
): Promise<void> {
  const table = await readTable(
    entry.tableRef(),
    { time: TIME, speed: SPEED, event: { names: ['event', '操作'], optional: true } },
    inputs,
  );
  const [seconds, speeds] = [secondsIn(table.column('time')), numbersIn(table, 'speed', later('speed'), -1, 250)];
  const events = mapAll(
    table.column('event'),
    (cell) =>
      EVENTS.find(([pattern]) => pattern.test(keyOf(cell.text)))?.[1] ??
      cell.refuse(t`"${cell.written}" is not an event.`, t`Write start, shift or full-throttle, or leave it blank.`),
  );
  const lastS = target.firstS + target.speedsKmH.length - 1;
  if (seconds[0]! > target.firstS + 1 || Math.abs(seconds.at(-1)! - lastS) > 1)
    entry.refuse(
      t`The trace runs from ${seconds[0]!} to ${seconds.at(-1)!} s, and its target from ${target.firstS} to ${lastS} s.`,
      t`Give the rows from the start of sampling to its end.`,
    );
  let [running, longest, longestEndS, total, metres] = [0, 0, 0, 0, 0];
  seconds.forEach((timeS, i) => {
    const stepS = i + 1 < seconds.length ? seconds[i + 1]! - timeS : timeS - seconds[i - 1]!;
    const outside = outsideBandKmH(target, timeS, speeds[i]!);
    const isOut = outside > 0 || (outside < 0 && events[i] !== 'full-throttle');
    running = isOut ? running + stepS : 0;
    if (running > longest) [longest, longestEndS] = [running, timeS];
    if (isOut && events[i] !== 'uncounted') total += stepS;
    metres += (speeds[i]! / 3.6) * stepS;
  });
  working.show('distance', t`Distance driven`, metres / 1000, 'km');
  if (longest > 0) working.show('longest_end', t`Last moment of the longest excursion`, longestEndS, 's');
  // Sums of tenths of a second must not drift past a limit.
  working.check('longest_excursion', t`Longest excursion from the speed band`, Number(longest.toFixed(6)), 's', {
    max: TRACE.excursionS,
  });
  working.check('total_excursion', t`Total time outside the speed band`, Number(total.toFixed(6)), 's', {
    max: TRACE.totalS,
  });
}
