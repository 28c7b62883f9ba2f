// Modes and time series alike are rows that each stand for some seconds. The eight modes share one hour by their weights.
import { range, sum } from 'd3-array';
import { EIGHT_MODES } from '../../../data/engine-test.js';
import { refuse } from '../../faults.js';
import { t } from '../../language.js';
import type { Working, WorkingStep } from '../working.js';
import type { Log } from './log.js';

export class Rows {
  constructor(
    readonly log: Log,
    readonly seconds: number[],
    /** Rows to a second. Modes have none. */
    readonly hertz?: number,
  ) {}

  get areModes(): boolean {
    return this.hertz === undefined;
  }

  /** A rate per second, summed over the cycle (Attachment 43; read): Σ q/f, or Σ q·WF over an hour. */
  total(rates: readonly number[]): number {
    return sum(this.seconds, (seconds, i) => seconds * rates[i]!);
  }

  mean(values: readonly number[]): number {
    return this.total(values) / sum(this.seconds);
  }

  /** Shows each mode's value, or a time series' mean. */
  show(
    working: Working,
    key: string,
    name: string,
    values: number[],
    unit: string,
    standing?: WorkingStep['standing'],
  ): void {
    if (this.areModes)
      values.forEach((value, i) => working.within(`mode${i + 1}`).show(key, name, value, unit, standing));
    else working.within('mean').show(key, name, this.mean(values), unit, standing);
  }
}

export function modeRows(log: Log): Rows {
  const modes = log.numbers('mode');
  const positions = EIGHT_MODES.map((_, i) => modes.indexOf(i + 1));
  if (modes.length !== positions.length || positions.includes(-1))
    refuse(log.table.place, t`The table must hold modes 1 to 8, each once.`, t`Give one row to each mode.`);
  log.choose(positions);
  return new Rows(
    log,
    EIGHT_MODES.map(({ weight }) => 3600 * weight),
  );
}

/** How far a time stamp may be from its place, in steps: enough for rounding. */
const JITTER = 0.02;

/** Each row stands for the step that ends at its time, so a row at 0 s only marks the start. */
export function timeRows(log: Log, durationS: number): Rows {
  const times = log.numbers('time');
  const [first, last] = [times[0]!, times.at(-1)!];
  const hertz = Math.round(1 / ((times[1] ?? Infinity) - first));
  const uneven =
    hertz >= 1 && hertz < Infinity
      ? times.findIndex((time, i) => Math.abs((time - first) * hertz - i) > JITTER)
      : Math.min(1, times.length - 1);
  if (uneven >= 0)
    log
      .cell(uneven, 'time')
      .refuse(
        t`The time ${times[uneven]!} s does not follow the row before by an even step.`,
        t`Give rows in order, with no gaps, at 1 Hz or a whole multiple of it.`,
      );
  const extra = times.length - durationS * hertz;
  if (Math.abs(last - durationS) * hertz > JITTER || extra < 0)
    refuse(
      log.table.place,
      t`The rows run from ${first} to ${last} s, and the cycle lasts ${durationS} s.`,
      t`Give the whole cycle and no more, with each row timed at the end of its step: from ${1 / hertz} to ${durationS} s.`,
    );
  log.choose(range(extra, times.length));
  return new Rows(
    log,
    log.rows.map(() => 1 / hertz),
    hertz,
  );
}
