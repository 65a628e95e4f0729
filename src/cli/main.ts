#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { ConfigError } from '../config/yaml-file.ts';
import type { MapOptions } from './map.ts';
import type { RemoteOptions, SweepOptions } from './remote.ts';
import { printLines } from './terminal.ts';
import { UsageError } from './usage-error.ts';

const LARGEST_PULL_NUMBER = 2 ** 31 - 1;

function pullNumber(text: string): number {
  const number = Number(/^#?([1-9]\d*)$/.exec(text)?.[1]);
  if (number <= LARGEST_PULL_NUMBER) return number;
  throw new InvalidArgumentError('It must be a pull request number, such as 123.');
}

function printError(text: string): void {
  printLines(text.trimEnd().split('\n'), process.stderr);
}

const program = new Command('upkeep')
  .description(manifest.description)
  .version(manifest.version)
  .configureOutput({ outputError: printError })
  .exitOverride();

function command(usage: string, description: string): Command {
  return program.command(usage).description(description).option('--json', 'print one JSON document');
}

function remoteCommand(usage: string, description: string): Command {
  return command(usage, description)
    .addOption(new Option('--repository <owner/name>', 'the repository on GitHub').env('GITHUB_REPOSITORY'))
    .option('--config <path>', 'the configuration file on the default branch (default: .github/upkeep.yml)')
    .addHelpText('after', '\nThe token comes from GITHUB_TOKEN or GH_TOKEN, the server from GITHUB_API_URL.');
}

// Each command is imported when it runs, so that none waits for another's libraries to load.
command('map', 'list every package with its maintainers and version')
  .option('--repo <dir>', 'a checkout or a plain folder', '.')
  .option('--config <path>', 'the configuration file inside that folder (default: .github/upkeep.yml)')
  .action(async (options: MapOptions): Promise<void> => {
    const { map } = await import('./map.ts');
    process.exitCode = await map(options);
  });

command('simulate', 'play a scenario against a local, simulated GitHub')
  .argument('<file>', 'a scenario in YAML or JSON')
  .option('--repo <dir>', 'take the default branch from this folder')
  .action(async (file: string, options: { json?: boolean; repo?: string }): Promise<void> => {
    const { simulate } = await import('./simulate.ts');
    process.exitCode = await simulate(file, options);
  });

remoteCommand('sweep', 'label, ping and answer commands on recently updated pull requests')
  .option('--all', 'look at every open pull request')
  .option('--dry-run', 'say what would change, and write nothing')
  .action(async (options: SweepOptions): Promise<void> => {
    const { sweep } = await import('./remote.ts');
    process.exitCode = await sweep(options);
  });

remoteCommand('explain', 'show every decision on a pull request with its reason; writes nothing')
  .argument('<pr>', 'the number of the pull request', pullNumber)
  .action(async (number: number, options: RemoteOptions): Promise<void> => {
    const { explain } = await import('./remote.ts');
    process.exitCode = await explain(number, options);
  });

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
