import type { Command } from 'commander';
import type { RunOptions } from '../run.js';
import { commaList, scenarioCommand } from './options.js';
import { printOutcome, withProgress } from './terminal.js';

export const runCommand: Command = scenarioCommand('run')
  .description('compute a scenario, print its results and write tables, grids and maps')
  .option('--out <dir>', 'the output folder (default: output/<scenario>)')
  .option('--case <name>', 'run this case alone')
  .option('--only <kinds>', 'write only some of results,grids,maps', commaList)
  .action(async (file: string, { json, ...options }: RunOptions & { json?: boolean }) => {
    const [{ run }, { resultText }] = await Promise.all([import('../run.js'), import('../report/result-text.js')]);
    const result = await withProgress((control) => run(file, { ...options, ...control }));
    printOutcome(result, json, () => resultText(result.results, result.notes));
  });
