import { type Command, InvalidArgumentError, Option } from 'commander';
import { parsePullNumber } from '../support/pull-number.ts';

export function pullNumber(text: string): number {
  const number = parsePullNumber(text);
  if (number !== undefined) return number;
  throw new InvalidArgumentError('It must be a pull request number, such as 123.');
}

export function command(program: Command, name: string, description: string): Command {
  return program.command(name).description(description).option('--json', 'print one JSON document');
}

/** A command that works on a checkout. */
export function localCommand(program: Command, name: string, description: string): Command {
  return command(program, name, description)
    .addOption(new Option('--repo <dir>', 'a checkout or a plain folder').default('.', 'the one you are in'))
    .option('--config <path>', 'the configuration file in the checkout (default: .github/upkeep.yml)');
}

/** A command that works on a repository on GitHub. */
export function remoteCommand(program: Command, name: string, description: string): Command {
  return command(program, name, description)
    .addOption(new Option('--repository <owner/name>', 'the repository on GitHub').env('GITHUB_REPOSITORY'))
    .option('--config <path>', 'the configuration file on the default branch (default: .github/upkeep.yml)')
    .addHelpText('after', '\nThe token comes from GITHUB_TOKEN or GH_TOKEN, the server from GITHUB_API_URL.');
}

export function scopeOption(): Option {
  return new Option('--scope <scope>', 'only the packages in layout.packages, or every package of a Nix package set')
    .choices(['layout', 'all'])
    .default('layout');
}
