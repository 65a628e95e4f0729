import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseShard, SHARD_FORM, type Shard } from '../../support/shard.ts';
import { localCommand, remoteCommand, scopeOption } from '../define.ts';
import type { ProposeOptions } from './propose.ts';
import type { UpdateOptions } from './update.ts';

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function shard(text: string): Shard {
  const parsed = parseShard(text);
  if (parsed) return parsed;
  throw new InvalidArgumentError(`It must be ${SHARD_FORM}.`);
}

function count(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

function selecting(command: Command): Command {
  return command
    .argument('[package...]', 'attribute names (default: every package)')
    .option('--maintainer <handle>', "this maintainer's packages; may be repeated", collect)
    .option('--team <name>', "this team's packages; may be repeated", collect)
    .option('--path <path>', 'the packages at this path or pattern; may be repeated', collect)
    .addOption(new Option('--all', 'every package').conflicts(['maintainer', 'team', 'path']))
    .addOption(scopeOption())
    .option('--borrowed <dir>', 'a checkout of the other repository that lists the maintainers (layout.borrow)')
    .option('--shard <i/n>', 'only the i-th of n equal shares', shard);
}

const TO = ['--to <version>', 'take this version of the one package named, even if it is held'] as const;

export function addUpdateCommands(program: Command): void {
  selecting(localCommand(program, 'update', 'update packages in the work tree'))
    .addOption(new Option('--list', 'say offline how each would be updated, or why not').conflicts('commit'))
    .option(...TO)
    .option('--commit', 'commit each update')
    .option('--dry-run', 'show the changes, and write nothing')
    .addOption(
      new Option('--hand-over <dir>', 'write the updates there for upkeep propose, and not to the work tree').conflicts(
        ['list', 'commit', 'dryRun'],
      ),
    )
    .option('--limit <n>', 'make at most this many updates', count)
    .option('--build', 'build each package first')
    .option('--test', 'build each package and its passthru.tests first')
    .action(async (names: string[], options: UpdateOptions): Promise<void> => {
      const { list, update } = await import('./update.ts');
      process.exitCode = await (options.list ? list : update)(names, options);
    });
  selecting(localCommand(program, 'outdated', 'report the packages that have a newer version')).action(
    async (names: string[], options: UpdateOptions): Promise<void> => {
      const { outdated } = await import('./update.ts');
      process.exitCode = await outdated(names, options);
    },
  );
  selecting(remoteCommand(program, 'propose', 'open pull requests for updates, and keep the dashboard issue'))
    .option(...TO)
    .option('--repo <dir>', 'a checkout of the default branch', '.')
    .option('--hand-over <dir>', 'run no update script or build: take the results from upkeep update --hand-over')
    .option('--dry-run', 'say what would be opened, and write nothing')
    .action(async (names: string[], options: ProposeOptions): Promise<void> => {
      const { propose } = await import('./propose.ts');
      process.exitCode = await propose(names, options);
    });
}
