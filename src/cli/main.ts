#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { ConfigError } from '../config/config-error.ts';
import { addCheckCommands } from './commands/checks.ts';
import { addDemoCommand } from './commands/demo.ts';
import { addHashCommands } from './commands/hashes.ts';
import { addMapCommands } from './commands/maps.ts';
import { addPullCommands } from './commands/pulls.ts';
import { addReportCommand } from './commands/report.ts';
import { addRosterCommands } from './commands/roster.ts';
import { addServeCommand } from './commands/serve.ts';
import { addSetupCommands } from './commands/setup.ts';
import { addSimulateCommand } from './commands/simulate.ts';
import { addUpdateCommands } from './commands/updates.ts';
import { printLines } from './terminal.ts';
import { UsageError } from './usage-error.ts';

function printError(text: string): void {
  printLines(text.trimEnd().split('\n'), process.stderr);
}

const program = new Command('upkeep')
  .description(manifest.description)
  .version(manifest.version)
  .configureOutput({ outputError: printError })
  .exitOverride();

// Each command imports its code when it runs, so that none waits for another's libraries to load.
addMapCommands(program);
addPullCommands(program);
addUpdateCommands(program);
addHashCommands(program);
addCheckCommands(program);
addRosterCommands(program);
addSetupCommands(program);
addServeCommand(program);
addReportCommand(program);
addSimulateCommand(program);
addDemoCommand(program);

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException): void => {
  if (error.code !== 'EPIPE') throw error;
});

// `process.exit` is never called: it would cut off output still on its way down a pipe.
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    printError(`error: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = error instanceof UsageError || error instanceof ConfigError ? 2 : 1;
  }
}
