#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../faults.js';
import { setLanguage, t } from '../language.js';
import { VERSION } from '../package.js';
import { checkCommand } from './check.js';
import { compareCommand } from './compare.js';
import { editCommand } from './edit.js';
import { exhaustTestCommand } from './exhaust-test.js';
import { explainCommand } from './explain.js';
import { headroomCommand } from './headroom.js';
import { initCommand } from './init.js';
import { chooseLanguage, languageOption, translateCommander } from './language.js';
import { monitorCommand } from './monitor.js';
import { runCommand } from './run.js';
import { scheduleCommand } from './schedule.js';
import { labelled, printFaults, printJson, Stopped } from './terminal.js';
import { weatherCommand } from './weather.js';

/** Says what went wrong, and gives the exit code: 2 for bad input or usage, 1 for anything else. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError) {
    printFaults('error', error.faults);
    if (process.argv.includes('--json')) printJson({ faults: error.faults });
    return 2;
  }
  // A stop that falls in a wait comes as the cause of an error that names the wait.
  const stopped = error instanceof Error && [error, error.cause].find((each) => each instanceof Stopped);
  if (stopped) {
    console.error(error.message);
    return stopped.exitCode;
  }
  console.error(
    process.env.KAZASHIMO_DEBUG ? error : labelled('error', error instanceof Error ? error.message : String(error)),
  );
  return 1;
}

setLanguage(chooseLanguage(process.argv.slice(2)));

const program = translateCommander(new Command('kazashimo'))
  .description(t`Air-quality prediction for Japanese environmental impact assessments`)
  .version(VERSION, undefined, t`output the version number`)
  .addOption(languageOption())
  // The program takes --lang wherever it stands, so it hands it on.
  .hook('preAction', (_, command) => void command.setOptionValue('lang', program.getOptionValue('lang')))
  .showHelpAfterError(t`Add --help to see the usage.`)
  .exitOverride();
for (const build of [
  runCommand,
  checkCommand,
  initCommand,
  editCommand,
  compareCommand,
  explainCommand,
  headroomCommand,
  scheduleCommand,
  weatherCommand,
  monitorCommand,
  exhaustTestCommand,
]) {
  const command = build().copyInheritedSettings(program);
  if (!command.options.some(({ long }) => long === '--lang')) command.addOption(languageOption());
  program.addCommand(command);
}

await program.parseAsync().catch((error: unknown) => (process.exitCode = report(error)));
