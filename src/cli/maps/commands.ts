import { type Command, InvalidArgumentError, Option } from 'commander';
import { localCommand, scopeOption } from '../define.ts';
import type { SourceOptions } from '../open-repository.ts';
import { UsageError } from '../usage-error.ts';
import type { CompareOptions } from './compare.ts';
import type { MaintainerOptions } from './maintainer.ts';
import type { MapOptions } from './map.ts';

/** A command that reads maintainers from a checkout. */
export function mapCommand(program: Command, name: string, description: string): Command {
  return localCommand(program, name, description).option(
    '--borrowed <dir>',
    'a checkout of the other repository that lists the maintainers (layout.borrow)',
  );
}

/** One that can read them from GitHub instead. `GITHUB_REPOSITORY` is not heeded: in a workflow, it is always set. */
function readingCommand(program: Command, name: string, description: string): Command {
  return mapCommand(program, name, description).addOption(
    new Option('--repository <owner/name>', 'read this repository on GitHub, and no folder').conflicts('repo'),
  );
}

function addSystem(system: string, earlier: string[] = []): string[] {
  if (/^\w+-(linux|darwin)$/.test(system)) return [...earlier, system];
  throw new InvalidArgumentError('It must be a Linux or Darwin system, such as x86_64-linux.');
}

export function addMapCommands(program: Command): void {
  readingCommand(program, 'map', 'list every package with its maintainers and version')
    .addOption(scopeOption())
    .addOption(new Option('--format <shape>', 'print JSON of this shape').choices(['upkeep', 'nixpkgs']))
    .addOption(new Option('--orphaned', 'only packages that certainly have no maintainer').conflicts('unresolved'))
    .option('--unresolved', 'only packages whose maintainers are not fully known, with the reason')
    .action(async (options: MapOptions): Promise<void> => {
      const { map } = await import('./map.ts');
      process.exitCode = await map(options);
    });

  readingCommand(program, 'maintainer', "show a maintainer's record, found by an exact value")
    .usage('[options] [handle|email|name|github|githubId|matrix] <value>')
    .argument('<selector>', 'the field to match; leave it out to match the handle')
    .argument('[value]', 'what the field must be')
    .option('--packages', 'list their packages too')
    .addOption(scopeOption())
    .option('--all', 'with --json, print an array of every match')
    .action(async (first: string, second: string | undefined, options: MaintainerOptions): Promise<void> => {
      const { maintainer } = await import('./maintainer.ts');
      process.exitCode = await maintainer(first, second, options);
    });

  readingCommand(program, 'who', 'show who maintains a package or file, and the line that says so')
    .argument('[path-or-package]', "a package's name, or a path in the repository")
    .option('--paths-from <file>', 'instead, list whom each path in this file pings, one a line; - is standard input')
    .action(async (subject: string | undefined, options: SourceOptions & { pathsFrom?: string }): Promise<void> => {
      const { who, whoOfPaths } = await import('./who.ts');
      const { pathsFrom } = options;
      if (subject !== undefined && pathsFrom === undefined) process.exitCode = await who(subject, options);
      else if (subject === undefined && pathsFrom !== undefined)
        process.exitCode = await whoOfPaths(pathsFrom, options);
      else throw new UsageError('Give either a package or path, or --paths-from.');
    });

  readingCommand(program, 'pings', 'list who would be pinged for the change between two git revisions')
    .argument('<from>', 'the revision before the change; it gives the maintainers')
    .argument('<to>', 'the revision after it')
    .action(async (from: string, to: string, options: SourceOptions): Promise<void> => {
      const { pings } = await import('./pings.ts');
      process.exitCode = await pings(from, to, options);
    });

  mapCommand(program, 'compare', "count rebuilds between two git revisions with Nix, as nixpkgs' comparison artifact")
    .argument('<from>', 'the revision before the change; it gives the configuration and the maintainers')
    .argument('<to>', 'the revision after it')
    .option('--out <dir>', "where to write the artifact's files", 'comparison')
    .option('--system <system>', 'evaluate this system; may be repeated (default: comparison.systems)', addSystem)
    .action(async (from: string, to: string, options: CompareOptions): Promise<void> => {
      const { compare } = await import('./compare.ts');
      process.exitCode = await compare(from, to, options);
    });
}
