import type { Command } from 'commander';
import type { RunOptions } from '../commands/run.js';
import { t } from '../language.js';
import { commaList, scenarioCommand } from './options.js';
import { printOutcome, withProgress } from './terminal.js';

export function runCommand(): Command {
  return scenarioCommand('run')
    .description(t`compute a scenario, print its results and write tables, grids, maps and the report`)
    .option('--out <dir>', t`the output folder (default: output/<scenario>)`)
    .option('--case <name>', t`run this case alone`)
    .option('--only <kinds>', t`write only some of results,grids,maps,report`, commaList)
    .action(async (file: string, { json, ...options }: RunOptions & { json?: boolean }) => {
      const { run } = await import('../commands/run.js');
      const { resultText } = await import('./text/results.js');
      const result = await withProgress((control) => run(file, { ...options, ...control }));
      printOutcome(result, json, () => resultText(result.results, result.notes));
    });
}
