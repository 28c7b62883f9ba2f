import type { Command } from 'commander';
import type { CompareOptions } from '../compare.js';
import { commaList, scenarioCommand } from './options.js';
import { printOutcome, withProgress } from './terminal.js';

export const compareCommand: Command = scenarioCommand('compare')
  .description('set cases side by side, with difference maps')
  .argument('[cases...]', 'the cases, of which the first is the reference (default: all)')
  .option('--out <dir>', 'the output folder (default: output/<scenario>-compare)')
  .option('--thresholds <values>', "contributions to give the area over (default: the maps' levels)", (list) =>
    commaList(list).map(Number),
  )
  .action(async (file: string, cases: string[], { json, ...options }: CompareOptions & { json?: boolean }) => {
    const [{ compare }, { comparisonText }] = await Promise.all([
      import('../compare.js'),
      import('../report/planning-text.js'),
    ]);
    const result = await withProgress((control) =>
      compare(file, { ...options, ...control, cases: cases.length > 0 ? cases : undefined }),
    );
    printOutcome(result, json, () => comparisonText(result.results, result.reference));
  });
