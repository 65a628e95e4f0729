#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { ConfigError } from '../config/yaml-file.ts';
import { existingFolder } from './io.ts';
import type { LiveOptions } from './live.ts';

// Commands are loaded on demand, so that `map` does not pay for the simulator or the GitHub client.

const program = new Command('upkeep').description('A maintainer bot for package repositories.').exitOverride();

function command(usage: string, description: string): Command {
  return program.command(usage).description(description).option('--json', 'print one JSON document');
}

function liveCommand(usage: string, description: string): Command {
  return command(usage, description)
    .option('--repository <owner/name>', 'the repository on GitHub (default: $GITHUB_REPOSITORY)')
    .option('--config <path>', 'the configuration file on its default branch');
}

command('map', 'list who maintains each package')
  .option('--repo <dir>', 'a checkout or plain folder', existingFolder, '.')
  .action(async (options: { repo: string }) => {
    process.exitCode = await (await import('./map.ts')).map(options);
  });

command('simulate <file>', 'play a scenario file against a local GitHub')
  .option('--repo <dir>', 'take the default branch from this folder', existingFolder)
  .action(async (file: string, options: { repo?: string }) => {
    process.exitCode = await (await import('./simulate.ts')).simulate(file, options);
  });

liveCommand('sweep', 'tend the recently active pull requests')
  .option('--all', 'tend every open pull request')
  .option('--dry-run', 'say what would change, and write nothing')
  .action(async (options: LiveOptions) => {
    process.exitCode = await (await import('./live.ts')).sweep(options);
  });

liveCommand('explain <pull>', 'show every decision on a pull request with its reason; writes nothing').action(
  async (pull: string, options: LiveOptions) => {
    process.exitCode = await (await import('./live.ts')).explain(pull, options);
  },
);

// A reader such as `head` may stop listening early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error((error as Error).message);
    process.exitCode = error instanceof ConfigError ? 2 : 1;
  }
}
