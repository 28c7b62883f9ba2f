import { Command } from 'commander';
import type { InitOptions } from '../commands/init.js';
import { t } from '../language.js';
import { exampleNames } from '../package.js';
import { printJson, stopSignal } from './terminal.js';

export function initCommand(): Command {
  return new Command('init')
    .description(t`write a working scenario.yaml with its tables, to edit`)
    .argument('<dir>', t`the folder to write into`)
    .option('--example <name>', t`one of ${exampleNames().join(', ')} (default: road)`)
    .option('--json', t`print the scenario's path as JSON`)
    .action(async (folder: string, { json, ...options }: InitOptions & { json?: boolean }) => {
      const { init } = await import('../commands/init.js');
      const scenario = await init(folder, { ...options, signal: stopSignal() });
      if (json) printJson({ scenario });
      else console.log(t`Wrote ${scenario}. To run it: kazashimo run "${scenario}"`);
    });
}
