import { Command } from 'commander';
import { printFaults, printJson } from './terminal.js';

export const checkCommand: Command = new Command('check')
  .description('list every fault in a scenario and its tables, without computing')
  .argument('<file>', 'the scenario')
  .option('--json', 'print the faults and warnings as JSON')
  .action(async (file: string, { json }: { json?: boolean }) => {
    const { check } = await import('../check.js');
    const result = await check(file);
    printFaults('error', result.faults);
    printFaults('warning', result.warnings);
    if (result.faults.length > 0) process.exitCode = 2;
    if (json) printJson(result);
    else if (result.faults.length === 0) console.log(`${file} has no faults. Cases: ${result.cases.join(', ')}`);
  });
