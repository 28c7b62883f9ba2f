import { groups } from 'd3-array';
import type { EngineOptions } from '../commands/options.js';
import { type Fault, formatFault } from '../faults.js';
import { t } from '../language.js';

/** One slip repeated down a table must not bury the other faults. */
const MOST_ALIKE = 10;

export function labelled(kind: 'error' | 'warning', text: string): string {
  return kind === 'error' ? t`error: ${text}` : t`warning: ${text}`;
}

export function printFaults(kind: 'error' | 'warning', faults: readonly Fault[]): void {
  const hidden = new Set<Fault>();
  const alike = groups(
    faults,
    ({ file, remedy, cause }) => `${file} ${remedy} ${cause.replace(/"[^"]*"|「[^」]*」|[\d.]+/g, '')}`,
  );
  for (const [, same] of alike) for (const fault of same.slice(MOST_ALIKE)) hidden.add(fault);
  for (const fault of faults) if (!hidden.has(fault)) console.error(labelled(kind, formatFault(fault)));
  if (hidden.size > 0) console.error(t`… and ${hidden.size} more like these. --json lists them all.`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** Prints a command's result as JSON or as text, then its warnings and where its files went. */
export function printOutcome(
  result: { warnings: Fault[]; files?: string[]; out?: string },
  json: boolean | undefined,
  text: () => string,
): void {
  if (json) printJson(result);
  else console.log(text());
  printFaults('warning', result.warnings);
  if (result.files) console.error(t`Wrote ${result.files.length} files to ${result.out!}`);
  if (result.files?.includes('index.html'))
    console.error(t`Start with report.docx, tables.xlsx and report.html. index.html says what the rest is`);
}

const QUIET_MS = 1000;

/** Shows a long job's progress on standard error: on one line in a terminal, and every few seconds in a log. */
class ProgressLine {
  private nextAt = performance.now() + QUIET_MS;
  private isShown = false;

  show(stage: 'computing' | 'writing', share: number): void {
    if (performance.now() < this.nextAt) return;
    const { isTTY } = process.stderr;
    this.nextAt = performance.now() + (isTTY ? 100 : 3000);
    this.isShown = isTTY;
    const percent = Math.floor(share * 100);
    const line = stage === 'computing' ? t`computing ${percent}%` : t`writing ${percent}%`;
    process.stderr.write(isTTY ? `\r${line}\x1b[K` : `${line}\n`);
  }

  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K');
  }
}

/** A job was stopped by Ctrl-C or by the system. */
export class Stopped extends Error {
  constructor(readonly exitCode: number) {
    super(t`Stopped. Earlier output is unchanged.`);
  }
}

/** Aborts at the first Ctrl-C, so that the job can tidy up. A second one ends the process at once. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  process.once('SIGINT', () => controller.abort(new Stopped(130)));
  process.once('SIGTERM', () => controller.abort(new Stopped(143)));
  return controller.signal;
}

/** Runs a job that shows its progress and stops at Ctrl-C. */
export function withProgress<T>(
  job: (control: Pick<EngineOptions, 'signal' | 'onProgress'>) => Promise<T>,
): Promise<T> {
  const line = new ProgressLine();
  return job({ signal: stopSignal(), onProgress: ({ stage, share }) => line.show(stage, share) }).finally(() =>
    line.clear(),
  );
}
