import { Command } from 'commander';
import type { LanguageOptions } from '../commands/options.js';
import { t } from '../language.js';
import { printOutcome } from './terminal.js';

export function exhaustTestCommand(): Command {
  return new Command('exhaust-test')
    .description(t`turn a dynamometer's record into emission factors`)
    .argument('<file>', t`the test record`)
    .option('--json', t`print the result as JSON`)
    .action(async (file: string, { json, ...options }: LanguageOptions & { json?: boolean }) => {
      const { exhaustTest } = await import('../commands/exhaust-test.js');
      const { exhaustTestText } = await import('./text/exhaust-test.js');
      const result = await exhaustTest(file, options);
      printOutcome(result, json, () => exhaustTestText(result));
    });
}
