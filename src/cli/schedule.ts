import type { Command } from 'commander';
import type { ScheduleOptions } from '../schedule.js';
import { scenarioCommand } from './options.js';
import { printOutcome, stopSignal } from './terminal.js';

export const scheduleCommand: Command = scenarioCommand('schedule')
  .description("tabulate a schedule's monthly emissions, with their peaks and each receptor's worst period")
  .option('--out <dir>', 'the output folder (default: output/<scenario>-schedule)')
  .option('--case <name>', 'the case, if several have a schedule')
  .action(async (file: string, { json, ...options }: ScheduleOptions & { json?: boolean }) => {
    const [{ schedule }, { scheduleText }] = await Promise.all([
      import('../schedule.js'),
      import('../report/planning-text.js'),
    ]);
    const result = await schedule(file, { ...options, signal: stopSignal() });
    printOutcome(result, json, () => scheduleText(result.peaks, result.worst));
  });
