import { type Command, InvalidArgumentError } from 'commander';
import { parseShard, SHARD_FORM, type Shard } from '../../support/shard.ts';
import { pullNumber, remoteCommand } from '../define.ts';
import type { RemoteOptions, SweepOptions } from '../remote.ts';

function shardArgument(text: string): Shard {
  const shard = parseShard(text);
  if (shard) return shard;
  throw new InvalidArgumentError(`It must be ${SHARD_FORM}.`);
}

export function addPullCommands(program: Command): void {
  remoteCommand(program, 'sweep', 'catch up on pull requests and issues: answer commands, label and ping')
    .option('--all', 'look at every open one, not only those that changed and some of the rest')
    .option('--shard <i/n>', 'take only part i of n, for a matrix of jobs', shardArgument)
    .option('--dry-run', 'say what would change, and write nothing')
    .action(async (options: SweepOptions): Promise<void> => {
      const { sweep } = await import('../remote.ts');
      process.exitCode = await sweep(options);
    });

  remoteCommand(program, 'explain', 'show every decision on a pull request with its reason; writes nothing')
    .argument('<pr>', 'the number of the pull request', pullNumber)
    .action(async (number: number, options: RemoteOptions): Promise<void> => {
      const { explain } = await import('../remote.ts');
      process.exitCode = await explain(number, options);
    });
}
