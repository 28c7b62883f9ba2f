import { Command } from 'commander';
import { t } from '../language.js';
import type { LanguageOptions } from '../commands/options.js';
import { printOutcome } from './terminal.js';

export function exhaustTestCommand(): Command {
  return new Command('exhaust-test')
    .description(t`turn a dynamometer's record into emission factors`)
    .argument('<file>', t`the test record`)
    .option('--json', t`print the result as JSON`)
    .action(async (file: string, { json, ...options }: LanguageOptions & { json?: boolean }) => {
      const [{ exhaustTest }, { exhaustTestText }] = await Promise.all([
        import('../commands/exhaust-test.js'),
        import('./text/exhaust-test.js'),
      ]);
      const result = await exhaustTest(file, options);
      printOutcome(result, json, () => exhaustTestText(result));
    });
}
