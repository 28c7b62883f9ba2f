import { Command } from 'commander';
import type { CheckOptions } from '../commands/check.js';
import { t } from '../language.js';
import { printFaults, printJson } from './terminal.js';

export function checkCommand(): Command {
  return new Command('check')
    .description(t`list every fault in a scenario and its tables, without computing`)
    .argument('<file>', t`the scenario`)
    .option('--against <run.json>', t`also list the inputs that have changed since that run`)
    .option('--json', t`print the faults and warnings as JSON`)
    .action(async (file: string, { json, ...options }: CheckOptions & { json?: boolean }) => {
      const { check } = await import('../commands/check.js');
      const result = await check(file, options);
      printFaults('error', result.faults);
      printFaults('warning', result.warnings);
      if (result.faults.length > 0) process.exitCode = 2;
      if (json) printJson(result);
      else if (result.faults.length === 0) console.log(t`${file} has no faults. Cases: ${result.cases.join(', ')}`);
    });
}
