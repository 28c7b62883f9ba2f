import type { Command } from 'commander';
import type { ExplainOptions } from '../commands/explain.js';
import { t } from '../language.js';
import { scenarioCommand } from './options.js';
import { printOutcome, stopSignal } from './terminal.js';

export function explainCommand(): Command {
  return scenarioCommand('explain')
    .description(t`show how a receptor's values came about, from their shares to the verdict`)
    .argument('<receptor>', t`its name in results.csv, such as school, km-3/west or grid/maximum`)
    .option('--case <name>', t`this case alone`)
    .option('--pollutant <name>', t`this pollutant alone`)
    .action(async (file: string, receptor: string, { json, ...options }: ExplainOptions & { json?: boolean }) => {
      const { explain } = await import('../commands/explain.js');
      const { explanationText } = await import('./text/explanation.js');
      const result = await explain(file, receptor, { ...options, signal: stopSignal() });
      printOutcome(result, json, () => explanationText(result.results));
    });
}
