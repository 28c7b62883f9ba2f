import { Command } from 'commander';

export const commaList = (list: string): string[] => list.split(/[,、，]/).map((item) => item.trim());

/** A command that reads observation files, with the options that such commands share. */
export function observationCommand(name: string, files: string): Command {
  return new Command(name)
    .argument('<files...>', files)
    .option('--out <dir>', `the output folder (default: output/${name})`)
    .option('--station <name>', 'the station, where the files hold several')
    .option('--year <year>', 'use this calendar year', Number)
    .option('--fiscal-year <year>', 'use this fiscal year, from April', Number)
    .option('--sheet <name>', 'the sheet to read in each workbook')
    .option('--lang <language>', 'en or ja, for the pictures')
    .option('--json', 'print the result as JSON');
}

/** A command that computes a scenario, with the options that such commands share. */
export function scenarioCommand(name: string): Command {
  return new Command(name)
    .argument('<file>', 'the scenario')
    .option('--backend <name>', 'cpu (default), or direct for the formulas as written')
    .option('--workers <n>', 'the number of threads (default: every core, for a large job)', Number)
    .option('--json', 'print the result as JSON');
}
