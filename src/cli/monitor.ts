import type { Command } from 'commander';
import type { MonitorOptions } from '../commands/monitor.js';
import { t } from '../language.js';
import { commaList, observationCommand } from './options.js';
import { printOutcome, stopSignal } from './terminal.js';

export function monitorCommand(): Command {
  return observationCommand('monitor', t`hourly measurements, or annual values by station`)
    .description(t`judge hourly measurements against the standards, or fit conversions to stations`)
    .option('--prefecture <names>', t`fit to these prefectures, by name or code`, commaList)
    .option('--station-class <class>', t`fit to class 1 (general) or 2 (roadside)`)
    .action(async (files: string[], { json, ...options }: MonitorOptions & { json?: boolean }) => {
      const { monitor } = await import('../commands/monitor.js');
      const { monitorText } = await import('./text/measurements.js');
      const result = await monitor(files, { ...options, signal: stopSignal() });
      printOutcome(result, json, () => monitorText(result.measurements, result.fits));
    });
}
