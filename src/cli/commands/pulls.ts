import type { Command } from 'commander';
import { pullNumber, remoteCommand } from '../define.ts';
import type { RemoteOptions, SweepOptions } from '../remote.ts';

export function addPullCommands(program: Command): void {
  remoteCommand(program, 'sweep', 'label, ping and answer commands on recently updated pull requests')
    .option('--all', 'look at every open pull request')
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
