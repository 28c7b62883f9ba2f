import type { Command } from 'commander';
import type { HeadroomOptions } from '../commands/headroom.js';
import { t } from '../language.js';
import { scenarioCommand } from './options.js';
import { printOutcome, stopSignal } from './terminal.js';

export function headroomCommand(): Command {
  return scenarioCommand('headroom')
    .description(t`find by what factor a group can grow before a receptor passes a limit`)
    .argument('<group>', t`the group to grow, such as project`)
    .option('--case <name>', t`this case alone`)
    .action(async (file: string, group: string, { json, ...options }: HeadroomOptions & { json?: boolean }) => {
      const { headroom } = await import('../commands/headroom.js');
      const { headroomText } = await import('./text/planning.js');
      const result = await headroom(file, group, { ...options, signal: stopSignal() });
      printOutcome(result, json, () => headroomText(result));
    });
}
