import type { Command } from 'commander';
import { oneLine } from '../faults.js';
import { periodText, t } from '../language.js';
import type { MonitorOptions } from '../commands/monitor.js';
import { commaList, observationCommand } from './options.js';
import { printOutcome, stopSignal } from './terminal.js';

export function monitorCommand(): Command {
  return observationCommand('monitor', t`hourly measurements, or annual values by station`)
    .description(t`judge hourly measurements against the standards, or fit conversions to stations`)
    .option('--prefecture <names>', t`fit to these prefectures, by name or code`, commaList)
    .option('--station-class <class>', t`fit to class 1 (general) or 2 (roadside)`)
    .action(async (files: string[], { json, ...options }: MonitorOptions & { json?: boolean }) => {
      const [{ monitor }, { measurementsText }, { fitText }] = await Promise.all([
        import('../commands/monitor.js'),
        import('../exports/measurements.js'),
        import('../wording/fits.js'),
      ]);
      const result = await monitor(files, { ...options, signal: stopSignal() });
      const { measurements: measured, fits } = result;
      printOutcome(result, json, () =>
        measured
          ? `${oneLine(`${measured.station} ${periodText(measured.period)}`).trim()}\n${measurementsText(measured.pollutants)}`
          : fits.map(fitText).join('\n'),
      );
    });
}
