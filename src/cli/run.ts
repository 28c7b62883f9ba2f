import { Command } from 'commander';
import type { RunOptions } from '../run.js';
import { commaList } from './options.js';
import { printOutcome, ProgressLine, stopSignal } from './terminal.js';

export const runCommand: Command = new Command('run')
  .description('compute a scenario, print its results and write tables, grids and maps')
  .argument('<file>', 'the scenario')
  .option('--out <dir>', 'the output folder (default: output/<scenario>)')
  .option('--case <name>', 'run this case alone')
  .option('--only <kinds>', 'write only some of results,grids,maps', commaList)
  .option('--backend <name>', 'cpu (default), or direct for the formulas as written')
  .option('--workers <n>', 'the number of threads (default: every core, for a large job)', Number)
  .option('--json', 'print the results as JSON')
  .action(async (file: string, { json, ...options }: RunOptions & { json?: boolean }) => {
    const signal = stopSignal();
    const progress = new ProgressLine();
    const { run } = await import('../run.js');
    const result = await run(file, {
      ...options,
      signal,
      onProgress: ({ stage, share }) => progress.show(stage, share),
    }).finally(() => progress.clear());
    const { resultText } = await import('../report/result-text.js');
    printOutcome(result, json, () => resultText(result.results, result.notes));
  });
