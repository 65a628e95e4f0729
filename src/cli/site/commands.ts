import { type Command, Option } from 'commander';
import { localCommand, scopeOption } from '../define.ts';
import type { SiteOptions } from './write-site.ts';

export function addReportCommand(program: Command): void {
  localCommand(program, 'report', 'write a static page about the packages and their maintainers')
    .option('--out <dir>', 'the folder to write index.html into', 'upkeep-report')
    .addOption(
      new Option(
        '--repository <owner/name>',
        'where to read the dashboard and pull requests, and without a checkout the files',
      ).env('GITHUB_REPOSITORY'),
    )
    .addOption(scopeOption())
    .option('--outdated <file>', 'the output of upkeep outdated --json')
    .option('--hydra <file>', "Hydra's JSON list of an evaluation's builds")
    .option('--hydra-url <url>', "that Hydra's address, for links to the builds")
    .option('--borrowed <dir>', 'a checkout of the other repository that lists the maintainers (layout.borrow)')
    .addHelpText('after', '\nGitHub is read only with a repository, and a token in GITHUB_TOKEN or GH_TOKEN.')
    .action(async (options: SiteOptions, command: Command): Promise<void> => {
      const { writeSite } = await import('./write-site.ts');
      process.exitCode = await writeSite(options, command.getOptionValueSource('repo') === 'cli');
    });
}
