#!/usr/bin/env node
import { CommanderError } from 'commander';
import { ConfigError } from '../config/config-error.ts';
import { printLines } from '../support/terminal.ts';
import { createProgram } from './program.ts';
import { UsageError } from './usage-error.ts';

function printError(text: string): void {
  printLines(text.trimEnd().split('\n'), process.stderr);
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException): void => {
  if (error.code !== 'EPIPE') throw error;
});

// `process.exit` is never called: it would cut off output still on its way down a pipe.
try {
  await createProgram(printError).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    printError(`error: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = error instanceof UsageError || error instanceof ConfigError ? 2 : 1;
  }
}
