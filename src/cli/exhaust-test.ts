import { Command } from 'commander';
import { t } from '../language.js';
import type { LanguageOptions } from '../options.js';
import { printOutcome } from './terminal.js';

export function exhaustTestCommand(): Command {
  return new Command('exhaust-test')
    .description(t`turn a dynamometer's record into emission factors`)
    .argument('<file>', t`the test record`)
    .option('--json', t`print the result as JSON`)
    .action(async (file: string, { json, ...options }: LanguageOptions & { json?: boolean }) => {
      const [{ exhaustTest }, { exhaustTestText }] = await Promise.all([
        import('../exhaust-test.js'),
        import('../report/exhaust-test-text.js'),
      ]);
      const result = await exhaustTest(file, options);
      printOutcome(result, json, () => exhaustTestText(result));
    });
}
