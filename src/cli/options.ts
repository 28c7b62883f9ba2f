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
