import type { Command } from 'commander';
import type { CompareOptions } from '../commands/compare.js';
import { t } from '../language.js';
import { commaList, scenarioCommand } from './options.js';
import { printOutcome, withProgress } from './terminal.js';

export function compareCommand(): Command {
  return scenarioCommand('compare')
    .description(t`set cases side by side, with difference maps`)
    .argument('[cases...]', t`the cases, of which the first is the reference (default: all)`)
    .option('--out <dir>', t`the output folder (default: output/<scenario>-compare)`)
    .option('--thresholds <values>', t`contributions to give the area over (default: the maps' levels)`, (list) =>
      commaList(list).map(Number),
    )
    .action(async (file: string, cases: string[], { json, ...options }: CompareOptions & { json?: boolean }) => {
      const { compare } = await import('../commands/compare.js');
      const { comparisonText } = await import('./text/planning.js');
      const result = await withProgress((control) =>
        compare(file, { ...options, ...control, cases: cases.length > 0 ? cases : undefined }),
      );
      printOutcome(result, json, () => comparisonText(result.results, result.reference, result.notes));
    });
}
