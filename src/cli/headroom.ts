import type { Command } from 'commander';
import type { HeadroomOptions } from '../headroom.js';
import { scenarioCommand } from './options.js';
import { printOutcome, stopSignal } from './terminal.js';

export const headroomCommand: Command = scenarioCommand('headroom')
  .description('find by what factor a group can grow before a receptor passes a limit')
  .argument('<group>', 'the group to grow, such as project')
  .option('--case <name>', 'this case alone')
  .action(async (file: string, group: string, { json, ...options }: HeadroomOptions & { json?: boolean }) => {
    const [{ headroom }, { headroomText }] = await Promise.all([
      import('../headroom.js'),
      import('../report/planning-text.js'),
    ]);
    const result = await headroom(file, group, { ...options, signal: stopSignal() });
    printOutcome(result, json, () => headroomText(group, result.limits, result.traffic));
  });
