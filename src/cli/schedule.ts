import type { Command } from 'commander';
import type { ScheduleOptions } from '../commands/schedule.js';
import { t } from '../language.js';
import { scenarioCommand } from './options.js';
import { printOutcome, stopSignal } from './terminal.js';

export function scheduleCommand(): Command {
  return scenarioCommand('schedule')
    .description(t`tabulate a schedule's monthly emissions, with their peaks and each receptor's worst period`)
    .option('--out <dir>', t`the output folder (default: output/<scenario>-schedule)`)
    .option('--case <name>', t`the case, if several have a schedule`)
    .action(async (file: string, { json, ...options }: ScheduleOptions & { json?: boolean }) => {
      const { schedule } = await import('../commands/schedule.js');
      const { scheduleText } = await import('./text/planning.js');
      const result = await schedule(file, { ...options, signal: stopSignal() });
      printOutcome(result, json, () => scheduleText(result));
    });
}
