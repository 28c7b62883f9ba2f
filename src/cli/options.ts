import { Command } from 'commander';
import { t } from '../language.js';

export const LANGUAGE_FLAG = '--lang <language>';

export const commaList = (list: string): string[] => list.split(/[,、，]/).map((item) => item.trim());

/** A command that reads observation files, with the options that such commands share. */
export function observationCommand(name: string, files: string): Command {
  return new Command(name)
    .argument('<files...>', files)
    .option('--out <dir>', t`the output folder (default: output/${name})`)
    .option('--station <name>', t`the station, where the files hold several`)
    .option('--year <year>', t`use this calendar year`, Number)
    .option('--fiscal-year <year>', t`use this fiscal year, from April`, Number)
    .option('--sheet <name>', t`the sheet to read in each workbook`)
    .option(LANGUAGE_FLAG, t`en or ja, for messages and pictures`)
    .option('--json', t`print the result as JSON`);
}

/** A command that computes a scenario, with the options that such commands share. */
export function scenarioCommand(name: string): Command {
  return new Command(name)
    .argument('<file>', t`the scenario`)
    .option('--backend <name>', t`cpu (default), gpu, or direct for the formulas as written`)
    .option('--workers <n>', t`the number of threads (default: every core, for a large job)`, Number)
    .option('--json', t`print the result as JSON`);
}
