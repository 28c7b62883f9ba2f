import type { Command } from 'commander';
import type { WeatherOptions } from '../commands/weather.js';
import { t } from '../language.js';
import { commaList, observationCommand } from './options.js';
import { printOutcome, stopSignal } from './terminal.js';

export function weatherCommand(): Command {
  return observationCommand('weather', t`hourly weather, or a table of counts by year`)
    .description(t`write wind tables and roses from hourly weather, and test for an abnormal year`)
    .option('--anemometer-height <metres>', t`needed for wind by hour`, Number)
    .option('--land-use <kind>', t`urban, suburban or open; needed for wind by hour`)
    .option('--source-height <metres>', t`a road's source height, for wind by hour (default: 1)`, Number)
    .option(
      '--hours <spans>',
      t`working hours such as 8-12,13-17, for the joint frequency and seasonal rose`,
      commaList,
    )
    .option('--stability <scheme>', t`cloud, net-radiation or insolation (default: what the data supports)`)
    .option('--sky <files...>', t`files of another station for insolation and cloud`)
    .option('--sky-station <name>', t`the name of that station`)
    .option('--minimum-hours <n>', t`the fewest valid hours to accept (default: 6000)`, Number)
    .option('--abnormal', t`test the chosen year against the ten before it`)
    .option('--alpha <percent>', t`the test's level: 1 (default), 2.5 or 5`, Number)
    .action(async (files: string[], { json, ...options }: WeatherOptions & { json?: boolean }) => {
      const { weather } = await import('../commands/weather.js');
      const { summaryText } = await import('./text/weather.js');
      const result = await weather(files, { ...options, signal: stopSignal() });
      printOutcome(result, json, () => summaryText(result.observations, result.abnormalYear));
    });
}
