#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../faults.js';
import { VERSION } from '../package.js';
import { checkCommand } from './check.js';
import { compareCommand } from './compare.js';
import { headroomCommand } from './headroom.js';
import { initCommand } from './init.js';
import { monitorCommand } from './monitor.js';
import { runCommand } from './run.js';
import { scheduleCommand } from './schedule.js';
import { printFaults, printJson, Stopped } from './terminal.js';
import { weatherCommand } from './weather.js';

/** Says what went wrong, and gives the exit code: 2 for bad input or usage, 1 for anything else. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError) {
    printFaults('error', error.faults);
    if (process.argv.includes('--json')) printJson({ faults: error.faults });
    return 2;
  }
  if (error instanceof Stopped) {
    console.error(error.message);
    return error.exitCode;
  }
  console.error(
    process.env.KAZASHIMO_DEBUG ? error : `error: ${error instanceof Error ? error.message : String(error)}`,
  );
  return 1;
}

const program = new Command('kazashimo')
  .description('Air-quality prediction for Japanese environmental impact assessments')
  .version(VERSION)
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();
for (const command of [
  runCommand,
  checkCommand,
  initCommand,
  compareCommand,
  headroomCommand,
  scheduleCommand,
  weatherCommand,
  monitorCommand,
])
  program.addCommand(command.copyInheritedSettings(program));

await program.parseAsync().catch((error: unknown) => (process.exitCode = report(error)));
